#include "proto/job/answer.h"

#include <math.h>

#include "proto/job/clip.h"
#include "proto/job/face.h"
#include "proto/job/pieces.h"

const char *sl_status_name(sl_status_t status)
{
    static const char *const names[] = {
        [SL_FALLBACK] = "fallback", [SL_FEASIBLE] = "feasible", [SL_OPTIMAL] = "optimal"};
    return names[status];
}

static void write_text_member(sl_writer_t *out, const char *key, const char *text)
{
    sl_write_member(out, key);
    sl_write_text(out, text);
}

static void write_number_member(sl_writer_t *out, const char *key, double number)
{
    sl_write_member(out, key);
    sl_write_number(out, number);
}

/* A plan clips its defects, but keeps the part off the board from which the saw's margin reaches it. */
static void write_scan(sl_writer_t *out, const sl_job_t *job, const sl_stock_t *stock, bool clips)
{
    sl_write_member(out, "board");
    sl_write_map_begin(out);
    sl_put_size(out, job->board);
    sl_put_stock(out, stock);
    sl_write_map_end(out);

    sl_write_member(out, "defects");
    sl_write_array(out, job->defect_count);
    for (size_t i = 0; i < job->defect_count; i++) {
        const sl_defect_t *defect = &job->defects[i];
        const sl_rect_t rect =
            clips ? sl_clip(defect->rect, job->board, job->saw.defect_margin) : defect->rect;
        sl_write_map_begin(out);
        sl_put_corners(out, &rect);
        if (defect->class_name)
            sl_put_text(out, "class", defect->class_name);
        if (defect->face != SL_BOTH_FACES)
            sl_put_text(out, "face", sl_face_name(defect->face));
        sl_write_map_end(out);
    }
}

void sl_write_scan(sl_writer_t *out, const sl_job_t *job)
{
    write_scan(out, job, &(sl_stock_t){0}, false);
}

static void write_placement(sl_writer_t *out, const sl_job_t *job, const sl_placement_t *placement)
{
    const sl_rect_t *rect = &placement->rect;
    const sl_piece_t *piece = &job->pieces[placement->piece];
    sl_write_map_begin(out);
    sl_put_text(out, "piece", piece->id);
    if (piece->listing && piece->listing->cutlist)
        sl_put_text(out, "cutlist", piece->listing->cutlist);
    sl_put_length(out, "x", rect->low[SL_X]);
    sl_put_length(out, "y", rect->low[SL_Y]);
    sl_put_size(out, (sl_length_t[]){sl_rect_size(rect, SL_X), sl_rect_size(rect, SL_Y)});
    sl_put_bool(out, "rotated", placement->rotated);
    if (piece->allow_one_face_count > 0)
        sl_put_text(out, "good_face", sl_face_name(placement->good_face == SL_BACK ? SL_BACK : SL_FRONT));
    /* A plan has no `pieces` unless they came from a cut list, and the saw has to know these. */
    if (piece->stack)
        sl_put_text(out, "stack", piece->stack);
    if (piece->max_size[SL_X] > 0 || piece->max_size[SL_Y] > 0)
        sl_put_bool(out, "variable", true);
    sl_write_map_end(out);
}

static void write_rect(sl_writer_t *out, const sl_rect_t *rect)
{
    sl_write_map_begin(out);
    sl_put_corners(out, rect);
    sl_write_map_end(out);
}

static void write_cut(sl_writer_t *out, const sl_cut_t *cut)
{
    sl_write_map_begin(out);
    sl_put_text(out, "kind", sl_cut_kind(cut));
    sl_put_length(out, "at", cut->at);
    sl_put_int(out, "stage", cut->stage);
    sl_write_key(out, "panel");
    write_rect(out, &cut->panel);
    sl_write_map_end(out);
}

static void write_layout(sl_writer_t *out, const sl_job_t *job, const sl_plan_t *plan)
{
    sl_write_member(out, "placements");
    sl_write_array(out, plan->placement_count);
    for (size_t i = 0; i < plan->placement_count; i++)
        write_placement(out, job, &plan->placements[i]);

    sl_write_member(out, "cuts");
    sl_write_array(out, plan->cut_count);
    for (size_t i = 0; i < plan->cut_count; i++)
        write_cut(out, &plan->cuts[i]);

    if (job->saw.pocket_count > 0 && plan->placement_count > 0)
        write_number_member(out, "arbor_at", (double)plan->arbor_at / SL_UNIT);

    if (job->saw.keeps_offcuts) {
        sl_write_member(out, "offcuts");
        sl_write_array(out, plan->offcut_count);
        for (size_t i = 0; i < plan->offcut_count; i++)
            write_rect(out, &plan->offcuts[i]);
    }
}

void sl_write_plan(sl_writer_t *out, const sl_ticket_t *ticket, const sl_plan_t *plan)
{
    write_text_member(out, "id", ticket->id);
    write_text_member(out, "status", sl_status_name(plan->status));
    write_number_member(out, "value", plan->value);
    write_number_member(out, "bound", plan->bound);
    write_number_member(out, "yield", plan->yield);
    if (plan->note)
        write_text_member(out, "note", plan->note);
    if (plan->is_spare) {
        sl_write_member(out, "spare");
        sl_write_bool(out, true);
    }
    if (ticket->unit)
        write_text_member(out, "unit", ticket->unit);
    write_layout(out, &ticket->job, plan);
    write_scan(out, &ticket->job, &ticket->stock, true);
    sl_write_member(out, "saw");
    sl_write_saw(out, &ticket->job.saw);
    if (ticket->is_from_cutlist)
        sl_write_offered_pieces(out, &ticket->job, plan);

    if (ticket->warning_count > 0) {
        sl_write_member(out, "warnings");
        sl_write_array(out, ticket->warning_count);
        for (size_t i = 0; i < ticket->warning_count; i++)
            sl_write_text(out, ticket->warnings[i]);
    }

    const sl_bytes_t meta = sl_writer_bytes(&ticket->meta);
    if (meta.size > 0) {
        sl_write_member(out, "meta");
        sl_write_raw(out, meta.data, meta.size);
    }
}

void sl_write_elapsed(sl_writer_t *out, int64_t elapsed_ns)
{
    write_number_member(out, "elapsed_ms", rint((double)elapsed_ns / 1e3) / 1e3);
}

void sl_write_destination(sl_writer_t *out, const char *station, int64_t seq)
{
    write_text_member(out, "station", station);
    write_number_member(out, "seq", (double)seq);
}

static const char *nil_if_empty(const char *text)
{
    return *text ? text : NULL;
}

void sl_write_error(sl_writer_t *out, const sl_refusal_t *refusal)
{
    sl_write_member(out, "error");
    sl_write_map_begin(out);
    sl_put_text(out, "code", sl_code_name(refusal->code));
    sl_put_text(out, "field", nil_if_empty(refusal->field));
    sl_put_text(out, "message", refusal->message);
    sl_write_map_end(out);
}

void sl_write_refusal(sl_writer_t *out, const sl_refusal_t *refusal)
{
    write_text_member(out, "id", nil_if_empty(refusal->id));
    sl_write_error(out, refusal);
}

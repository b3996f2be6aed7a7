#include "print_job.h"

#include "support.h"

static void print_length(const char *key, bool is_set, sl_length_t length)
{
    if (is_set)
        print_error(",\"%s\":%g", key, plain(length));
}

static void print_classes(const char *key, const char *const *classes, size_t count)
{
    if (count > 0)
        print_error(",\"%s\":[", key);
    for (size_t i = 0; i < count; i++)
        print_error("\"%s\"%c", classes[i], i + 1 < count ? ',' : ']');
}

static void print_stage(const sl_stage_limits_t *limits)
{
    print_error("{\"min_strip\":%g", plain(limits->min_strip));
    print_length("max_strip", limits->max_strip > 0, limits->max_strip);
    if (limits->limits_cuts)
        print_error(",\"max_cuts\":%d", limits->max_cuts);
    print_error("}");
}

static void print_saw(const sl_saw_t *saw)
{
    static const char *const first_cuts[] = {"any", "cross", "rip"};
    print_error("{\"kerf\":%g,\"first_cut\":\"%s\",\"cut_through_defects\":%s", plain(saw->kerf),
                first_cuts[saw->first_cut], saw->avoids_defects ? "false" : "true");
    print_error(",\"trim\":{\"left\":%g,\"bottom\":%g,\"right\":%g,\"top\":%g}", plain(saw->trim_low[SL_X]),
                plain(saw->trim_low[SL_Y]), plain(saw->trim_high[SL_X]), plain(saw->trim_high[SL_Y]));
    if (saw->max_stages > 0)
        print_error(",\"max_stages\":%d", saw->max_stages);
    if (saw->keeps_offcuts)
        print_error(",\"min_offcut\":{\"length\":%g,\"width\":%g}", plain(saw->min_offcut[SL_X]),
                    plain(saw->min_offcut[SL_Y]));
    print_length("cross_kerf", saw->has_own_kerf[SL_X], saw->own_kerf[SL_X]);
    print_length("rip_kerf", saw->has_own_kerf[SL_Y], saw->own_kerf[SL_Y]);
    print_length("defect_margin", saw->defect_margin > 0, saw->defect_margin);
    print_length("min_waste", saw->min_waste > 0, saw->min_waste);
    if (saw->avoids_shaving)
        print_error(",\"shave_before_piece\":false");
    for (int i = 0; i < saw->stage_count; i++) {
        print_error("%s", i == 0 ? ",\"stages\":[" : "");
        print_stage(&saw->stages[i]);
        print_error("%c", i + 1 < saw->stage_count ? ',' : ']');
    }
    for (int i = 0; i < saw->pocket_count; i++)
        print_error("%s%g%c", i == 0 ? ",\"arbor\":[" : "", plain(saw->arbor[i]),
                    i + 1 < saw->pocket_count ? ',' : ']');
    print_error("}");
}

static void print_piece(const sl_piece_t *piece)
{
    print_error("{\"length\":%g,\"width\":%g,\"value\":%.17g%s", plain(piece->size[SL_X]),
                plain(piece->size[SL_Y]), piece->value, piece->rotate ? ",\"rotate\":true" : "");
    if (piece->quantity != SL_NO_LIMIT)
        print_error(",\"quantity\":%d", (int)piece->quantity);
    print_classes("allow", piece->allow, piece->allow_count);
    print_classes("allow_one_face", piece->allow_one_face, piece->allow_one_face_count);
    print_length("max_length", piece->max_size[SL_X] > 0, piece->max_size[SL_X]);
    print_length("max_width", piece->max_size[SL_Y] > 0, piece->max_size[SL_Y]);
    if (piece->stack)
        print_error(",\"stack\":\"%s\"", piece->stack);
    if (piece->rank > 0)
        print_error(",\"cutlist\":\"%d\"", piece->rank);
    print_error("}");
}

static void print_defect(const sl_defect_t *defect)
{
    static const char *const faces[] = {"", ",\"face\":\"front\"", ",\"face\":\"back\""};
    print_error("{\"x1\":%g,\"y1\":%g,\"x2\":%g,\"y2\":%g%s", plain(defect->rect.low[SL_X]),
                plain(defect->rect.low[SL_Y]), plain(defect->rect.high[SL_X]), plain(defect->rect.high[SL_Y]),
                faces[defect->face]);
    if (defect->class_name)
        print_error(",\"class\":\"%s\"", defect->class_name);
    print_error("}");
}

void print_job(const sl_job_t *job)
{
    print_error("{\"id\":\"failed\",\"board\":{\"length\":%g,\"width\":%g},\"saw\":", plain(job->board[SL_X]),
                plain(job->board[SL_Y]));
    print_saw(&job->saw);
    print_error(",\"pieces\":[");
    for (size_t i = 0; i < job->piece_count; i++) {
        print_error("%s", i > 0 ? "," : "");
        print_piece(&job->pieces[i]);
    }
    print_error("],\"defects\":[");
    for (size_t i = 0; i < job->defect_count; i++) {
        print_error("%s", i > 0 ? "," : "");
        print_defect(&job->defects[i]);
    }
    print_error("]}\n");
}

#include "clients/replay/comparison.h"

#include <inttypes.h>
#include <math.h>

#include "core/base/array.h"
#include "core/model/amount.h"
#include "proto/job/plan_decoder.h"

static const char *const run_names[SL_RUNS] = {"original", "replay"};

enum { MAX_ROW_NAME = 2 * SL_MAX_NAME + 2 };

/* The place of the id, or the one that it would take. */
static size_t place_of(const sl_piece_counts_t *counts, const char *id, bool *found)
{
    size_t low = 0, high = counts->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (strcmp(counts->items[middle].id, id) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    *found = low < counts->count && strcmp(counts->items[low].id, id) == 0;
    return low;
}

static int count_piece(sl_piece_counts_t *counts, sl_run_t run, const char *id, double area)
{
    bool found;
    const size_t place = place_of(counts, id, &found);
    if (!found) {
        char *copy = SL_RESERVE(counts, counts->count + 1) ? strdup(id) : NULL;
        if (!copy)
            return -ENOMEM;
        memmove(&counts->items[place + 1], &counts->items[place],
                (counts->count++ - place) * sizeof *counts->items);
        counts->items[place] = (sl_piece_count_t){.id = copy};
    }
    counts->items[place].made[run]++;
    counts->items[place].area[run] += area;
    return 0;
}

static msgpack_object_str text_of(msgpack_object value)
{
    const bool is_text = value.type == MSGPACK_OBJECT_STR && value.via.str.size > 0;
    return (is_text ? value : sl_text_object("")).via.str;
}

static int count_placement(sl_comparison_t *self, sl_run_t run, const sl_placement_summary_t *placement)
{
    const msgpack_object_str list = text_of(placement->cutlist), id = text_of(placement->piece);
    char name[MAX_ROW_NAME];
    snprintf(name, sizeof name, "%.*s", (int)id.size, id.ptr);
    const int error = count_piece(&self->pieces, run, name, placement->area);
    snprintf(name, sizeof name, "%.*s/%.*s", (int)list.size, list.ptr, (int)id.size, id.ptr);
    return error ? error : count_piece(&self->rows, run, name, placement->area);
}

int sl_comparison_add(sl_comparison_t *self, sl_run_t run, const sl_node_t *plan)
{
    sl_totals_t *totals = &self->runs[run];
    totals->plans++;
    if (sl_plan_follows_complete_order(plan))
        return 0;
    totals->boards_used++;
    totals->board_area += sl_plan_summarize(plan).board_area;
    int error = 0;
    for (size_t i = 0, count = sl_plan_placement_count(plan); !error && i < count; i++) {
        const sl_placement_summary_t placement = sl_plan_placement(plan, i);
        totals->pieces++;
        totals->piece_area += placement.area;
        error = count_placement(self, run, &placement);
    }
    return error;
}

static void free_counts(sl_piece_counts_t *counts)
{
    for (size_t i = 0; i < counts->count; i++)
        free(counts->items[i].id);
    free(counts->items);
}

void sl_comparison_free(sl_comparison_t *self)
{
    free_counts(&self->pieces);
    free_counts(&self->rows);
}

int64_t sl_comparison_shortfall(const sl_comparison_t *self, const sl_piece_t *piece)
{
    char name[MAX_ROW_NAME];
    snprintf(name, sizeof name, "%s/%s", sl_cutlist_of(piece), piece->id);
    bool found;
    const size_t place = place_of(&self->rows, name, &found);
    if (!found)
        return 0;
    const sl_piece_count_t *count = &self->rows.items[place];
    if (!sl_amount_is_total(piece))
        return count->made[SL_ORIGINAL] - count->made[SL_REPLAY];
    const sl_axis_t side = sl_amount_side(piece);
    const double largest =
        (double)piece->max_size[side] / SL_UNIT * (double)piece->size[sl_other(side)] / SL_UNIT;
    return llrint(fmax(fmin((count->area[SL_ORIGINAL] - count->area[SL_REPLAY]) / largest, SL_MAX_TOTAL),
                       -SL_MAX_TOTAL));
}

static double yield_of(const sl_totals_t *totals)
{
    return totals->board_area > 0 ? totals->piece_area / totals->board_area : 0;
}

/* Half an original would be no fair comparison. */
static bool has_run(const sl_comparison_t *self, sl_run_t run)
{
    return self->runs[run].plans == self->runs[SL_REPLAY].plans;
}

static void write_run(sl_writer_t *out, const sl_comparison_t *self, sl_run_t run)
{
    const sl_totals_t *totals = &self->runs[run];
    sl_write_map_begin(out);
    sl_put_int(out, "boards_used", totals->boards_used);
    sl_write_key(out, "board_area");
    sl_write_number(out, totals->board_area);
    sl_write_key(out, "yield");
    sl_write_number(out, yield_of(totals));
    sl_put_int(out, "pieces", totals->pieces);
    sl_write_key(out, "made");
    sl_write_map_begin(out);
    for (size_t i = 0; i < self->pieces.count; i++)
        sl_put_int(out, self->pieces.items[i].id, self->pieces.items[i].made[run]);
    sl_write_map_end(out);
    sl_write_map_end(out);
}

static int print_for_programs(const sl_comparison_t *self)
{
    sl_writer_t report = {0};
    sl_write_member(&report, "boards");
    sl_write_int(&report, self->runs[SL_REPLAY].plans);
    sl_write_member(&report, "refused");
    sl_write_int(&report, self->refused);
    for (sl_run_t run = 0; run < SL_RUNS; run++) {
        sl_write_member(&report, run_names[run]);
        if (has_run(self, run))
            write_run(&report, self, run);
        else
            sl_write_text(&report, NULL);
    }
    const int error =
        report.failed ? sl_print_flush(-ENOMEM) : sl_print_reply(sl_writer_bytes(&report), SL_FORMAT_JSON);
    sl_writer_reset(&report);
    return error;
}

static void print_row(const sl_comparison_t *self, double original, double replay, int decimals,
                      const char *label)
{
    if (has_run(self, SL_ORIGINAL))
        printf("%14.*f %14.*f %+14.*f  ", decimals, original, decimals, replay, decimals, replay - original);
    else
        printf("%14s %14.*f %14s  ", "-", decimals, replay, "-");
    sl_print_escaped(stdout, label, strlen(label));
    putchar('\n');
}

static int print_for_people(const sl_comparison_t *self)
{
    const sl_totals_t *before = &self->runs[SL_ORIGINAL], *after = &self->runs[SL_REPLAY];
    printf("Boards replayed: %" PRId64 ", refused: %" PRId64 "\n\n", after->plans, self->refused);
    printf("%14s %14s %14s\n", run_names[SL_ORIGINAL], run_names[SL_REPLAY], "change");
    print_row(self, 100 * yield_of(before), 100 * yield_of(after), 2, "yield, percent");
    print_row(self, (double)before->boards_used, (double)after->boards_used, 0, "boards used");
    print_row(self, before->board_area, after->board_area, 0, "their area");
    print_row(self, (double)before->pieces, (double)after->pieces, 0, "pieces made");
    putchar('\n');
    for (const sl_piece_count_t *piece = self->pieces.items;
         piece && piece < self->pieces.items + self->pieces.count; piece++)
        print_row(self, (double)piece->made[SL_ORIGINAL], (double)piece->made[SL_REPLAY], 0, piece->id);
    return sl_print_flush(0);
}

int sl_comparison_print(const sl_comparison_t *self, sl_format_t format)
{
    return sl_format_is_text(format) ? print_for_people(self) : print_for_programs(self);
}

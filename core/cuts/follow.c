#include "core/cuts/follow.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"
#include "core/cuts/draft.h"

/* What lies on a panel: its pieces, and its cuts as spots with no shape. */
typedef struct {
    sl_spot_t *items;
    size_t count;
} marks_t;

/* A cut comes before all else that starts where it lies. */
static int compare_on(const sl_spot_t *a, const sl_spot_t *b, sl_axis_t axis)
{
    int order = sl_rects_compare(&a->rect, &b->rect, axis);
    return order ? order : SL_COMPARE(a->rect.high[axis], b->rect.high[axis]);
}

static int by_x(const void *a, const void *b)
{
    return compare_on(a, b, SL_X);
}

static int by_y(const void *a, const void *b)
{
    return compare_on(a, b, SL_Y);
}

static bool parts(const sl_spot_t *mark, const sl_rect_t *panel, sl_axis_t axis)
{
    sl_axis_t across = sl_other(axis);
    sl_length_t at = mark->rect.low[axis];
    return mark->rect.high[axis] == at && panel->low[axis] < at && at < panel->high[axis] &&
           mark->rect.low[across] <= panel->low[across] && mark->rect.high[across] >= panel->high[across];
}

static bool can_part(marks_t marks, const sl_rect_t *panel, sl_axis_t axis)
{
    for (size_t i = 0; i < marks.count; i++)
        if (parts(&marks.items[i], panel, axis))
            return true;
    return false;
}

static size_t count_pieces(marks_t marks, const sl_spot_t **last)
{
    size_t count = 0;
    for (size_t i = 0; i < marks.count; i++) {
        count += marks.items[i].shape != NULL;
        *last = marks.items[i].shape ? &marks.items[i] : *last;
    }
    return count;
}

static bool follow(sl_draft_t *draft, const sl_rect_t *panel, marks_t marks, sl_cut_stage_t origin);

/* Each turn takes the marks up to the next cut. Waste is put off until the next piece, to come off in one. */
static bool follow_strips(sl_draft_t *draft, const sl_rect_t *panel, marks_t marks, sl_cut_stage_t cut)
{
    sl_axis_t axis = cut.axis;
    qsort(marks.items, marks.count, sizeof *marks.items, axis == SL_X ? by_x : by_y);
    sl_rect_t rest = *panel, strip = *panel;
    for (size_t first = 0, end = 0; first <= marks.count; first = ++end) {
        while (end < marks.count && !parts(&marks.items[end], panel, axis))
            end++;
        strip.high[axis] = end < marks.count ? marks.items[end].rect.low[axis] : panel->high[axis];
        marks_t own = {marks.items + first, end - first};
        if (count_pieces(own, &(const sl_spot_t *){NULL}) > 0) {
            if (strip.low[axis] > rest.low[axis]) {
                sl_draft_cut(draft, &rest, cut, strip.low[axis]);
                sl_rect_t waste = sl_rect_slice(&rest, axis, rest.low[axis], strip.low[axis]);
                sl_draft_if_kept(draft, &waste);
                rest.low[axis] = strip.low[axis];
            }
            if (strip.high[axis] < rest.high[axis])
                sl_draft_cut(draft, &rest, cut, strip.high[axis]);
            rest.low[axis] = strip.high[axis];
            if (!follow(draft, &strip, own, cut))
                return false;
        }
        strip.low[axis] = strip.high[axis];
    }
    sl_draft_if_kept(draft, &rest);
    return true;
}

/* The panel has a piece. */
static bool follow(sl_draft_t *draft, const sl_rect_t *panel, marks_t marks, sl_cut_stage_t origin)
{
    sl_axis_t axis = origin.axis;
    for (int attempt = 0; attempt < 2; attempt++, axis = sl_other(axis))
        if (can_part(marks, panel, axis))
            return follow_strips(draft, panel, marks,
                                 sl_rules_next_cut(&draft->problem->rules, origin, axis));
    const sl_spot_t *piece = NULL;
    if (count_pieces(marks, &piece) != 1 || memcmp(&piece->rect, panel, sizeof *panel) != 0)
        return false;
    sl_draft_placement(draft, piece);
    return true;
}

static int run(sl_draft_t *draft, const sl_layout_t *layout, marks_t marks)
{
    const sl_problem_t *problem = draft->problem;
    memcpy(marks.items, layout->items, layout->count * sizeof *marks.items);
    for (size_t i = 0; i < layout->cuts.count; i++)
        marks.items[layout->count + i].rect = layout->cuts.items[i];
    if (sl_rules_have_arbor(&problem->rules))
        draft->plan->arbor_at = layout->feed + problem->job->saw.trim_low[SL_Y];
    sl_rect_t board = sl_draft_trim(draft, &problem->board);
    bool freed = follow(draft, &board, marks, (sl_cut_stage_t){0, problem->rules.clear.starts[0].axis});
    return draft->out_of_memory ? -ENOMEM : freed ? 0 : -EDOM;
}

int sl_follow_cuts(const sl_problem_t *problem, const sl_layout_t *layout, sl_plan_t **out)
{
    sl_draft_t draft = {problem, .plan = calloc(1, sizeof *draft.plan)};
    marks_t marks = {.count = layout->count + layout->cuts.count};
    marks.items = sl_array_new(marks.count, sizeof *marks.items);
    int result = draft.plan && marks.items ? run(&draft, layout, marks) : -ENOMEM;
    free(marks.items);
    if (result == 0)
        *out = draft.plan;
    else
        sl_plan_destroy(&draft.plan);
    return result;
}

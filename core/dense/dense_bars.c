#include "core/dense/dense_run.h"

/* The inside lines whose blade would touch a defect run from touched[0] to touched[1]. */
static void find_touched(const sl_dense_run_t *self, const sl_span_t *span, sl_axis_t axis, int touched[2])
{
    const sl_cut_lines_t *lines = &self->pass->lines[axis];
    const sl_problem_t *problem = self->pass->problem;
    touched[0] = sl_lengths_floor(lines->at, lines->count, sl_cut_below(problem, span->defect, axis)) + 1;
    touched[1] = sl_lengths_floor(lines->at, lines->count - 1, sl_cut_above(problem, span->defect, axis) - 1);
}

bool sl_dense_find_barred(sl_dense_run_t *self, sl_budget_t *budget)
{
    const sl_triangle_t *triangle = &self->dense->triangle;
    sl_axis_t inner = self->dense->inner;
    for (ptrdiff_t cell = 0; cell < (ptrdiff_t)self->outer->count * triangle->cells; cell++)
        self->barred[cell] = SL_SCORE_CEILING;
    for (const sl_span_t *span = self->spans; span < self->spans + self->pass->defects.count; span++) {
        int touched[2];
        find_touched(self, span, self->dense->outer, touched);
        for (ptrdiff_t line = touched[0]; line <= touched[1]; line++)
            for (int i = 0; i <= SL_MIN(span->last[inner], triangle->lines - 2); i++)
                for (int j = SL_MAX(span->first[inner], i + 1); j < triangle->lines; j++)
                    self->barred[line * triangle->cells + triangle->rows[i] + j] = SL_IMPOSSIBLE;
        if (!sl_budget_spend(budget, (int64_t)SL_MAX(touched[1] - touched[0] + 1, 0) * triangle->cells / 8))
            return false;
    }
    return true;
}

/* A rectangle whose high edge the saw may not cut cannot exist, which rules that cut out everywhere. */
void sl_dense_bar_cuts(sl_dense_run_t *self, sl_score_t *plane, int low, int high)
{
    const sl_triangle_t *triangle = &self->dense->triangle;
    const sl_score_t *barred = &self->barred[(ptrdiff_t)high * triangle->cells];
    for (int cell = 0; cell < triangle->cells; cell++)
        plane[cell] = SL_MIN(plane[cell], barred[cell]);
    for (const sl_span_t *span = self->spans; span < self->spans + self->pass->defects.count; span++) {
        if (low > span->last[self->dense->outer] || high < span->first[self->dense->outer])
            continue;
        int touched[2];
        find_touched(self, span, self->dense->inner, touched);
        for (int j = touched[0]; j <= touched[1]; j++)
            for (int i = 0; i < j; i++)
                plane[triangle->rows[i] + j] = SL_IMPOSSIBLE;
    }
    self->work += triangle->cells / 4 + 20 * (int64_t)self->pass->defects.count;
}

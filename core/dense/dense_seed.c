#include "core/dense/dense_run.h"

#include <string.h>

static sl_score_t *take_plane(sl_dense_run_t *self, const sl_score_t *start)
{
    sl_score_t *plane = self->next_plane;
    self->next_plane += sl_plane_stride(self->dense->triangle.cells);
    if (start)
        memcpy(plane, start, (size_t)self->dense->triangle.cells * sizeof *plane);
    return plane;
}

void sl_dense_make_empty(sl_dense_run_t *self)
{
    const sl_triangle_t *triangle = &self->dense->triangle;
    sl_score_t *plane = take_plane(self, NULL);
    for (int cell = 0; cell < triangle->cells; cell++)
        plane[cell] = SL_IMPOSSIBLE;
    for (int i = 0; i < triangle->lines - 1; i++)
        memset(&plane[triangle->rows[i] + i + 1], 0, (size_t)(triangle->lines - i - 1) * sizeof *plane);
    self->empty = plane;
}

void sl_dense_find_spans(sl_dense_run_t *self)
{
    for (int f = 0; f < self->pass->defects.count; f++) {
        sl_span_t *span = &self->spans[f];
        span->defect = &self->pass->defects.items[f];
        for (int axis = 0; axis < 2; axis++) {
            const sl_cut_lines_t *lines = &self->pass->lines[axis];
            span->last[axis] = sl_lengths_floor(lines->at, lines->count, span->defect->rect.high[axis] - 1);
            span->first[axis] = sl_lengths_floor(lines->at, lines->count, span->defect->rect.low[axis]) + 1;
        }
    }
}

void sl_dense_find_offsets(sl_dense_run_t *self)
{
    const sl_triangle_t *triangle = &self->dense->triangle;
    const sl_length_t *at = self->inner->at;
    for (int g = 0; g < self->pass->tables->grade_count; g++) {
        const sl_table_t *table = self->pass->tables->by_grade[g].table;
        for (int i = 0; i < triangle->lines - 1; i++)
            for (int j = i + 1; j < triangle->lines; j++)
                self->offsets[g][triangle->rows[i] + j] =
                    sl_table_offset(table, self->stage, self->dense->inner, at[j] - at[i]);
        self->work += 2 * (int64_t)triangle->cells;
    }
}

/* Planes that share their low line grow one line at a time, and only ever gain defects. */
static void admit_defects(sl_dense_run_t *self, int low, int high)
{
    sl_axis_t inner = self->dense->inner;
    sl_axis_t outer = self->dense->outer;
    for (int g = 0; g < self->pass->tables->grade_count; g++) {
        int *limits = self->limits[g];
        for (int i = 0; high == low + 1 && i < self->inner->count; i++)
            limits[i] = self->inner->count;
        for (const sl_span_t *span = self->spans; span < self->spans + self->pass->defects.count; span++) {
            if (low > span->last[outer] || high != SL_MAX(span->first[outer], low + 1) ||
                !sl_defect_spoils(span->defect, self->pass->tables->by_grade[g].grade))
                continue;
            for (int i = span->last[inner]; i >= 0 && limits[i] > span->first[inner]; i--)
                limits[i] = span->first[inner];
        }
        self->work += self->pass->defects.count;
    }
}

static void fill_from_table(sl_dense_run_t *self, sl_score_t *plane, int g, sl_length_t width)
{
    const sl_table_t *table = self->pass->tables->by_grade[g].table;
    const sl_score_t *scores = sl_table_layer(table, self->stage)->scores;
    scores += sl_table_offset(table, self->stage, self->dense->outer, width);
    const sl_triangle_t triangle = self->dense->triangle;
    int filled = 0;
    for (int i = 0; i < triangle.lines - 1; i++) {
        sl_score_t *row = &plane[triangle.rows[i]];
        const int *offsets = &self->offsets[g][triangle.rows[i]];
        int limit = self->limits[g][i];
        for (int j = i + 1; j < limit; j++)
            row[j] = SL_MAX(row[j], scores[offsets[j]]);
        filled += SL_MAX(limit - i, 1);
    }
    self->work += filled;
}

static void fill_with_single_pieces(sl_dense_run_t *self, sl_score_t *plane, int g, sl_length_t width)
{
    const sl_grade_table_t *grade_table = &self->pass->tables->by_grade[g];
    const sl_cut_lines_t *lines = self->inner;
    for (const sl_item_t *item = grade_table->items; item < grade_table->items + grade_table->count; item++) {
        for (int i = 0; item->size[self->dense->outer] == width && i < lines->count - 1; i++) {
            sl_length_t end = lines->at[i] + item->size[self->dense->inner];
            int j = sl_lengths_floor(lines->at, lines->count, end);
            sl_score_t *cell = &plane[self->dense->rows[i] + j];
            if (lines->at[j] == end && j < self->limits[g][i])
                *cell = SL_MAX(*cell, (sl_score_t)item->score);
        }
    }
    self->work += grade_table->count;
}

sl_score_t *sl_dense_seed(sl_dense_run_t *self, int low, int high)
{
    const sl_pass_t *pass = self->pass;
    int layer = sl_stage_layer(self->stage);
    sl_score_t *next_stage =
        layer > 1 ? self->dense->planes[layer - 1][sl_dense_pair(low, high)] : self->empty;
    admit_defects(self, low, high);
    sl_plane_kind_t kind = sl_plane_kind(pass, self->stage, low, high);
    if (kind != SL_PLANE_OWN)
        return kind == SL_PLANE_BORROWED ? next_stage : self->empty;
    sl_score_t *plane = take_plane(self, next_stage);
    sl_length_t width = self->outer->at[high] - self->outer->at[low];
    for (int g = 0; g < pass->tables->grade_count; g++) {
        if (sl_grade_table_may_tile(&pass->tables->by_grade[g], pass->problem))
            fill_from_table(self, plane, g, width);
        else
            fill_with_single_pieces(self, plane, g, width);
    }
    return plane;
}

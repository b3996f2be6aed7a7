/* Pieces, offcuts and the paths of blades never overlap, so their areas simply add up. Defects may overlap
 * those and each other: what they add is the area of the union of all, less that of the others. */
#include "daemon/journal/sums/areas.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"

enum { CELLS = 64 };

const char *const sl_area_names[] = {
    [SL_AREA_PIECES] = "pieces", [SL_AREA_OFFCUTS] = "offcuts", [SL_AREA_TRIM] = "trim",
    [SL_AREA_KERF] = "kerf",     [SL_AREA_DEFECTS] = "defects", [SL_AREA_WASTE] = "waste"};

typedef struct {
    sl_rect_t usable; /* the board within its trim */
    sl_area_t taken;  /* of that, by pieces, offcuts and blades */

    /* A coarse map of the defects, a bit for each cell. It keeps most of a large plan out of the union. */
    int cell_bits[2];
    uint64_t defect_cells[CELLS];

    /* The defects, and whatever is taken near one. */
    struct {
        sl_rect_t *items;
        size_t count, capacity;
    } near;
    sl_area_t taken_near;
    bool out_of_memory;
} split_t;

/* Of no area if they do not overlap. */
static sl_rect_t common_part(const sl_rect_t *a, const sl_rect_t *b)
{
    sl_rect_t part;
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        part.low[axis] = SL_MAX(a->low[axis], b->low[axis]);
        part.high[axis] = SL_MAX(SL_MIN(a->high[axis], b->high[axis]), part.low[axis]);
    }
    return part;
}

static int cell_of(const split_t *self, sl_axis_t axis, sl_length_t place)
{
    return (int)(place >> self->cell_bits[axis]);
}

static uint64_t cells_along(const split_t *self, const sl_rect_t *rect)
{
    return UINT64_MAX << cell_of(self, SL_X, rect->low[SL_X]) &
           UINT64_MAX >> (CELLS - 1 - cell_of(self, SL_X, rect->high[SL_X]));
}

static void add_defect(split_t *self, const sl_rect_t *defect)
{
    const sl_rect_t part = common_part(defect, &self->usable);
    if (sl_exact_area(&part) == 0)
        return;
    for (int y = cell_of(self, SL_Y, part.low[SL_Y]); y <= cell_of(self, SL_Y, part.high[SL_Y]); y++)
        self->defect_cells[y] |= cells_along(self, &part);
    self->out_of_memory |= !SL_APPEND(&self->near, part);
}

static bool is_near_a_defect(const split_t *self, const sl_rect_t *rect)
{
    uint64_t cells = 0;
    for (int y = cell_of(self, SL_Y, rect->low[SL_Y]); y <= cell_of(self, SL_Y, rect->high[SL_Y]); y++)
        cells |= self->defect_cells[y];
    return cells & cells_along(self, rect);
}

/* Returns the area that lies within the trim. */
static sl_area_t take(split_t *self, const sl_rect_t *rect)
{
    const sl_rect_t part = common_part(rect, &self->usable);
    const sl_area_t area = sl_exact_area(&part);
    self->taken += area;
    if (area > 0 && is_near_a_defect(self, &part)) {
        self->taken_near += area;
        self->out_of_memory |= !SL_APPEND(&self->near, part);
    }
    return area;
}

static sl_rect_t path_of(const sl_cut_t *cut, const sl_saw_t *saw)
{
    const sl_rect_t blade =
        sl_rect_slice(&cut->panel, cut->axis, cut->at, cut->at + sl_saw_kerf(saw, cut->axis));
    return common_part(&blade, &cut->panel);
}

int sl_split_board(const sl_job_t *job, const sl_plan_t *plan, sl_area_t out[SL_AREAS])
{
    const sl_rect_t board = {.high = {job->board[SL_X], job->board[SL_Y]}};
    split_t self = {0};
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        self.usable.low[axis] = job->saw.trim_low[axis];
        self.usable.high[axis] = SL_MAX(job->board[axis] - job->saw.trim_high[axis], self.usable.low[axis]);
        while (job->board[axis] >> self.cell_bits[axis] >= CELLS)
            self.cell_bits[axis]++;
    }
    for (size_t i = 0; i < job->defect_count; i++)
        add_defect(&self, &job->defects[i].rect);

    sl_area_t areas[SL_AREAS] = {[SL_AREA_TRIM] = sl_exact_area(&board) - sl_exact_area(&self.usable)};
    for (size_t i = 0; i < plan->placement_count; i++)
        areas[SL_AREA_PIECES] += take(&self, &plan->placements[i].rect);
    for (size_t i = 0; i < plan->offcut_count; i++) {
        const sl_area_t area = sl_exact_area(&plan->offcuts[i]);
        areas[SL_AREA_OFFCUTS] += area;
        areas[SL_AREA_TRIM] -= area - take(&self, &plan->offcuts[i]); /* an offcut may reach into the trim */
    }
    for (size_t i = 0; i < plan->cut_count; i++) {
        const sl_rect_t path = path_of(&plan->cuts[i], &job->saw);
        areas[SL_AREA_KERF] += take(&self, &path);
    }

    sl_area_t covered = 0;
    const int error =
        self.out_of_memory ? -ENOMEM : sl_covered_area(self.near.items, self.near.count, &covered);
    free(self.near.items);
    areas[SL_AREA_DEFECTS] = covered - self.taken_near;
    areas[SL_AREA_WASTE] = sl_exact_area(&self.usable) - self.taken - areas[SL_AREA_DEFECTS];
    if (!error)
        memcpy(out, areas, sizeof areas);
    return error;
}

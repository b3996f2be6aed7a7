#include "core/dense.h"

#include <errno.h>
#include <string.h>

#include "core/array.h"

#define MAX_BYTES ((size_t)64 << 20)

/* A flaw spoils the rectangles that start at or below line last, and end at or above line first. */
typedef struct {
    int last[2];
    int first[2];
    const sl_flaw_t *flaw;
} span_t;

typedef struct {
    sl_dense_t *dense;
    const sl_pass_t *pass;
    const sl_kernel_t *kernel;
    const sl_lines_t *inner;
    const sl_lines_t *outer;
    sl_stage_t stage; /* of the layer in hand */
    span_t *spans;
    sl_halves_t *halves;
    const sl_score_t *empty; /* the plane on which nothing fits */
    sl_score_t *next_plane;
    int *offsets[SL_MAX_GRADES]; /* into each table, for each cell */
    int *limits[SL_MAX_GRADES];  /* for each inner line, the first line past a flaw that starts there */
    sl_score_t *barred; /* for each outer line, a plane that is SL_IMPOSSIBLE where it may not be cut */
    int64_t work;
} solver_t;

typedef enum { PLANE_EMPTY, PLANE_BORROWED, PLANE_OWN } plane_kind_t;

static sl_axis_t inner_axis(const sl_pass_t *pass)
{
    return sl_dense_inner_axis(pass->stage, pass->lines[SL_X].count, pass->lines[SL_Y].count);
}

static sl_stage_t layer_stage(const sl_pass_t *pass, int left)
{
    return (sl_stage_t){(pass->stage.left - left) % 2 ? sl_other(pass->stage.axis) : pass->stage.axis, left};
}

/* The first stage on the outer axis cuts the region's whole width, so it needs only the planes that start at
 * the region's edge. Its others are just strips to add on. */
static bool needs_outer_cuts(const sl_pass_t *pass, sl_stage_t stage, int low)
{
    if (stage.left == SL_UNSTAGED)
        return true;
    return stage.axis != inner_axis(pass) && (low == 0 || stage.left < pass->stage.left - 1);
}

static plane_kind_t plane_kind(const sl_pass_t *pass, sl_stage_t stage, int low, int high)
{
    sl_axis_t outer = sl_other(inner_axis(pass));
    const sl_lines_t *lines = &pass->lines[outer];
    if (stage.left != SL_UNSTAGED && stage.left == pass->stage.left && stage.axis != outer &&
        high - low < lines->count - 1)
        return PLANE_EMPTY;
    if (pass->problem->avoids_flaws)
        return PLANE_OWN;
    if (stage.left > 1 && stage.axis == outer && !needs_outer_cuts(pass, stage, low) && lines->complete)
        return PLANE_BORROWED;
    sl_length_t width = lines->at[high] - lines->at[low];
    const sl_table_t *table = pass->catalog->menus[0].table;
    if (stage.left != 1)
        return width >= table->sums[outer].at[1] ? PLANE_OWN : PLANE_EMPTY;
    sl_rect_t longest = {{0, 0}, {table->spec.extent[SL_X], table->spec.extent[SL_Y]}};
    longest.high[outer] = width;
    return sl_table_score(table, stage, &longest) > 0 ? PLANE_OWN : PLANE_EMPTY;
}

static int first_layer(const sl_pass_t *pass)
{
    return SL_MIN(pass->stage.left, 1);
}

static int64_t chain_work(int lines, int cells)
{
    return 20 + (int64_t)cells * (lines + 24) / 150;
}

static int64_t join_work(int halves, int cells)
{
    return (int64_t)(halves + 2) * (cells / 24 + 1);
}

/* Counts the planes that take memory, and adds up the work. */
static size_t survey(const sl_pass_t *pass, int64_t *work)
{
    int inner = pass->lines[inner_axis(pass)].count;
    int outer = pass->lines[sl_other(inner_axis(pass))].count;
    int cells = sl_triangle(inner, NULL).cells;
    size_t planes = 0;
    for (int left = first_layer(pass); left <= pass->stage.left; left++) {
        sl_stage_t stage = layer_stage(pass, left);
        for (int high = 1; high < outer; high++) {
            for (int low = 0; low < high; low++) {
                *work += 10;
                if (plane_kind(pass, stage, low, high) != PLANE_OWN)
                    continue;
                planes++;
                *work += chain_work(inner, cells) + cells / 2 +
                         (needs_outer_cuts(pass, stage, low) ? join_work(high - low, cells) : 0);
            }
        }
    }
    return planes;
}

static void *carve(char *memory, size_t *used, size_t count, size_t item_size)
{
    void *part = memory ? memory + *used : NULL;
    *used += (count * item_size + 63) / 64 * 64;
    return part;
}

/* Returns the bytes needed. With no memory it only counts. */
static size_t carve_up(solver_t *self, const sl_score_t ***layers, char *memory, size_t planes)
{
    const sl_pass_t *pass = self->pass;
    size_t inner = (size_t)pass->lines[inner_axis(pass)].count;
    size_t outer = (size_t)pass->lines[sl_other(inner_axis(pass))].count;
    size_t cells = (size_t)sl_triangle((int)inner, NULL).cells;
    size_t used = 0;
    /* Row 0 starts at a negative offset, so something must lie before the first plane. */
    self->spans = carve(memory, &used, (size_t)pass->flaws.count + 4, sizeof *self->spans);
    self->halves = carve(memory, &used, outer, sizeof *self->halves);
    for (int left = first_layer(pass); left <= pass->stage.left; left++)
        layers[left] = carve(memory, &used, outer * outer / 2, sizeof(sl_score_t *));
    for (int g = 0; g < pass->catalog->menu_count; g++) {
        self->offsets[g] = carve(memory, &used, cells, sizeof(int));
        self->limits[g] = carve(memory, &used, inner, sizeof(int));
    }
    self->barred = carve(memory, &used, pass->problem->avoids_flaws ? outer * cells : 0, sizeof(sl_score_t));
    self->next_plane = carve(memory, &used, (planes + 1) * cells, sizeof(sl_score_t));
    return used;
}

int64_t sl_dense_cost(const sl_pass_t *pass)
{
    int64_t work = 0;
    solver_t solver = {.pass = pass};
    const sl_score_t **layers[SL_MAX_LAYERS + 1];
    return carve_up(&solver, layers, NULL, survey(pass, &work)) <= MAX_BYTES ? work : SL_NEVER;
}

static sl_score_t *take_plane(solver_t *self, const sl_score_t *start)
{
    sl_score_t *plane = self->next_plane;
    self->next_plane += self->dense->triangle.cells;
    if (start)
        memcpy(plane, start, (size_t)self->dense->triangle.cells * sizeof *plane);
    return plane;
}

static void make_empty_plane(solver_t *self)
{
    const sl_triangle_t *triangle = &self->dense->triangle;
    sl_score_t *plane = take_plane(self, NULL);
    for (int cell = 0; cell < triangle->cells; cell++)
        plane[cell] = SL_IMPOSSIBLE;
    for (int i = 0; i < triangle->lines - 1; i++)
        memset(&plane[triangle->rows[i] + i + 1], 0, (size_t)(triangle->lines - i - 1) * sizeof *plane);
    self->empty = plane;
}

static void find_spans(solver_t *self)
{
    for (int f = 0; f < self->pass->flaws.count; f++) {
        span_t *span = &self->spans[f];
        span->flaw = &self->pass->flaws.items[f];
        for (int axis = 0; axis < 2; axis++) {
            const sl_lines_t *lines = &self->pass->lines[axis];
            span->last[axis] = sl_lengths_floor(lines->at, lines->count, span->flaw->rect.high[axis] - 1);
            span->first[axis] = sl_lengths_floor(lines->at, lines->count, span->flaw->rect.low[axis]) + 1;
        }
    }
}

/* The inside lines whose blade would touch a flaw run from touched[0] to touched[1]. */
static void find_touched(const solver_t *self, const span_t *span, sl_axis_t axis, int touched[2])
{
    const sl_lines_t *lines = &self->pass->lines[axis];
    sl_length_t kerf = self->pass->problem->kerf;
    touched[0] = sl_lengths_floor(lines->at, lines->count, span->flaw->rect.low[axis] - kerf) + 1;
    touched[1] = sl_lengths_floor(lines->at, lines->count - 1, span->flaw->rect.high[axis] + kerf - 1);
}

static void find_barred(solver_t *self)
{
    const sl_triangle_t *triangle = &self->dense->triangle;
    sl_axis_t inner = self->dense->inner;
    for (ptrdiff_t cell = 0; cell < (ptrdiff_t)self->outer->count * triangle->cells; cell++)
        self->barred[cell] = SL_SCORE_CEILING;
    for (const span_t *span = self->spans; span < self->spans + self->pass->flaws.count; span++) {
        int touched[2];
        find_touched(self, span, self->dense->outer, touched);
        for (ptrdiff_t line = touched[0]; line <= touched[1]; line++)
            for (int i = 0; i <= SL_MIN(span->last[inner], triangle->lines - 2); i++)
                for (int j = SL_MAX(span->first[inner], i + 1); j < triangle->lines; j++)
                    self->barred[line * triangle->cells + triangle->rows[i] + j] = SL_IMPOSSIBLE;
        self->work += (int64_t)SL_MAX(touched[1] - touched[0] + 1, 0) * triangle->cells / 8;
    }
}

/* A rectangle whose high edge the saw may not cut cannot exist, which rules that cut out everywhere. */
static void bar_cuts(solver_t *self, sl_score_t *plane, int low, int high)
{
    const sl_triangle_t *triangle = &self->dense->triangle;
    const sl_score_t *barred = &self->barred[(ptrdiff_t)high * triangle->cells];
    for (int cell = 0; cell < triangle->cells; cell++)
        plane[cell] = SL_MIN(plane[cell], barred[cell]);
    for (const span_t *span = self->spans; span < self->spans + self->pass->flaws.count; span++) {
        if (low > span->last[self->dense->outer] || high < span->first[self->dense->outer])
            continue;
        int touched[2];
        find_touched(self, span, self->dense->inner, touched);
        for (int j = touched[0]; j <= touched[1]; j++)
            for (int i = 0; i < j; i++)
                plane[triangle->rows[i] + j] = SL_IMPOSSIBLE;
    }
    self->work += triangle->cells / 4 + 20 * (int64_t)self->pass->flaws.count;
}

static void find_offsets(solver_t *self)
{
    const sl_triangle_t *triangle = &self->dense->triangle;
    const sl_length_t *at = self->inner->at;
    for (int g = 0; g < self->pass->catalog->menu_count; g++) {
        const sl_table_t *table = self->pass->catalog->menus[g].table;
        for (int i = 0; i < triangle->lines - 1; i++)
            for (int j = i + 1; j < triangle->lines; j++)
                self->offsets[g][triangle->rows[i] + j] =
                    sl_table_offset(table, self->stage, self->dense->inner, at[j] - at[i]);
        self->work += 2 * (int64_t)triangle->cells;
    }
}

/* Planes that share their low line grow one line at a time, and only ever gain flaws. */
static void admit_flaws(solver_t *self, int low, int high)
{
    sl_axis_t inner = self->dense->inner;
    sl_axis_t outer = self->dense->outer;
    for (int g = 0; g < self->pass->catalog->menu_count; g++) {
        int *limits = self->limits[g];
        for (int i = 0; high == low + 1 && i < self->inner->count; i++)
            limits[i] = self->inner->count;
        for (const span_t *span = self->spans; span < self->spans + self->pass->flaws.count; span++) {
            if (low > span->last[outer] || high != SL_MAX(span->first[outer], low + 1) ||
                !sl_flaw_spoils(span->flaw, self->pass->catalog->menus[g].grade))
                continue;
            for (int i = span->last[inner]; i >= 0 && limits[i] > span->first[inner]; i--)
                limits[i] = span->first[inner];
        }
        self->work += self->pass->flaws.count;
    }
}

static void fill_from_table(solver_t *self, sl_score_t *plane, int g, sl_length_t width)
{
    const sl_table_t *table = self->pass->catalog->menus[g].table;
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

static void fill_with_single_pieces(solver_t *self, sl_score_t *plane, int g, sl_length_t width)
{
    const sl_menu_t *menu = &self->pass->catalog->menus[g];
    const sl_lines_t *lines = self->inner;
    for (const sl_item_t *item = menu->items; item < menu->items + menu->count; item++) {
        for (int i = 0; item->size[self->dense->outer] == width && i < lines->count - 1; i++) {
            sl_length_t end = lines->at[i] + item->size[self->dense->inner];
            int j = sl_lengths_floor(lines->at, lines->count, end);
            sl_score_t *cell = &plane[self->dense->rows[i] + j];
            if (lines->at[j] == end && j < self->limits[g][i])
                *cell = SL_MAX(*cell, (sl_score_t)item->score);
        }
    }
    self->work += menu->count;
}

static void cut_outer(solver_t *self, sl_score_t *plane, int low, int high)
{
    const sl_score_t **planes = self->dense->planes[self->stage.left];
    bool rest_is_cut = needs_outer_cuts(self->pass, self->stage, low + 1);
    int count = 0;
    for (int line = low + 1; line < high; line++) {
        sl_halves_t halves = {planes[sl_dense_pair(low, line)], planes[sl_dense_pair(line, high)]};
        /* Taking off an empty strip is only worth trying one line at a time. */
        bool is_idle = (halves.first == self->empty && line > low + 1 && rest_is_cut) ||
                       (halves.second == self->empty && line < high - 1);
        self->halves[count] = halves;
        count += !is_idle;
    }
    self->kernel->join(plane, self->halves, count, self->dense->triangle.cells);
    self->work += join_work(count, self->dense->triangle.cells) + high - low;
}

static const sl_score_t *solve_plane(solver_t *self, int low, int high)
{
    const sl_pass_t *pass = self->pass;
    const sl_triangle_t *triangle = &self->dense->triangle;
    int left = self->stage.left;
    const sl_score_t *next_stage =
        left > 1 ? self->dense->planes[left - 1][sl_dense_pair(low, high)] : self->empty;
    plane_kind_t kind = plane_kind(pass, self->stage, low, high);
    if (kind != PLANE_OWN)
        return kind == PLANE_BORROWED ? next_stage : self->empty;

    sl_score_t *plane = take_plane(self, next_stage);
    sl_length_t width = self->outer->at[high] - self->outer->at[low];
    for (int g = 0; g < pass->catalog->menu_count; g++) {
        if (sl_menu_may_tile(&pass->catalog->menus[g], pass->problem))
            fill_from_table(self, plane, g, width);
        else
            fill_with_single_pieces(self, plane, g, width);
    }
    if (needs_outer_cuts(pass, self->stage, low))
        cut_outer(self, plane, low, high);
    if (pass->problem->avoids_flaws)
        bar_cuts(self, plane, low, high);
    if (left == SL_UNSTAGED || self->stage.axis == self->dense->inner) {
        self->kernel->chain(plane, triangle);
        self->work += chain_work(triangle->lines, triangle->cells);
        if (pass->problem->avoids_flaws)
            bar_cuts(self, plane, low, high);
    }
    return plane;
}

static bool solve_layer(solver_t *self, sl_budget_t *budget)
{
    find_offsets(self);
    for (int low = self->outer->count - 2; low >= 0; low--) {
        for (int high = low + 1; high < self->outer->count; high++) {
            if (!sl_budget_spend(budget, self->work + 10))
                return false;
            self->work = 0;
            admit_flaws(self, low, high);
            self->dense->planes[self->stage.left][sl_dense_pair(low, high)] = solve_plane(self, low, high);
        }
    }
    return true;
}

static bool reserve(sl_dense_t *self, size_t bytes)
{
    if (bytes <= self->bytes)
        return true;
    sl_dense_free(self);
    bytes = SL_MIN(2 * bytes, MAX_BYTES);
    self->memory = sl_block_new(bytes);
    self->bytes = self->memory ? bytes : 0;
    return self->memory != NULL;
}

int sl_dense_solve(sl_dense_t *self, const sl_pass_t *pass, sl_budget_t *budget)
{
    self->pass = *pass;
    self->inner = inner_axis(pass);
    self->outer = sl_other(self->inner);
    solver_t solver = {self,     pass, sl_kernel_best(), &pass->lines[self->inner], &pass->lines[self->outer],
                       .work = 0};
    int64_t expected = 0;
    size_t planes = survey(pass, &expected);
    size_t bytes = carve_up(&solver, self->planes, NULL, planes);
    if (bytes > MAX_BYTES || !reserve(self, bytes))
        return -ENOMEM;
    carve_up(&solver, self->planes, self->memory, planes);
    self->triangle = sl_triangle(solver.inner->count, self->rows);
    make_empty_plane(&solver);
    find_spans(&solver);
    if (pass->problem->avoids_flaws)
        find_barred(&solver);
    for (int left = first_layer(pass); left <= pass->stage.left; left++) {
        solver.stage = layer_stage(pass, left);
        if (!solve_layer(&solver, budget))
            return -ETIMEDOUT;
    }
    return 0;
}

void sl_dense_free(sl_dense_t *self)
{
    sl_block_free(self->memory, self->bytes);
    self->memory = NULL;
    self->bytes = 0;
}

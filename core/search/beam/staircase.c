#include "core/search/beam/staircase.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/array.h"
#include "core/model/sums.h"
#include "core/search/beam/stairs.h"
#include "core/search/beam/supply.h"

enum { WORK_PER_PLACE = 25, WORK_PER_VECTOR = 5, WORK_PER_TRIAL = 25 };

/* Shapes are screened so many at a time, since each child raises the thresholds for the rest. */
enum { BATCH = 8 * SL_BLOCK };

/* For each unit of a beam's width, after which no further batch is begun. */
enum { WORK_PER_LEVEL = 4000 };

typedef struct {
    sl_stairs_t stairs;
    float credit;
} state_t;

struct sl_staircase {
    const sl_problem_t *problem;
    const sl_kernel_t *kernel;
    sl_supply_t supply;
    sl_stair_rules_t rules;
    sl_place_t place;        /* the parts that stay the same throughout a pass */
    float shares[2];         /* of the board, for a unit of length along and across */
    float smallest[2];       /* of any shape, as such shares */
    sl_length_t small[2][2]; /* the least size on each axis, and one that few shapes are below */
};

/* Under stacks few pieces are on offer at a time, so a gap that only the smallest fit is as good as lost. */
static bool find_small_sizes(sl_staircase_t *self)
{
    const sl_problem_t *problem = self->problem;
    size_t count = (size_t)problem->shape_count;
    size_t rank =
        (size_t)((double)count * fmin(problem->rules.has_stacks ? problem->tuning->rare_size_share : 0, 0.9));
    sl_length_t *sizes = sl_array_new(count + 1, sizeof *sizes);
    for (int axis = 0; sizes && axis < 2; axis++) {
        for (size_t i = 0; i < count; i++)
            sizes[i] = SL_MIN(problem->shapes[i].size[axis], problem->board.high[axis]);
        qsort(sizes, count, sizeof *sizes, sl_lengths_compare);
        self->small[axis][0] = sizes[0];
        self->small[axis][1] = sizes[rank];
    }
    free(sizes);
    return sizes;
}

sl_staircase_t *sl_staircase_new(const sl_problem_t *problem)
{
    sl_staircase_t *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->problem = self->rules.problem = problem;
    self->kernel = sl_kernel_best();
    self->rules.defects = sl_defects_copy(problem);
    self->rules.reaches = sl_array_new((size_t)problem->defect_count, sizeof *self->rules.reaches);
    if (!sl_supply_init(&self->supply, problem) || !self->rules.defects.items || !self->rules.reaches ||
        !find_small_sizes(self))
        sl_staircase_destroy(&self);
    return self;
}

void sl_staircase_destroy(sl_staircase_t **self)
{
    if (!*self)
        return;
    sl_supply_free(&(*self)->supply);
    free((*self)->rules.defects.items);
    free((*self)->rules.reaches);
    free(*self);
    *self = NULL;
}

static void start(void *scheme, sl_beam_t *beam, void *state)
{
    (void)scheme, (void)beam;
    *(state_t *)state = (state_t){0};
}

static void advance(void *scheme, sl_beam_t *beam, const void *from, sl_beam_step_t step, void *out)
{
    (void)beam;
    sl_staircase_t *self = scheme;
    const state_t *parent = from;
    state_t *state = out;
    sl_stairs_add(&self->rules, &parent->stairs, step.move / SL_SLIDES, step.move % SL_SLIDES,
                  &self->problem->shapes[step.block], &state->stairs);
    state->credit = parent->credit + self->supply.credits[step.block];
}

static void inventory_changed(void *scheme, int piece)
{
    sl_supply_mark_stale(&((sl_staircase_t *)scheme)->supply, piece);
}

static float share(const sl_staircase_t *self, int side, sl_length_t length)
{
    return (float)length * self->shares[side];
}

static uint64_t front_of(const sl_stairs_t *stairs)
{
    const sl_length_t edges[] = {stairs->strip.low, stairs->strip.high, stairs->row.low, stairs->row.high,
                                 stairs->cell_high};
    uint64_t hash = 0;
    for (size_t i = 0; i < sizeof edges / sizeof *edges; i++)
        hash = (hash + (uint64_t)edges[i]) * UINT64_C(0x9e3779b97f4a7c15);
    return hash;
}

static sl_placing_t try_shape(sl_staircase_t *self, sl_beam_t *beam, const state_t *state, sl_level_t level,
                              sl_slide_t slide, int shape)
{
    sl_stairs_t child;
    self->rules.work += WORK_PER_TRIAL;
    sl_placing_t placing =
        sl_stairs_add(&self->rules, &state->stairs, level, slide, &self->problem->shapes[shape], &child);
    if (placing != SL_PLACED)
        return placing;
    self->place.low[0] = share(self, 0, child.strip.low);
    self->place.low[1] = share(self, 1, child.row.low);
    float used = sl_place_used(&self->place, share(self, 0, child.cell_high),
                               share(self, 0, child.strip.high), share(self, 1, child.row.high));
    float score = state->credit + self->supply.credits[shape] - used;
    int bucket = sl_beam_bucket(beam, used);
    if (score > beam->thresholds[bucket])
        sl_beam_offer(beam, bucket, score, (sl_beam_step_t){shape, (int)(level * SL_SLIDES + slide)},
                      front_of(&child));
    return placing;
}

/* Returns false if no shape can go there. */
static bool describe(const sl_staircase_t *self, const sl_stairs_t *stairs, sl_level_t level,
                     sl_place_t *place)
{
    const sl_stair_rules_t *rules = &self->rules;
    sl_length_t at[2];
    sl_stairs_corner(stairs, level, at);
    const sl_open_band_t *bands[2] = {level > SL_NEW_STRIP ? &stairs->strip : NULL,
                                      level > SL_NEW_ROW ? &stairs->row : NULL};
    *place = self->place;
    for (int side = 0; side < 2; side++) {
        const sl_open_band_t *band = bands[side];
        sl_length_t most = (band ? SL_MIN(rules->end[side], band->ceiling) : rules->end[side]) - at[side],
                    least = 0;
        if (band && rules->levels < 3 + side)
            least = most = band->high - at[side];
        if (level == SL_ON_TOP && side == 0)
            least = most = stairs->cell_high - at[side];
        place->least[side] = share(self, side, least);
        place->most[side] = share(self, side, most);
        place->at[side] = share(self, side, at[side]);
        place->low[side] = share(self, side, band ? band->low : at[side]);
        place->high[side] = share(self, side, band ? SL_MAX(band->reach, band->floor) : at[side]);
    }
    if (level == SL_NEW_ROW)
        place->high[0] = fmaxf(place->high[0], share(self, 0, stairs->cell_high));
    if (level == SL_NEW_CELL)
        place->high[1] = fmaxf(place->high[1], share(self, 1, stairs->top));
    return place->most[0] >= self->smallest[0] && place->most[1] >= self->smallest[1];
}

/* Returns false when it is time to stop. */
static bool try_batch(sl_staircase_t *self, sl_beam_t *beam, const state_t *state, sl_level_t level,
                      const sl_place_t *place, int first)
{
    const sl_candidates_t *all = &self->supply.candidates;
    sl_candidates_t batch = {
        {all->size[0] + first, all->size[1] + first}, all->credit + first, SL_MIN(all->count - first, BATCH)};
    int passed[BATCH], count = self->kernel->screen(&batch, place, passed);
    self->rules.work += WORK_PER_VECTOR * batch.count / SL_BLOCK;
    for (int i = 0; i < count; i++) {
        int shape = self->supply.shapes[first + passed[i]];
        if (try_shape(self, beam, state, level, SL_IN_PLACE, shape) != SL_BLOCKED)
            continue;
        for (sl_slide_t slide = SL_IN_PLACE + 1; slide < SL_SLIDES; slide++)
            try_shape(self, beam, state, level, slide, shape);
        if (self->rules.work > 20000) {
            bool has_time = sl_budget_spend(beam->budget, self->rules.work);
            self->rules.work = 0;
            if (!has_time)
                return false;
        }
    }
    return true;
}

/* A narrow beam over very many shapes looks at only some batches, and at others for the next node. */
static void branch(void *scheme, sl_beam_t *beam, const void *from)
{
    sl_staircase_t *self = scheme;
    const state_t *state = from;
    sl_supply_refresh(&self->supply, beam->inventory);
    int levels = state->stairs.cell_high > 0 ? self->rules.levels : 1;
    int batches = (self->supply.candidates.count + BATCH - 1) / BATCH;
    for (sl_level_t level = 0; (int)level < levels; level++) {
        sl_place_t place;
        if (!describe(self, &state->stairs, level, &place))
            continue;
        place.credit = state->credit;
        place.first_bucket = (float)(beam->bucket + 1);
        place.thresholds = beam->thresholds;
        self->rules.work += WORK_PER_PLACE;
        int64_t enough = beam->budget->work + self->rules.work + (int64_t)WORK_PER_LEVEL * beam->width;
        int tried = 0;
        for (; tried < batches && beam->budget->work + self->rules.work < enough; tried++)
            if (!try_batch(self, beam, state, level, &place, (tried + beam->node) % batches * BATCH))
                return;
        beam->was_pruned |= tried < batches;
    }
    beam->budget->work += self->rules.work;
    self->rules.work = 0;
}

static void set_rules(sl_staircase_t *self, const sl_staircase_goal_t *goal)
{
    sl_stair_rules_t *rules = &self->rules;
    rules->along = goal->stage.axis;
    rules->across = sl_other(rules->along);
    rules->levels =
        sl_stage_is_limited(goal->stage) ? SL_MIN(sl_stage_layer(goal->stage), SL_LEVELS) : SL_LEVELS;
    rules->end[0] = self->problem->board.high[rules->along];
    rules->end[1] = self->problem->board.high[rules->across];
    for (int level = 0; level < SL_LEVELS; level++)
        rules->limits[level] =
            sl_rules_strip_limits(&self->problem->rules, level + 1, level % 2 ? rules->across : rules->along);
    rules->blade_count = sl_rules_blades(&self->problem->rules, rules->blades);
    for (int i = 0; i < rules->blade_count; i++)
        rules->blades[i] += goal->feed;
    sl_defects_sort(rules->defects, rules->along);
    for (int i = 0; i < rules->defects.count; i++)
        rules->reaches[i] = SL_MAX(rules->defects.items[i].rect.high[rules->along],
                                   i > 0 ? rules->reaches[i - 1] : INT64_MIN);
}

static void set_place(sl_staircase_t *self, const sl_beam_pass_t *pass)
{
    const sl_problem_t *problem = self->problem;
    self->place =
        (sl_place_t){.row_gap_share = (float)(problem->rules.has_stacks ? problem->tuning->stack_gap_share
                                                                        : problem->tuning->row_gap_share),
                     .bucket_count = (float)pass->bucket_count};
    for (int side = 0; side < 2; side++) {
        sl_axis_t axis = side ? self->rules.across : self->rules.along;
        self->shares[side] = sl_share_of(problem, axis, 1);
        self->place.end[side] = share(self, side, self->rules.end[side]);
        /* A little less, so that rounding takes no exact fit for too small. */
        self->smallest[side] = share(self, side, self->small[axis][0]) * 0.9999F;
        self->place.useless[side] = share(self, side, self->small[axis][1]) * 0.9999F;
    }
}

/* A band is at its full size in the last node that has it open, so the walk goes backwards. */
static void lay(const sl_staircase_t *self, const sl_beam_t *beam, sl_layout_t *layout)
{
    const sl_problem_t *problem = self->problem;
    sl_axis_t along = self->rules.along, across = self->rules.across;
    sl_rect_t parts[SL_LEVELS + 1] = {problem->board};
    int closed = SL_NEW_STRIP; /* by the node after this one */
    for (int node = beam->best; beam->nodes[node].depth > 0; node = beam->nodes[node].parent) {
        const sl_stairs_t *stairs = &((const state_t *)sl_beam_state(beam, node))->stairs;
        const sl_shape_t *shape = &problem->shapes[beam->nodes[node].step.block];
        const sl_length_t spans[SL_LEVELS][2] = {{stairs->strip.low, stairs->strip.high},
                                                 {stairs->row.low, stairs->row.high},
                                                 {stairs->cell_low, stairs->cell_high},
                                                 {stairs->top - shape->size[across], stairs->top}};
        for (int level = closed; level < SL_LEVELS; level++) {
            sl_axis_t axis = level % 2 ? across : along;
            parts[level + 1] = sl_rect_slice(&parts[level], axis, spans[level][0], spans[level][1]);
            if (sl_rules_are_strict(&problem->rules))
                sl_layout_add_cuts(layout, &parts[level], &parts[level + 1], axis);
        }
        sl_layout_add(layout, shape, parts[SL_LEVELS].low);
        closed = beam->nodes[node].step.move / SL_SLIDES;
    }
}

void sl_staircase_search(sl_staircase_t *self, sl_beam_t *beam, sl_beam_pass_t pass,
                         const sl_staircase_goal_t *goal, sl_budget_t *budget, sl_layout_t *layout)
{
    static const sl_branching_t branching = {sizeof(state_t), start, advance, branch, inventory_changed};
    const sl_problem_t *problem = self->problem;
    set_rules(self, goal);
    set_place(self, &pass);
    for (int i = 0; i < problem->shape_count; i++)
        self->supply.credits[i] =
            (float)(sl_shape_price(&problem->shapes[i], goal->prices) / goal->full_board);
    sl_supply_start(&self->supply, goal->stage.axis);
    sl_budget_spend(budget, 20 * (int64_t)problem->shape_count + 60 * (int64_t)problem->defect_count);
    pass.branching = &branching;
    pass.scheme = self;
    pass.most_pieces = problem->capacity;
    layout->feed = goal->feed;
    if (sl_beam_run(beam, &pass, budget))
        lay(self, beam, layout);
}

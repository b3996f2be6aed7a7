#include "core/search/beam/corner.h"

#include <stdlib.h>

#include "core/base/array.h"
#include "core/search/beam/panel.h"

enum { NONE = -1 };

/* A move's lowest bit is the axis of its first cut. With a block, the next two say on which axes it lies at
 * the panel's high side. With none, the next says on which side of a defect the cut lies, and the rest is the
 * defect's number. */
enum { DISCARD = -1 };

typedef struct {
    sl_empty_panel_t panels[2]; /* that its step has left: past the first cut, and beside the block */
    int below[2];               /* the place of the panel under each in the stack */
    int top;                    /* a place is twice a node plus one of its panels, or NONE */
    float score;                /* the prices of its pieces, and the estimates of its panels */
    float bonus;                /* the tolls of its pieces */
    float used;
    uint64_t front;
} state_t;

typedef struct {
    sl_length_t size[2];
    float area;
    int block;
    int piece;       /* or NONE for a block of several */
    int position[2]; /* of its sizes in the table */
    float price, bonus;
} entry_t;

struct sl_corner {
    const sl_problem_t *problem;
    const sl_blocks_t *blocks;
    const sl_table_t *table;
    double scale;     /* of its scores to prices */
    entry_t *entries; /* narrowest first */
    int *entry_of;    /* each block */
    int entry_count;
    sl_stage_table_t stage_table;
    signed char (*block_cuts)[SL_NUMBERED_STAGES + 1]; /* by sl_block_cuts, where the rules limit strips */
    sl_region_t region;
    float per_area;
    float bonus_from, bonus_to;
};

static int by_width(const void *left, const void *right)
{
    const entry_t *a = left, *b = right;
    return a->size[SL_X] != b->size[SL_X] ? SL_COMPARE(a->size[SL_X], b->size[SL_X]) : a->block - b->block;
}

bool sl_corner_applies(const sl_problem_t *problem)
{
    return sl_rules_can_find_cuts(&problem->rules) &&
           problem->defect_count <= SL_MIN(problem->tuning->most_corner_defects, SL_MAX_PANEL_DEFECTS);
}

sl_corner_t *sl_corner_new(const sl_problem_t *problem, const sl_blocks_t *blocks,
                           const sl_table_set_t *tables)
{
    sl_corner_t *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    *self = (sl_corner_t){problem,
                          blocks,
                          tables->by_grade[0].table,
                          tables->scale,
                          sl_array_new(blocks->count, sizeof *self->entries),
                          sl_array_new(blocks->count, sizeof(int)),
                          .stage_table = sl_stage_table_of(&problem->rules),
                          .block_cuts = sl_array_new(blocks->count, sizeof *self->block_cuts)};
    if (!self->entries || !self->entry_of || !self->block_cuts) {
        sl_corner_destroy(&self);
        return NULL;
    }
    for (size_t i = 0; i < blocks->count; i++) {
        const sl_block_t *block = &blocks->items[i];
        if (block->size[SL_X] > problem->board.high[SL_X] || block->size[SL_Y] > problem->board.high[SL_Y])
            continue;
        for (int stage = 1; problem->rules.limits_strips && stage <= SL_NUMBERED_STAGES; stage++)
            self->block_cuts[i][stage] = (signed char)sl_block_cuts(blocks, block, &self->stage_table, stage);
        self->entries[self->entry_count++] =
            (entry_t){{block->size[SL_X], block->size[SL_Y]},
                      (float)block->size[SL_X] * (float)block->size[SL_Y],
                      (int)i,
                      block->part_count == 1 ? sl_block_parts(blocks, block)->shape->piece : NONE,
                      .position = {sl_sums_floor(&self->table->sums[SL_X], block->size[SL_X]),
                                   sl_sums_floor(&self->table->sums[SL_Y], block->size[SL_Y])}};
    }
    qsort(self->entries, (size_t)self->entry_count, sizeof *self->entries, by_width);
    for (int i = 0; i < self->entry_count; i++)
        self->entry_of[self->entries[i].block] = i;
    return self;
}

void sl_corner_set_prices(sl_corner_t *self, const double *prices, double bonus_from)
{
    for (entry_t *entry = self->entries; entry < self->entries + self->entry_count; entry++) {
        const sl_block_t *block = &self->blocks->items[entry->block];
        double price = sl_block_price(self->blocks, block, prices);
        entry->price = (float)(price * self->scale);
        entry->bonus = (float)(((double)block->worth - price) * self->scale);
    }
    self->bonus_from = (float)bonus_from;
    self->bonus_to = (float)self->problem->tuning->bonus_to;
}

void sl_corner_destroy(sl_corner_t **self)
{
    if (!*self)
        return;
    free((*self)->entries);
    free((*self)->entry_of);
    free((*self)->block_cuts);
    free(*self);
    *self = NULL;
}

static const state_t *state_of(const sl_beam_t *beam, int node)
{
    return sl_beam_state(beam, node);
}

static const sl_empty_panel_t *top_of(const sl_beam_t *beam, const state_t *state)
{
    return &state_of(beam, state->top / 2)->panels[state->top % 2];
}

static float share_of(const sl_corner_t *self, const sl_empty_panel_t *panel)
{
    return (float)sl_rect_area(&panel->rect) * self->per_area;
}

static sl_rect_t place_block(const sl_rect_t *panel, const sl_length_t size[2], int move)
{
    sl_rect_t rect;
    for (int axis = 0; axis < 2; axis++) {
        rect.low[axis] = move >> (1 + axis) & 1 ? panel->high[axis] - size[axis] : panel->low[axis];
        rect.high[axis] = rect.low[axis] + size[axis];
    }
    return rect;
}

/* What is left of `whole` beside `part`, which lies at one of its ends, and the cut between them. */
static sl_rect_t rest_of(const sl_rect_t *whole, const sl_rect_t *part, sl_axis_t axis, sl_length_t *cut)
{
    bool is_low = part->low[axis] == whole->low[axis];
    *cut = is_low ? part->high[axis] : part->low[axis];
    return sl_rect_slice(whole, axis, is_low ? *cut : whole->low[axis], is_low ? whole->high[axis] : *cut);
}

static bool is_spoilt(const sl_corner_t *self, const sl_block_t *block, const sl_rect_t *rect,
                      uint32_t defects)
{
    sl_classes_t allows = block->part_count == 1 ? sl_block_parts(self->blocks, block)->shape->allows : 0;
    for (defects = sl_defects_among(self->problem, defects, rect); defects != 0; defects &= defects - 1)
        if (sl_defect_spoils(&self->problem->defects[__builtin_ctz(defects)], allows))
            return true;
    return false;
}

static sl_length_t plain_cut(const sl_corner_t *self, int move)
{
    return sl_cut_beside(self->problem, &self->problem->defects[move >> 2], (sl_axis_t)(move & 1), move & 2);
}

static bool cut_panel(const sl_corner_t *self, sl_origin_t *origin, const sl_rect_t *rect, sl_axis_t axis)
{
    return sl_origin_cut(origin, &self->stage_table,
                         (sl_length_t[]){sl_rect_size(rect, SL_X), sl_rect_size(rect, SL_Y)}, axis);
}

/* Whether the part that a cut on the axis leaves of a panel could be waste. Notes if a strip follows it. */
static bool may_leave(const sl_rules_t *rules, const sl_rect_t *panel, const sl_rect_t *part, sl_axis_t axis,
                      sl_origin_t *origin)
{
    sl_length_t size = sl_rect_size(part, axis);
    if (size == 0)
        return true;
    origin->is_followed[axis] |= part->high[axis] < panel->high[axis];
    origin->is_followed[sl_other(axis)] = false;
    return sl_rules_allow_waste(rules, origin->is_followed[axis] ? SL_BEFORE_STRIP : SL_AT_END, axis, size);
}

static bool keeps_gaps(const sl_rules_t *rules, const sl_rect_t *panel, sl_beam_step_t step,
                       const sl_rect_t parts[2], sl_origin_t origins[2])
{
    sl_axis_t axis = (sl_axis_t)(step.move & 1), second = step.block == SL_NO_BLOCK ? axis : sl_other(axis);
    if (sl_rect_size(&parts[0], axis) > 0)
        origins[1].is_followed[second] = false;
    return may_leave(rules, panel, &parts[0], axis, &origins[0]) &&
           may_leave(rules, panel, &parts[1], second, &origins[1]);
}

/* Whether the step that leaves these parts keeps to the limits on strips. Sets their origins. */
static bool keeps_limits(const sl_corner_t *self, const sl_empty_panel_t *panel, sl_beam_step_t step,
                         const sl_rect_t parts[2], sl_origin_t origins[2])
{
    sl_axis_t axis = (sl_axis_t)(step.move & 1), second = step.block == SL_NO_BLOCK ? axis : sl_other(axis);
    const sl_length_t sizes[2] = {sl_rect_size(&parts[0], axis), sl_rect_size(&parts[1], second)};
    if (sizes[0] > 0 && !cut_panel(self, &origins[0], &panel->rect, axis))
        return false;
    origins[1] = origins[0];
    if (step.block == SL_NO_BLOCK) {
        int left = origins[0].cuts_left;
        origins[1].cuts_left = (int)(left * ((double)sizes[1] / (double)(sizes[0] + sizes[1])));
        origins[0].cuts_left = left - origins[1].cuts_left;
        return true;
    }
    sl_rect_t strip = sl_rect_slice(&panel->rect, axis, parts[1].low[axis], parts[1].high[axis]);
    if (sizes[1] > 0 && !cut_panel(self, &origins[1], &strip, second))
        return false;
    sl_origin_t *beside = &origins[sizes[1] > 0];
    int cuts = (int)self->block_cuts[step.block][beside->stage];
    return cuts >= 0 && (beside->cuts_left -= cuts) >= 0;
}

/* Returns false if a defect or a rule is in the step's way. */
static bool divide(const sl_corner_t *self, const sl_empty_panel_t *panel, sl_beam_step_t step,
                   sl_empty_panel_t halves[2])
{
    const sl_problem_t *problem = self->problem;
    sl_axis_t axis = (sl_axis_t)(step.move & 1), across = sl_other(axis);
    sl_stage_t stages[2];
    sl_stages_of_cuts(panel->stage, axis, stages);
    sl_rect_t parts[2] = {panel->rect, panel->rect};
    sl_length_t cut, trim;
    if (step.block == SL_NO_BLOCK) {
        cut = parts[0].low[axis] = parts[1].high[axis] = plain_cut(self, step.move);
        stages[1] = stages[0];
        if (cut <= panel->rect.low[axis] || cut >= panel->rect.high[axis])
            return false;
    } else {
        const sl_block_t *block = &self->blocks->items[step.block];
        sl_rect_t rect = place_block(&panel->rect, block->size, step.move);
        sl_rect_t strip = sl_rect_slice(&panel->rect, axis, rect.low[axis], rect.high[axis]);
        parts[0] = rest_of(&panel->rect, &rect, axis, &cut);
        parts[1] = rest_of(&strip, &rect, across, &trim);
        if (panel->defects &&
            (is_spoilt(self, block, &rect, panel->defects) ||
             !sl_may_cut_at(problem, &strip, sl_defects_among(problem, panel->defects, &strip), across,
                            trim)))
            return false;
    }
    if (panel->defects && !sl_may_cut_at(problem, &panel->rect, panel->defects, axis, cut))
        return false;
    sl_origin_t origins[2] = {panel->origin, panel->origin};
    if ((problem->rules.limits_strips && !keeps_limits(self, panel, step, parts, origins)) ||
        (problem->rules.limits_gaps && !keeps_gaps(&problem->rules, &panel->rect, step, parts, origins)))
        return false;
    for (int i = 0; i < 2; i++) {
        halves[i] =
            sl_empty_panel(&(sl_estimator_t){problem, self->table}, &parts[i], stages[i], panel->defects);
        halves[i].origin = origins[i];
        if (origins[i].cuts_left == 0 && sl_stage_is_last(stages[i]))
            halves[i].estimate = 0; /* only a piece of just its size would do, and blocks see to that */
    }
    return true;
}

static void start(void *scheme, sl_beam_t *beam, void *out)
{
    (void)beam;
    const sl_corner_t *self = scheme;
    uint32_t all = (uint32_t)((UINT64_C(1) << self->problem->defect_count) - 1);
    sl_empty_panel_t panel = sl_empty_panel(&(sl_estimator_t){self->problem, self->table}, &self->region.rect,
                                            self->region.stage, all);
    panel.origin = sl_origin_of_board(&self->stage_table);
    *(state_t *)out =
        (state_t){{panel}, {NONE}, .top = 0, .score = panel.estimate, .front = sl_empty_panel_hash(&panel)};
}

/* The smaller panel goes on top, so that a strip is finished before the rest of the board is begun. */
static void advance(void *scheme, sl_beam_t *beam, const void *from, sl_beam_step_t step, void *out)
{
    const sl_corner_t *self = scheme;
    const state_t *parent = from;
    state_t *state = out;
    const sl_empty_panel_t *panel = top_of(beam, parent);
    state->top = state_of(beam, parent->top / 2)->below[parent->top % 2];
    state->score = parent->score - panel->estimate;
    state->bonus = parent->bonus;
    state->used = parent->used + share_of(self, panel);
    state->front = parent->front - sl_empty_panel_hash(panel);
    if (step.move == DISCARD)
        return;
    if (step.block != SL_NO_BLOCK) {
        state->score += self->entries[self->entry_of[step.block]].price;
        state->bonus += self->entries[self->entry_of[step.block]].bonus;
    }
    divide(self, panel, step, state->panels);
    beam->budget->work += panel->defects ? 150 : 50;
    int node = (int)(state - state_of(beam, 0));
    int larger = share_of(self, &state->panels[1]) > share_of(self, &state->panels[0]);
    for (int turn = 0; turn < 2; turn++) {
        int place = larger ^ turn;
        const sl_empty_panel_t *half = &state->panels[place];
        if (half->estimate <= 0)
            continue;
        state->below[place] = state->top;
        state->top = 2 * node + place;
        state->score += half->estimate;
        state->used -= share_of(self, half);
        state->front += sl_empty_panel_hash(half);
    }
}

/* Early on, any node may yet take the pieces with tolls. Towards the end, only those that have them get their
 * worth. */
static float bonus_weight(const sl_corner_t *self, const sl_beam_t *beam, int bucket)
{
    return self->bonus_from + (self->bonus_to - self->bonus_from) * (float)bucket / (float)beam->bucket_count;
}

static bool stages_suffice(const sl_block_t *block, const sl_empty_panel_t *panel, sl_axis_t axis)
{
    if (!sl_stage_is_limited(panel->stage))
        return true;
    sl_stage_t stages[2];
    bool is_trimmed = block->size[sl_other(axis)] < sl_rect_size(&panel->rect, sl_other(axis));
    return sl_stages_of_cuts(panel->stage, axis, stages) > is_trimmed &&
           block->stages[stages[is_trimmed].axis] <= sl_stage_layer(stages[is_trimmed]);
}

/* `base` is the child's score without its two new panels. */
static void offer(const sl_corner_t *self, sl_beam_t *beam, const state_t *state, sl_beam_step_t step,
                  int bucket, float base)
{
    const sl_empty_panel_t *panel = top_of(beam, state);
    sl_empty_panel_t halves[2];
    beam->budget->work += 20;
    if (!divide(self, panel, step, halves))
        return;
    beam->budget->work +=
        20 + 60 * (__builtin_popcount(halves[0].defects) + __builtin_popcount(halves[1].defects));
    float score = base + halves[0].estimate + halves[1].estimate;
    if (score > beam->thresholds[bucket])
        sl_beam_offer(beam, bucket, score, step,
                      state->front - sl_empty_panel_hash(panel) + sl_empty_panel_hash(&halves[0]) +
                          sl_empty_panel_hash(&halves[1]));
}

/* On clear wood one corner is as good as another. */
static void offer_block(const sl_corner_t *self, sl_beam_t *beam, const state_t *state, const entry_t *entry,
                        sl_axis_t axis, int bucket, float base)
{
    const sl_empty_panel_t *panel = top_of(beam, state);
    const sl_block_t *block = &self->blocks->items[entry->block];
    beam->budget->work += 10;
    if ((entry->piece == NONE && !sl_block_is_in_inventory(self->blocks, block, beam->inventory)) ||
        !stages_suffice(block, panel, axis))
        return;
    for (int corner = 0; corner < (panel->defects ? 4 : 1); corner++)
        offer(self, beam, state, (sl_beam_step_t){entry->block, corner << 1 | (int)axis}, bucket, base);
}

static inline float score_in(const sl_layer_t *layer, int x, int y)
{
    return (float)layer->scores[sl_layer_offset(layer, SL_X, x) + sl_layer_offset(layer, SL_Y, y)];
}

/* Most blocks are turned away by the table alone, with the guess that the defects will go on costing much of
 * what they do now. */
static void offer_blocks(const sl_corner_t *self, sl_beam_t *beam, const state_t *state,
                         const sl_empty_panel_t *panel)
{
    const sl_sums_t *sums = self->table->sums;
    const sl_length_t size[2] = {sl_rect_size(&panel->rect, SL_X), sl_rect_size(&panel->rect, SL_Y)};
    const sl_layer_t *layers[2][2];
    bool may_cut[2];
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        sl_stage_t stages[2];
        may_cut[axis] = sl_stages_of_cuts(panel->stage, axis, stages) > 0;
        layers[axis][0] = sl_table_layer(self->table, stages[0]);
        layers[axis][1] = sl_table_layer(self->table, stages[1]);
    }
    int x = sl_sums_floor(&sums[SL_X], size[SL_X]), y = sl_sums_floor(&sums[SL_Y], size[SL_Y]);
    float score = state->score - panel->estimate;
    float loss = (float)sl_table_score(self->table, panel->stage, &panel->rect) - panel->estimate;
    float hurdle = loss * (float)self->problem->tuning->lasting_loss;
    const entry_t *entry = self->entries, *end = entry + self->entry_count;
    int fitting = 0;
    for (; entry < end && entry->size[SL_X] <= size[SL_X]; entry++) {
        if (entry->size[SL_Y] > size[SL_Y] || (entry->piece != NONE && beam->inventory[entry->piece] <= 0))
            continue;
        fitting++;
        int bucket = sl_beam_bucket(beam, state->used + entry->area * self->per_area);
        float base = score + entry->price + (state->bonus + entry->bonus) * bonus_weight(self, beam, bucket);
        float need = beam->thresholds[bucket] - base + hurdle;
        int rest_x = sl_sums_floor(&sums[SL_X], size[SL_X] - entry->size[SL_X]);
        int rest_y = sl_sums_floor(&sums[SL_Y], size[SL_Y] - entry->size[SL_Y]);
        if (may_cut[SL_X] &&
            score_in(layers[SL_X][0], rest_x, y) + score_in(layers[SL_X][1], entry->position[SL_X], rest_y) >
                need)
            offer_block(self, beam, state, entry, SL_X, bucket, base);
        if (may_cut[SL_Y] &&
            score_in(layers[SL_Y][0], x, rest_y) + score_in(layers[SL_Y][1], rest_x, entry->position[SL_Y]) >
                need)
            offer_block(self, beam, state, entry, SL_Y, bucket, base);
    }
    beam->budget->work += 2 * (entry - self->entries) + 12 * fitting;
}

static void branch(void *scheme, sl_beam_t *beam, const void *from)
{
    const sl_corner_t *self = scheme;
    const state_t *state = from;
    if (state->top == NONE)
        return;
    const sl_empty_panel_t *panel = top_of(beam, state);
    offer_blocks(self, beam, state, panel);

    float score = state->score - panel->estimate;
    int bucket = sl_beam_bucket(beam, state->used);
    for (uint32_t rest = bucket > beam->bucket ? panel->defects : 0; rest != 0; rest &= rest - 1)
        for (int way = 0; way < 4; way++)
            if (sl_stage_may_cut(panel->stage, (sl_axis_t)(way & 1)))
                offer(self, beam, state, (sl_beam_step_t){SL_NO_BLOCK, __builtin_ctz(rest) << 2 | way},
                      bucket, score + state->bonus * bonus_weight(self, beam, bucket));

    bucket = sl_beam_bucket(beam, state->used + share_of(self, panel));
    score += state->bonus * bonus_weight(self, beam, bucket);
    if (state_of(beam, state->top / 2)->below[state->top % 2] != NONE && score > beam->thresholds[bucket])
        sl_beam_offer(beam, bucket, score, (sl_beam_step_t){SL_NO_BLOCK, DISCARD},
                      state->front - sl_empty_panel_hash(panel));
}

static void lay_step(const sl_corner_t *self, const sl_rect_t *panel, sl_beam_step_t step,
                     sl_layout_t *layout)
{
    sl_axis_t axis = (sl_axis_t)(step.move & 1);
    bool gives_cuts = sl_rules_are_strict(&self->problem->rules);
    if (step.block == SL_NO_BLOCK) {
        if (gives_cuts && step.move != DISCARD) {
            sl_rect_t low = sl_rect_slice(panel, axis, panel->low[axis], plain_cut(self, step.move));
            sl_layout_add_cuts(layout, panel, &low, axis);
        }
        return;
    }
    const sl_block_t *block = &self->blocks->items[step.block];
    sl_rect_t rect = place_block(panel, block->size, step.move);
    sl_block_lay(self->blocks, block, rect.low, layout);
    if (gives_cuts) {
        sl_rect_t strip = sl_rect_slice(panel, axis, rect.low[axis], rect.high[axis]);
        sl_layout_add_cuts(layout, panel, &strip, axis);
        sl_layout_add_cuts(layout, &strip, &rect, sl_other(axis));
        sl_block_add_cuts(self->blocks, block, &rect, layout);
    }
}

void sl_corner_search(sl_corner_t *self, sl_beam_t *beam, sl_beam_pass_t pass, const sl_region_t *region,
                      sl_budget_t *budget, sl_layout_t *layout)
{
    static const sl_branching_t branching = {sizeof(state_t), start, advance, branch, NULL};
    self->region = *region;
    self->per_area = (float)(1 / sl_rect_area(&region->rect));
    pass.branching = &branching;
    pass.scheme = self;
    pass.most_pieces = self->problem->capacity;
    if (!sl_beam_run(beam, &pass, budget))
        return;
    for (const sl_beam_node_t *node = &beam->nodes[beam->best]; node->depth > 0;
         node = &beam->nodes[node->parent])
        lay_step(self, &top_of(beam, state_of(beam, node->parent))->rect, node->step, layout);
}

#include "core/search/ranks.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"
#include "core/model/amount.h"

/* The last takes all the ranks that remain, which bounds the work that no clock stops. */
enum { MAX_ROUNDS = 16 };

typedef struct {
    sl_incumbent_t *best;
    const sl_problem_t *problem;
    sl_piece_t
        *pieces; /* all the job's, so that the rules stay the same, with the round's quantities and values */
    size_t first, end; /* of those that are new in it */
    double *gains;     /* room for a figure for each piece */
} rounds_t;

bool sl_has_ranks(const sl_problem_t *problem)
{
    const sl_piece_t *pieces = problem->job->pieces;
    return problem->shape_count > 0 && pieces[problem->shapes[0].piece].rank !=
                                           pieces[problem->shapes[problem->shape_count - 1].piece].rank;
}

static double area_of(const sl_piece_t *piece)
{
    return (double)piece->size[SL_X] * (double)piece->size[SL_Y];
}

static double spare_area(const rounds_t *self)
{
    double spare = sl_rect_area(&self->problem->board) * (1 + 1e-9);
    for (size_t i = 0; i < self->best->layout.count; i++)
        spare -= sl_rect_area(&self->best->layout.items[i].rect);
    return spare;
}

static bool has_a_chance(const rounds_t *self)
{
    const sl_problem_t *problem = self->problem;
    const double spare = spare_area(self);
    for (const sl_shape_t *shape = problem->shapes; shape < problem->shapes + problem->shape_count; shape++)
        if ((size_t)shape->piece >= self->first && (size_t)shape->piece < self->end &&
            sl_shape_fits(shape, &problem->board) && sl_shape_area(shape) <= spare)
            return true;
    return false;
}

/* Drops those that cannot join the held ones, unless they hold up a stack. Returns the most that a board of
 * the others could be worth. */
static double admit_new_pieces(const rounds_t *self)
{
    const double spare = spare_area(self);
    double density = 0;
    for (sl_piece_t *piece = self->pieces + self->first; piece < self->pieces + self->end; piece++) {
        if (area_of(piece) > spare && !piece->stack)
            piece->quantity = 0;
        if (piece->quantity > 0)
            density = fmax(density, piece->value / area_of(piece));
    }
    return density * sl_rect_area(&self->problem->board);
}

/* A variable piece is narrowed to the sizes that it has, or it could grow over another that is held. */
static void hold(sl_piece_t *piece, const sl_spot_t *spot, const sl_rules_t *rules)
{
    if (sl_amount_is_total(piece)) {
        const sl_axis_t side = sl_amount_side(piece), axis = spot->shape->rotated ? sl_other(side) : side;
        const sl_length_t size = sl_rect_size(&spot->rect, axis) - rules->kerf[axis];
        piece->size[side] = piece->quantity == 0 ? size : SL_MIN(piece->size[side], size);
        piece->max_size[side] = piece->quantity == 0 ? size : SL_MAX(piece->max_size[side], size);
    }
    piece->quantity++;
}

/* The least of the held pieces outweighs a board of new ones. Returns whether all that were wanted are held.
 */
static bool price_round(const rounds_t *self)
{
    const sl_job_t *job = self->problem->job;
    const sl_layout_t *held = &self->best->layout;
    for (size_t i = 0; i < job->piece_count; i++) {
        self->pieces[i] = job->pieces[i];
        if (i < self->first || i >= self->end)
            self->pieces[i].quantity = 0;
    }
    double least = INFINITY;
    for (size_t i = 0; i < held->count; i++) {
        sl_piece_t *piece = &self->pieces[held->items[i].shape->piece];
        hold(piece, &held->items[i], &self->problem->rules);
        least = fmin(least, area_of(piece));
    }
    const double new_board = admit_new_pieces(self);
    bool holds_all = true;
    for (size_t i = 0; i < self->first; i++) {
        sl_piece_t *piece = &self->pieces[i];
        piece->value = ceil(new_board * area_of(piece) / least) + 1;
        if (piece->quantity == job->pieces[i].quantity || !sl_piece_is_wanted(&job->pieces[i]))
            continue;
        holds_all = false;
        sl_end_stack(piece->stack, self->pieces + self->first, self->end - self->first);
    }
    return holds_all;
}

/* The largest of the problem's shapes that the spot is a copy of, or NULL. */
static const sl_shape_t *shape_for(const sl_problem_t *problem, const sl_spot_t *spot)
{
    const sl_shape_t *like = spot->shape, *found = NULL;
    int low = 0;
    for (int high = problem->shape_count; low < high;) {
        const int middle = (low + high) / 2;
        if (problem->shapes[middle].piece < like->piece)
            low = middle + 1;
        else
            high = middle;
    }
    for (int i = low; i < problem->shape_count && problem->shapes[i].piece == like->piece; i++) {
        const sl_shape_t *shape = &problem->shapes[i];
        if (shape->rotated == like->rotated && shape->good_face == like->good_face &&
            sl_shape_fits(shape, &spot->rect))
            found = shape;
    }
    return found;
}

/* Returns false, with nothing changed, if the layout has no counterpart in the other problem. */
static bool hand_over(const sl_incumbent_t *from, sl_incumbent_t *to)
{
    sl_layout_t layout = {0};
    sl_layout_copy(&layout, &from->layout);
    bool is_whole = layout.count == from->layout.count;
    for (size_t i = 0; is_whole && i < layout.count; i++)
        is_whole = (layout.items[i].shape = shape_for(to->problem, &layout.items[i]));
    if (is_whole) {
        sl_layout_copy(&to->layout, &layout); /* which adds up the new shapes' worth */
        to->worth = to->layout.worth;
        to->first_axis = from->first_axis;
        to->found_by = from->found_by;
        to->reserve = SL_MAX(to->reserve, from->reserve);
    }
    sl_layout_free(&layout);
    return is_whole;
}

static void add_areas(const sl_layout_t *layout, double sign, const sl_rules_t *rules, double *areas)
{
    for (const sl_spot_t *spot = layout->items; spot && spot < layout->items + layout->count; spot++)
        areas[spot->shape->piece] += sign * (double)(sl_rect_size(&spot->rect, SL_X) - rules->kerf[SL_X]) *
                                     (double)(sl_rect_size(&spot->rect, SL_Y) - rules->kerf[SL_Y]);
}

/* Prices see to this, unless a variable piece is held in several sizes. */
static bool keeps_held_pieces(const rounds_t *self, const sl_layout_t *layout)
{
    memset(self->gains, 0, self->end * sizeof *self->gains);
    add_areas(layout, 1 + 1e-9, &self->problem->rules, self->gains);
    add_areas(&self->best->layout, -1, &self->problem->rules, self->gains);
    for (size_t i = 0; i < self->first; i++)
        if (self->gains[i] < 0)
            return false;
    return true;
}

static int play(const rounds_t *self, sl_round_fn *search, const void *context, bool has_room,
                sl_budget_t *budget)
{
    sl_job_t job = *self->problem->job;
    job.pieces = self->pieces;
    sl_problem_t *problem;
    int result = sl_problem_new(&job, &problem);
    if (result < 0)
        return result;
    problem->tuning = self->problem->tuning;
    sl_incumbent_t round;
    sl_incumbent_init(&round, problem, self->best->delivery_ns_per_piece);
    if (hand_over(self->best, &round) && (result = search(context, &round, has_room, budget)) == 0 &&
        keeps_held_pieces(self, &round.layout))
        hand_over(&round, self->best);
    sl_incumbent_free(&round);
    sl_problem_destroy(&problem);
    return result;
}

static size_t end_of_rank(const sl_job_t *job, size_t first)
{
    size_t end = first;
    while (end < job->piece_count && job->pieces[end].rank == job->pieces[first].rank)
        end++;
    return end;
}

int sl_search_by_rank(sl_incumbent_t *incumbent, sl_round_fn *search, const void *context,
                      sl_budget_t *budget)
{
    const sl_job_t *job = incumbent->problem->job;
    const sl_tuning_t *tuning = incumbent->problem->tuning;
    rounds_t self = {incumbent, incumbent->problem,
                     .pieces = sl_array_new(job->piece_count, sizeof *self.pieces),
                     .gains = sl_array_new(job->piece_count, sizeof *self.gains)};
    const double little_time = (double)sl_budget_left(budget) * tuning->last_rank_share;
    sl_layout_clear(&incumbent->layout);
    incumbent->worth = 0;
    int result = self.pieces && self.gains ? 0 : -ENOMEM;
    for (int rounds = 1; result == 0 && self.end < job->piece_count; self.first = self.end) {
        self.end = rounds < MAX_ROUNDS ? end_of_rank(job, self.first) : job->piece_count;
        if (!has_a_chance(&self))
            continue;
        const bool has_room = price_round(&self) || incumbent->layout.count == 0;
        if (!has_room && sl_budget_left(budget) == 0)
            break;
        if (!has_room && (double)sl_budget_left(budget) < little_time) {
            self.end = job->piece_count;
            price_round(&self);
        }
        const sl_cap_t outer = sl_budget_narrow(budget, self.end < job->piece_count ? tuning->rank_share : 1);
        result = play(&self, search, context, has_room, budget);
        sl_budget_widen(budget, outer);
        rounds++;
    }
    free(self.pieces);
    free(self.gains);
    return result;
}

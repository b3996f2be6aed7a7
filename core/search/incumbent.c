#include "core/search/incumbent.h"

#include "core/cuts/finish.h"
#include "core/model/bound.h"

void sl_incumbent_init(sl_incumbent_t *self, const sl_problem_t *problem, int64_t delivery_ns_per_piece)
{
    *self = (sl_incumbent_t){
        .problem = problem,
        .delivery_ns_per_piece = delivery_ns_per_piece,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .first_axis = problem->rules.clear.starts[0].axis,
        .bound = sl_bound_by_area(problem),
        .reserve = sl_finish_time(problem, 0),
    };
}

void sl_incumbent_free(sl_incumbent_t *self)
{
    sl_layout_free(&self->layout);
    pthread_mutex_destroy(&self->lock);
}

void sl_incumbent_offer(sl_incumbent_t *self, const sl_layout_t *layout, sl_axis_t first_axis,
                        sl_budget_t *budget)
{
    if (layout->worth <= self->worth)
        return;
    int64_t reserve =
        sl_finish_time(self->problem, layout->count) + self->delivery_ns_per_piece * (int64_t)layout->count;
    if (budget && reserve > self->reserve && budget->limits->deadline - reserve < sl_now())
        return;
    pthread_mutex_lock(&self->lock);
    sl_layout_t copy = {0};
    sl_layout_copy(&copy, layout);
    if (copy.worth > self->worth) {
        sl_layout_swap(&self->layout, &copy);
        self->first_axis = first_axis;
        self->found_by = budget ? budget->step : SL_STEP_FALLBACK;
        self->worth = self->layout.worth;
        self->reserve = self->enough ? self->reserve : reserve;
    }
    pthread_mutex_unlock(&self->lock);
    sl_layout_free(&copy);
}

bool sl_incumbent_submit(sl_incumbent_t *self, sl_layout_t *layout, sl_axis_t first_axis, sl_budget_t *budget)
{
    const sl_rules_t *rules = &self->problem->rules;
    if (sl_rules_need_sequencing(rules) || self->problem->has_variable_pieces) {
        if (budget)
            sl_budget_spend(budget, (sl_rules_are_strict(rules) ? 1200 : 300) * (int64_t)layout->count);
        if (!sl_can_finish(self->problem, layout))
            return false;
    }
    sl_incumbent_offer(self, layout, first_axis, budget);
    return true;
}

void sl_incumbent_copy(sl_incumbent_t *self, sl_layout_t *layout, sl_axis_t *first_axis)
{
    pthread_mutex_lock(&self->lock);
    sl_layout_copy(layout, &self->layout);
    layout->cuts.count = 0;
    *first_axis = self->first_axis;
    pthread_mutex_unlock(&self->lock);
}

sl_length_t sl_incumbent_feed(sl_incumbent_t *self)
{
    pthread_mutex_lock(&self->lock);
    sl_length_t feed = self->layout.feed;
    pthread_mutex_unlock(&self->lock);
    return feed;
}

void sl_incumbent_tighten(sl_incumbent_t *self, sl_worth_t bound)
{
    pthread_mutex_lock(&self->lock);
    if (bound < self->bound)
        self->bound = bound;
    pthread_mutex_unlock(&self->lock);
}

bool sl_incumbent_is_open(const sl_incumbent_t *self, sl_budget_t *budget)
{
    budget->reserve = self->reserve;
    return self->worth < self->bound && self->enough <= self->bound && sl_budget_look(budget);
}

#include "core/search/beam/feeds.h"

typedef struct {
    sl_length_t *items;
    int count;
    sl_length_t blades[SL_MAX_POCKETS + 1];
    int blade_count;
    sl_length_t width; /* of the board */
    int tries;
} feeds_t;

/* Those that put some blade there. */
static void add_feeds(feeds_t *self, sl_length_t at)
{
    for (int blade = 0; at >= 0 && at <= self->width && blade < self->blade_count; blade++) {
        sl_length_t feed = at - self->blades[blade];
        bool is_useful = feed < self->width && feed + self->blades[self->blade_count - 1] > 0;
        if (!is_useful || self->count == SL_MAX_FEEDS || self->tries++ > 4 * SL_MAX_FEEDS)
            continue;
        int known = 0;
        while (known < self->count && self->items[known] != feed)
            known++;
        self->items[known] = feed;
        self->count += known == self->count;
    }
}

/* A pocket that overhangs an edge makes a narrower strip than its own. */
int sl_feeds_list(const sl_problem_t *problem, sl_length_t feeds[SL_MAX_FEEDS])
{
    feeds_t self = {.width = problem->board.high[SL_Y]};
    self.items = feeds;
    self.blade_count = sl_rules_blades(&problem->rules, self.blades);
    add_feeds(&self, 0);
    add_feeds(&self, self.width);
    for (int i = 0; i < problem->shape_count; i++) {
        sl_length_t width = problem->shapes[i].size[SL_Y];
        if (i > 0 && width == problem->shapes[i - 1].size[SL_Y])
            continue;
        add_feeds(&self, width);
        add_feeds(&self, self.width - width);
    }
    for (int i = 0; i < problem->defect_count; i++) {
        add_feeds(&self, sl_cut_above(problem, &problem->defects[i], SL_Y));
        add_feeds(&self, sl_cut_below(problem, &problem->defects[i], SL_Y));
    }
    return self.count;
}

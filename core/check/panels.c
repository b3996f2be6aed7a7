/* The panels that lie on the saw's table, and the defects in each. */
#include <stdlib.h>
#include <string.h>

#include "core/base/random.h"
#include "core/check/checker.h"

static sl_sawn_t **bucket_of(const sl_checker_t *self, const sl_rect_t *rect)
{
    uint64_t hash = sl_mix(sl_mix((uint64_t)rect->low[SL_X]) ^ (uint64_t)rect->low[SL_Y]);
    return &self->on_table[hash % self->bucket_count];
}

static sl_sawn_t *put_on_table(sl_checker_t *self, const sl_rect_t *rect, sl_sawn_t *parent,
                               size_t most_defects)
{
    sl_sawn_t *panel = &self->panels[self->panel_count++];
    sl_sawn_t **bucket = bucket_of(self, rect);
    *panel = (sl_sawn_t){.rect = *rect, .parent = parent, .next_in_bucket = *bucket};
    *bucket = panel;
    if (most_defects > 0) {
        panel->defects = malloc(most_defects * sizeof(const sl_defect_t *));
        self->out_of_memory |= !panel->defects;
    }
    return panel;
}

sl_sawn_t *sl_checker_take(sl_checker_t *self, const sl_rect_t *rect)
{
    for (sl_sawn_t **link = bucket_of(self, rect); *link; link = &(*link)->next_in_bucket) {
        sl_sawn_t *panel = *link;
        if (memcmp(&panel->rect, rect, sizeof *rect) == 0) {
            *link = panel->next_in_bucket;
            return panel;
        }
    }
    return NULL;
}

void sl_checker_lay_board(sl_checker_t *self)
{
    const sl_job_t *job = self->job;
    sl_rect_t whole = {{0, 0}, {job->board[SL_X], job->board[SL_Y]}};
    sl_sawn_t *board = put_on_table(self, &whole, NULL, job->defect_count);
    for (size_t i = 0; board->defects && i < job->defect_count; i++)
        if (sl_checker_hits(self, &job->defects[i], &whole))
            board->defects[board->defect_count++] = &job->defects[i];
}

sl_sawn_t *sl_checker_lay_part(sl_checker_t *self, sl_sawn_t *parent, sl_length_t low, sl_length_t high)
{
    if (low >= high)
        return NULL;
    const sl_cut_t *cut = parent->cut;
    sl_rect_t rect = parent->rect;
    rect.low[cut->axis] = low;
    rect.high[cut->axis] = high;
    size_t defects = 0;
    for (size_t i = 0; i < parent->defect_count; i++)
        defects += sl_checker_hits(self, parent->defects[i], &rect);
    sl_sawn_t *part = put_on_table(self, &rect, parent, defects);
    part->stage = cut->stage;
    part->made_on = cut->axis;
    part->source = cut->stage == parent->stage ? parent->source : parent;
    for (size_t i = 0; part->defects && i < parent->defect_count; i++)
        if (sl_checker_hits(self, parent->defects[i], &rect))
            part->defects[part->defect_count++] = parent->defects[i];
    return part;
}

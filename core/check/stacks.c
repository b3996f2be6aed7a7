/* The order in which pieces leave the saw: depth first, the low part of each cut before the high. */
#include <string.h>

#include "core/check/checker.h"

static const sl_sawn_t *next_to_leave(const sl_sawn_t *panel)
{
    if (panel->parts[0] || panel->parts[1])
        return panel->parts[0] ? panel->parts[0] : panel->parts[1];
    for (; panel->parent; panel = panel->parent)
        if (panel->parent->parts[1] && panel->parent->parts[1] != panel)
            return panel->parent->parts[1];
    return NULL;
}

static const char *judge_listing(const sl_checker_t *self, const sl_plan_t *plan)
{
    const sl_cut_t *cut = plan->cuts;
    const sl_placement_t *placement = plan->placements;
    for (const sl_sawn_t *panel = self->panels; panel; panel = next_to_leave(panel)) {
        if (panel->cut && panel->cut != cut++)
            return "the cuts are not listed depth first";
        if (panel->placement && panel->placement != placement++)
            return "the pieces are not listed as they leave";
    }
    return NULL;
}

/* Whether the piece before this one in its stack has left in full. */
static bool is_due(const sl_checker_t *self, size_t piece)
{
    const sl_piece_t *pieces = self->job->pieces;
    for (size_t i = piece; i-- > 0;)
        if (pieces[i].stack && pieces[i].quantity > 0 && strcmp(pieces[i].stack, pieces[piece].stack) == 0)
            return self->copies[i] == pieces[i].quantity;
    return true;
}

const char *sl_checker_judge_stacks(const sl_checker_t *self, const sl_plan_t *plan)
{
    const sl_job_t *job = self->job;
    bool has_stacks = false;
    for (size_t i = 0; !has_stacks && i < job->piece_count; i++)
        has_stacks = job->pieces[i].stack != NULL;
    if (!has_stacks)
        return NULL;
    const char *fault = judge_listing(self, plan);
    /* The copies are counted again, now as they leave. */
    memset(self->copies, 0, job->piece_count * sizeof *self->copies);
    for (size_t i = 0; !fault && i < plan->placement_count; i++) {
        size_t piece = plan->placements[i].piece;
        if (self->copies[piece]++ == 0 && job->pieces[piece].stack && !is_due(self, piece))
            fault = "a stack is out of order";
    }
    return fault;
}

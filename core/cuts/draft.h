/* Writes a plan, in the board's real coordinates, from cuts and panels in folded ones. */
#ifndef SL_CORE_CUTS_DRAFT_H
#define SL_CORE_CUTS_DRAFT_H

#include "core/model/layout.h"
#include "core/model/plan.h"

/* Starts with a problem, an empty plan and zeros. */
typedef struct {
    const sl_problem_t *problem;
    sl_plan_t *plan;
    size_t cut_room, offcut_room, placement_room;
    bool out_of_memory;
} sl_draft_t;

void sl_draft_cut(sl_draft_t *self, const sl_rect_t *panel, sl_cut_stage_t cut, sl_length_t at);
void sl_draft_offcut(sl_draft_t *self, const sl_rect_t *rect);
void sl_draft_placement(sl_draft_t *self, const sl_spot_t *spot);

/* Writes the panel as an offcut if it is large and clear. It may reach into the trim. */
void sl_draft_if_kept(sl_draft_t *self, const sl_rect_t *panel);

/* Cuts along the trim lines that `touched` lies against, and returns what is left of the board. */
sl_rect_t sl_draft_trim(sl_draft_t *self, const sl_rect_t *touched);

sl_rect_t sl_untrimmed_board(const sl_problem_t *problem);

#endif

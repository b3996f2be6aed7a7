/* Where a board's wood goes. */
#ifndef SL_DAEMON_JOURNAL_SUMS_AREAS_H
#define SL_DAEMON_JOURNAL_SUMS_AREAS_H

#include "core/model/plan.h"
#include "daemon/journal/sums/cover.h"

/* Each point of a board belongs to the first of these that covers it. */
typedef enum {
    SL_AREA_PIECES,
    SL_AREA_OFFCUTS,
    SL_AREA_TRIM,
    SL_AREA_KERF,
    SL_AREA_DEFECTS,
    SL_AREA_WASTE,
    SL_AREAS
} sl_area_kind_t;

extern const char *const sl_area_names[SL_AREAS];

/* Splits the board of a valid plan. Of the job it reads the board, the defects, the kerf and the trim.
 * Returns 0 or -ENOMEM. */
int sl_split_board(const sl_job_t *job, const sl_plan_t *plan, sl_area_t out[SL_AREAS]);

#endif

/* What is added up for a report. */
#ifndef SL_DAEMON_JOURNAL_SUMS_FIGURES_H
#define SL_DAEMON_JOURNAL_SUMS_FIGURES_H

#include "daemon/journal/sums/areas.h"
#include "proto/codec/writer.h"

/* The journal stores them in this order, so a new one goes last. */
typedef enum {
    SL_BOARDS_PLANNED,
    SL_BOARDS_CUT,
    SL_BOARDS_REJECTED,
    SL_BOARDS_SHARED, /* that count as planned under another order */
    SL_PIECES_PLANNED,
    SL_PIECES_MADE,
    SL_PIECES_REJECTED,
    SL_PIECES_REMADE,
    SL_PLANS_FALLBACK,
    SL_PLANS_FEASIBLE,
    SL_PLANS_OPTIMAL,
    SL_PLANS_TIMED,
    SL_TIME_USED,      /* by those, in millionths of each one's limit */
    SL_MOST_TIME_USED, /* by one of them */
    SL_PIECES_SPOILT,  /* those of the rejected whose boards were cut */
    SL_FIGURES
} sl_figure_t;

typedef struct {
    sl_area_t areas[SL_AREAS]; /* of the boards that were not rejected */
    int64_t of[SL_FIGURES];
} sl_figures_t;

void sl_figures_add(sl_figures_t *self, const sl_figures_t *more);

/* The journal's form: an array with each area as square units and square millionths, and then the rest. */
void sl_figures_pack(const sl_figures_t *self, sl_writer_t *out);

/* Takes that form off the front of the bytes. What is missing is 0. */
sl_figures_t sl_figures_unpack(sl_bytes_t *rest);

#endif

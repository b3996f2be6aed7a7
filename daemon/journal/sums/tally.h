/* A tally is what one plan adds to the sums: a line for its saw, one for its material, and one for each of
 * its orders. A worker writes it, so that the journal's thread does no geometry. The journal keeps it until
 * the plan's ack. */
#ifndef SL_DAEMON_JOURNAL_SUMS_TALLY_H
#define SL_DAEMON_JOURNAL_SUMS_TALLY_H

#include "daemon/journal/sums/figures.h"
#include "proto/job/stock.h"

/* The journal stores these numbers. */
typedef enum { SL_SUM_OF_STATION, SL_SUM_OF_MATERIAL, SL_SUM_OF_ORDER } sl_sum_kind_t;

/* What a sum is of. */
typedef struct {
    sl_sum_kind_t kind;
    const char *name;     /* empty for none; a material's has its case folded */
    const char *spelling; /* of a material as it was written, or else empty */
    sl_length_t thickness;
} sl_sum_key_t;

sl_sum_key_t sl_sum_key(sl_sum_kind_t kind, const char *name); /* which may be NULL */
sl_sum_key_t sl_sum_key_of_stock(const sl_stock_t *stock);

/* About what a tally takes, for a search to keep back. The more defects, the more pieces lie near one. */
#define SL_TALLY_NS_PER_DEFECT 1000
#define SL_TALLY_NS_PER_PIECE(defect_count) (50 + SL_MIN(defect_count, 2000))

/* A piece's order is that of its listing. A lack of memory fails the writer. */
void sl_tally_write(const sl_job_t *job, const sl_plan_t *plan, const char *station, const sl_stock_t *stock,
                    sl_writer_t *out);

typedef struct {
    sl_sum_key_t key;
    sl_figures_t figures;
} sl_tally_line_t;

/* Takes a line off the front of a tally, whose bytes it borrows. Returns false if there is none. */
bool sl_tally_next(sl_bytes_t *rest, sl_tally_line_t *out);

#endif

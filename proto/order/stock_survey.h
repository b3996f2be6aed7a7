/* Which materials and thicknesses the rows that are open to a board name, where the board names none. */
#ifndef SL_PROTO_ORDER_STOCK_SURVEY_H
#define SL_PROTO_ORDER_STOCK_SURVEY_H

#include "proto/cutlist/cutlist.h"

enum { SL_MAX_SURVEYED = 8 };

typedef struct {
    sl_stock_t items[SL_MAX_SURVEYED];
    size_t count;
    bool has_more;
} sl_stock_set_t;

/* Starts with only the board set. Borrows the lists' texts. */
typedef struct {
    const sl_stock_t *board;
    sl_stock_set_t materials, thicknesses;
} sl_stock_survey_t;

void sl_stock_survey_add(sl_stock_survey_t *self, const sl_cutlist_t *list);

/* Returns 0, or -EINVAL and a refusal that lists them if the board has to say which it is. */
int sl_stock_survey_judge(const sl_stock_survey_t *self, sl_refusal_t *refusal);

#endif

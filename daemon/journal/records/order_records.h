/* The progress of orders in the journal. */
#ifndef SL_DAEMON_JOURNAL_RECORDS_ORDER_RECORDS_H
#define SL_DAEMON_JOURNAL_RECORDS_ORDER_RECORDS_H

#include "daemon/journal/records/plan_records.h"
#include "proto/job/pieces.h"
#include "proto/job/plan_decoder.h"

/* The thickness of a piece whose progress is from a journal that kept no materials or thicknesses. */
#define SL_STOCK_NOT_KEPT (-1)

/* What a piece of a cut list is known by. The side that varies in a variable part is negated in its size, so
 * that a total and a count of pieces are never mixed. */
typedef struct {
    const char *key;
    sl_length_t size[2];
    const char *material; /* case folded, or empty */
    sl_length_t thickness;
} sl_identity_t;

/* The amounts of one piece of a cut list. */
typedef struct {
    const char *cutlist;
    sl_identity_t piece;
    int64_t reserved, cut, remade;
} sl_progress_t;

/* Starts out zeroed. */
typedef struct {
    sl_progress_t *items;
    size_t count, capacity;
    msgpack_zone *zone; /* holds their texts */
} sl_progress_list_t;

void sl_progress_list_reset(sl_progress_list_t *self);

void sl_records_read_progress(sl_store_t *store, const char *cutlist, sl_progress_list_t *out);
void sl_records_forget_progress(sl_store_t *store, const char *cutlist);

/* Whether any of the list's progress has SL_STOCK_NOT_KEPT. */
bool sl_records_lacks_stocks(sl_store_t *store, const char *cutlist);

/* Gives the piece the progress of its old identity, unless it has its own. */
void sl_records_adopt_progress(sl_store_t *store, const char *cutlist, const sl_identity_t *old,
                               const sl_identity_t *piece);

/* What one plan takes of one piece. */
typedef struct {
    const char *cutlist;
    const sl_identity_t *piece;
    const char *id; /* as the plan has it */
    int64_t amount;
    bool is_limited; /* the list gives the piece a quantity */
} sl_reservation_t;

void sl_records_reserve(sl_store_t *store, const sl_plan_record_t *plan, const sl_reservation_t *share);

/* Confirms or returns what the plan still has reserved, and gives the progress that this changed. */
void sl_records_end_reservation(sl_store_t *store, const char *station, int64_t seq, bool is_cut,
                                sl_progress_list_t *changed);

/* Makes one piece of a job's plan count as cut no longer, and adds the progress that this changed. Returns
 * false if no order counts the piece. */
bool sl_records_return_piece(sl_store_t *store, int64_t job, const sl_mark_t *piece,
                             sl_progress_list_t *changed);

typedef struct {
    const char *cutlist;
    const sl_identity_t *piece;
    const char *id, *material; /* as the list has them; the latter may be NULL */
    int64_t count, amount;
    const char *request_id; /* or NULL */
} sl_remake_t;

typedef enum { SL_REMAKE_IS_NEW, SL_REMAKE_IS_RETRY, SL_REMAKE_CLASHES } sl_remake_outcome_t;

/* Acts only if the request's id is new, and gives the progress that this changed. */
sl_remake_outcome_t sl_records_remake(sl_store_t *store, const sl_remake_t *remake,
                                      sl_progress_list_t *changed);

#endif

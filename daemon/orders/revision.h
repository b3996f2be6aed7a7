/* A new state of one list's files, on its way to the line. Its steps may each be on another thread. */
#ifndef SL_DAEMON_ORDERS_REVISION_H
#define SL_DAEMON_ORDERS_REVISION_H

#include "daemon/orders/orders.h"

typedef struct {
    sl_cutlist_change_t *change;
    const char *unit; /* the line's, or NULL */
    bool was_active;

    /* From a request. */
    bool is_afresh;                 /* it begins a new order under the name */
    bool is_trial;                  /* it is only read and matched */
    char request_id[SL_MAX_ID + 1]; /* or empty */
    char by[SL_MAX_NAME + 1];       /* likewise */

    /* Recalled from the journal. */
    sl_reading_record_t old_reading;
    sl_known_rows_t known;
    bool is_same; /* as the files of the active list */

    /* Read from the files, unless they are those of the active list. */
    sl_reading_record_t reading;
    sl_cutlist_t *list;
    sl_writer_t snapshot;
    sl_identity_t *identities;
    size_t *matches; /* among the known rows */

    /* Stored. */
    sl_progress_t *progress;
    sl_order_record_t record;
} sl_revision_t;

void sl_revision_recall(sl_revision_t *self, sl_store_t *store);

/* Returns 0, or a negative errno and the refusal, which the change then has as its fault. */
int sl_revision_read(sl_revision_t *self, sl_refusal_t *refusal);

/* Whether the journal has to know of it. */
static inline bool sl_revision_needs_storing(const sl_revision_t *self)
{
    return !*self->change->fault && (self->change->has_list ? self->list != NULL : self->was_active);
}

void sl_revision_store(sl_revision_t *self, sl_store_t *store);
void sl_revision_apply(sl_revision_t *self, sl_orders_t *orders);
void sl_revision_free(sl_revision_t *self);

#endif

/* Takes each change to a cut list through its steps, one at a time, whether it was found in the folder or
 * asked for. A change takes effect only once the journal has it. */
#ifndef SL_DAEMON_ORDERS_EDITOR_H
#define SL_DAEMON_ORDERS_EDITOR_H

#include "daemon/base/background.h"
#include "daemon/orders/cutlist_watch.h"
#include "daemon/orders/revision.h"
#include "daemon/storage/journal_thread.h"

typedef struct sl_editor sl_editor_t;

/* The first member of a block from malloc, which the editor frees. */
typedef struct sl_edit {
    sl_work_t work;
    sl_entry_t entry;
    sl_editor_t *editor;
    sl_revision_t revision;
    sl_refusal_t refusal;
    int outcome; /* as from sl_cutlist_folder_put */

    /* Those of a request. The first makes its change in the folder, on another thread, and gives the outcome.
     */
    int (*write)(struct sl_edit *self);
    void (*answer)(struct sl_edit *self);
    int64_t version;       /* that it was made from, or SL_ANY_VERSION */
    sl_refusal_t conflict; /* if the order has changed since */
    STAILQ_ENTRY(sl_edit) link;
} sl_edit_t;

struct sl_editor {
    sl_orders_t *orders;
    const char *path;          /* of the folder, or NULL */
    sl_cutlist_watch_t *watch; /* likewise */
    const char *unit;          /* the line's, or NULL */
    sl_journal_t *journal;     /* which its owner sets before the first sl_editor_advance */
    sl_background_t background;
    STAILQ_HEAD(, sl_edit) waiting;
    int waiting_count;
    bool is_busy, is_stopping;
};

/* Takes in the folder as it is, with the store, before the journal's thread has that. Returns 0 or a negative
 * errno; the editor is to be stopped either way. */
int sl_editor_start(sl_editor_t *self, sl_orders_t *orders, const char *path, const char *unit,
                    sl_store_t *store);

/* Comes before the journal is destroyed, which ends an edit that is under way. */
void sl_editor_stop(sl_editor_t *self);

void sl_editor_submit(sl_editor_t *self, sl_edit_t *edit);

/* Begins the next edit, unless one is under way. */
void sl_editor_advance(sl_editor_t *self);

/* Withdraws the lists whose files have been missing since the start. */
void sl_editor_withdraw_missing(sl_editor_t *self);

#endif

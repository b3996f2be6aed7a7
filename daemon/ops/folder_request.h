/* What the requests that change the cut-list folder share. Each goes to the folder on another thread, then to
 * the orders, then to the journal, and only then is answered. */
#ifndef SL_DAEMON_OPS_FOLDER_REQUEST_H
#define SL_DAEMON_OPS_FOLDER_REQUEST_H

#include "daemon/ops/op.h"

/* The first member of the struct that holds the request's other arguments. */
typedef struct sl_folder_request {
    sl_work_t work;
    sl_entry_t entry;
    sl_request_t request;
    const sl_op_context_t *context;
    const char *path; /* of the folder */
    sl_cutlist_watch_t *watch;
    msgpack_zone *zone; /* holds that struct, and all that it points to */

    /* On the other thread. Fills in the change, and returns as sl_cutlist_folder_put does. */
    int (*run)(struct sl_folder_request *self);
    char name[SL_MAX_NAME + 1]; /* of the list */
    bool is_missing;            /* the list is active, though it has no file */
    sl_cutlist_change_t *change;
    sl_refusal_t refusal;
    int outcome;
} sl_folder_request_t;

/* A const char *, the name of a list that could be a file of the folder. */
sl_read_fn sl_read_list_name;

/* Returns 0 and a zeroed struct of that size for the list, to be submitted or destroyed; or a negative errno
 * and the call's refusal. */
int sl_folder_request_new(const sl_call_t *call, const char *name, size_t size, sl_folder_request_t **out);
void sl_folder_request_destroy(sl_folder_request_t **self);

void sl_folder_request_submit(sl_folder_request_t *self);

#endif

/* What the requests that change the cut-list folder share. */
#ifndef SL_DAEMON_OPS_FOLDER_REQUEST_H
#define SL_DAEMON_OPS_FOLDER_REQUEST_H

#include "daemon/ops/op.h"

typedef struct {
    sl_edit_t edit;
    sl_request_t request;
    bool may_replace;
} sl_folder_request_t;

/* A const char *, the name of a list that could be a file of the folder. */
sl_read_fn sl_read_list_name;

/* Takes the change, which is NULL if memory was short. Returns as a handler does. */
int sl_folder_request_submit(const sl_call_t *call, sl_cutlist_change_t *change, sl_folder_request_t draft);

#endif

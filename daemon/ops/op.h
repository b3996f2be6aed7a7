/* What a request's handler is given, and what it provides. A handler is called only once the sender has been
 * allowed by table.c and the fields have been read. */
#ifndef SL_DAEMON_OPS_OP_H
#define SL_DAEMON_OPS_OP_H

#include "daemon/orders/editor.h"
#include "daemon/status/status.h"
#include "daemon/steps/intake.h"

/* The parts of the daemon that requests work on. It outlives every request. */
typedef struct {
    sl_journal_t *journal;
    sl_stations_t *stations;
    sl_orders_t *orders;
    sl_counters_t *counters;
    const sl_in_progress_t *jobs;
    const sl_intake_t *intake;
    const sl_status_sources_t *status;
    sl_editor_t *editor;
} sl_op_context_t;

/* One request. Its message, and so the texts among its fields, are valid only during the handler. */
typedef struct {
    const sl_op_context_t *context;
    sl_request_t request;
    const sl_node_t *message;
    sl_refusal_t *refusal;
    int64_t arrival;
    bool is_from_own_saw;     /* the sender speaks for the saw that `station` names */
    const char *only_station; /* the one whose plans the sender may see, or NULL for all */
    const char *who;          /* the name of the user or the key, or empty; only for the record */
} sl_call_t;

typedef struct {
    const sl_field_t *fields; /* or NULL */
    const void *defaults;     /* the struct that they are read into a copy of */
    size_t size;              /* of that struct */
    bool vets_message;        /* itself, in place of sl_message_vet */

    /* Returns 0 after taking the call's request, or a negative errno and the call's refusal. */
    int (*serve)(sl_call_t *call, const void *arguments);
} sl_handler_t;

/* The version of the line's orders that a change was made from. Its default is SL_ANY_VERSION. */
#define SL_VERSION_FIELD(type)                                                                               \
    {                                                                                                        \
        SL_FIELD("version", sl_read_int64, type, version), .max = SL_MAX_WHOLE                               \
    }

/* Tells a sender that gave one which to give next. */
static inline void sl_reply_version(sl_writer_t *reply, const sl_orders_t *orders, int64_t given)
{
    if (given != SL_ANY_VERSION) {
        sl_write_member(reply, "version");
        sl_write_int(reply, orders->version);
    }
}

#define SL_ARGUMENTS(table, initial) .fields = (table), .defaults = &(initial), .size = sizeof(initial)

#endif

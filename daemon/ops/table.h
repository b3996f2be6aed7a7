/* Every request that the control socket takes, and who may make it. What no row allows is refused. */
#ifndef SL_DAEMON_OPS_TABLE_H
#define SL_DAEMON_OPS_TABLE_H

#include "daemon/ops/op.h"

/* Who may make a request. */
enum {
    SL_SCANNERS = 1 << 0,
    SL_OBSERVERS = 1 << 1, /* which operators are too */
    SL_OPERATORS = 1 << 2,
    SL_OWN_SAW = 1 << 3, /* the saw that the request's `station` field names */
    SL_SAWS = 1 << 4,    /* any saw, which the handler must keep to the call's `only_station` */
};

typedef struct {
    const char *name;
    const sl_handler_t *handler;
    unsigned roles;
    const char *action;    /* completes "the key ... may not" */
    const char *only_with; /* a field without which the row does not apply, or NULL */
} sl_op_t;

/* Ends with a row that has no name. */
extern const sl_op_t sl_ops[];

/* The first row that applies to the message, or NULL. */
const sl_op_t *sl_op_find(const sl_node_t *message);

/* The sender, and the station that the request names, may each be NULL. */
bool sl_op_allows(const sl_op_t *self, const sl_peer_t *sender, const char *station);

/* Of a known sender and the user on whose behalf it asks, if any, one whom the row does not allow; or NULL. A
 * monitor's key has whatever its user has, and any other key only what it has by itself. */
const sl_peer_t *sl_op_find_barred(const sl_op_t *self, const sl_peer_t *sender, const sl_peer_t *user,
                                   const char *station);

/* Observers may make just the requests that change nothing. */
static inline bool sl_op_changes_line(const sl_op_t *self)
{
    return !(self->roles & SL_OBSERVERS);
}

#endif

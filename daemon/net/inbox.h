/* Messages that have been received and not yet decoded. libzmq's own queues have no bound, and decoding is
 * slower than a flood; so sockets are emptied into an inbox, which has one and knows when each message came.
 */
#ifndef SL_DAEMON_NET_INBOX_H
#define SL_DAEMON_NET_INBOX_H

#include <sys/queue.h>

#include "daemon/base/quota.h"
#include "daemon/net/socket.h"

typedef struct {
    zmsg_t *message;
    int64_t arrival;
    bool is_from_chosen_scanner; /* by `subscribe`, so it bears no client's key */
} sl_inbound_t;

typedef struct {
    STAILQ_HEAD(, sl_kept_inbound) messages;
    sl_quota_t quota;
    int64_t second, turned_away; /* the messages of that second which found no room */
} sl_inbox_t;

/* A refusal takes longer to make than a message to send. If a flood got one for each, it would pile up in
 * libzmq. */
#define SL_MOST_SHED_A_SECOND 20000

typedef enum { SL_KEPT, SL_TO_SHED, SL_TO_DROP } sl_inbound_fate_t;

void sl_inbox_init(sl_inbox_t *self);

/* Takes the inbound message, unless its source has no room within the queue's bound. */
sl_inbound_fate_t sl_inbox_put(sl_inbox_t *self, sl_inbound_t *inbound, sl_load_t queue_bound);

/* The oldest inbound message, which the caller now owns. Returns false if there is none. */
bool sl_inbox_take(sl_inbox_t *self, sl_inbound_t *out);

static inline bool sl_inbox_is_empty(const sl_inbox_t *self)
{
    return STAILQ_EMPTY(&self->messages);
}

#endif

#include "daemon/net/inbox.h"

#include "daemon/base/clock.h"

/* However short the queue is set, requests and retries that need no place in it must get through. */
#define LEAST_BOUND ((sl_load_t){4096, 32 << 20})

typedef struct sl_kept_inbound {
    sl_inbound_t inbound;
    STAILQ_ENTRY(sl_kept_inbound) link;
} kept_t;

void sl_inbox_init(sl_inbox_t *self)
{
    *self = (sl_inbox_t){.messages = STAILQ_HEAD_INITIALIZER(self->messages)};
}

static sl_inbound_fate_t turn_away(sl_inbox_t *self, const sl_inbound_t *inbound)
{
    if (self->second != inbound->arrival / SL_SECOND) {
        self->second = inbound->arrival / SL_SECOND;
        self->turned_away = 0;
    }
    return ++self->turned_away > SL_MOST_SHED_A_SECOND ? SL_TO_DROP : SL_TO_SHED;
}

sl_inbound_fate_t sl_inbox_put(sl_inbox_t *self, sl_inbound_t *inbound, sl_load_t queue_bound)
{
    const sl_load_t bound = {SL_MAX(queue_bound.jobs, LEAST_BOUND.jobs),
                             SL_MAX(queue_bound.bytes, LEAST_BOUND.bytes)};
    const int source = sl_source_of(inbound->message);
    kept_t *kept = sl_quota_admits(&self->quota, bound, source) ? malloc(sizeof *kept) : NULL;
    if (!kept)
        return turn_away(self, inbound);
    sl_quota_take(&self->quota, source, (int64_t)zmsg_content_size(inbound->message));
    kept->inbound = *inbound;
    inbound->message = NULL;
    STAILQ_INSERT_TAIL(&self->messages, kept, link);
    return SL_KEPT;
}

bool sl_inbox_take(sl_inbox_t *self, sl_inbound_t *out)
{
    kept_t *kept = STAILQ_FIRST(&self->messages);
    if (!kept)
        return false;
    STAILQ_REMOVE_HEAD(&self->messages, link);
    *out = kept->inbound;
    free(kept);
    sl_quota_give_back(&self->quota, sl_source_of(out->message), (int64_t)zmsg_content_size(out->message));
    return true;
}

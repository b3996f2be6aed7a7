#include "daemon/base/quota.h"

/* In parts of the bound. */
enum { RESERVE = 4, LITTLE = 16 };

static bool has_room(int64_t total, int64_t held, int64_t bound)
{
    return total < bound || (total < bound + bound / RESERVE && held * LITTLE < bound);
}

bool sl_quota_admits(const sl_quota_t *self, sl_load_t bound, int source)
{
    return has_room(self->total.jobs, self->held[source].jobs, bound.jobs) &&
           has_room(self->total.bytes, self->held[source].bytes, bound.bytes);
}

static void add(sl_quota_t *self, int source, sl_load_t load)
{
    self->total.jobs += load.jobs;
    self->total.bytes += load.bytes;
    self->held[source].jobs += load.jobs;
    self->held[source].bytes += load.bytes;
}

void sl_quota_take(sl_quota_t *self, int source, int64_t bytes)
{
    add(self, source, (sl_load_t){1, bytes});
}

void sl_quota_give_back(sl_quota_t *self, int source, int64_t bytes)
{
    add(self, source, (sl_load_t){-1, -bytes});
}

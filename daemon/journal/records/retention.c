#include "daemon/journal/records/retention.h"

#include "daemon/journal/sums/sums.h"

#define DROP_JOBS "DELETE FROM jobs WHERE number IN "
#define A_FEW " LIMIT 16"

/* The tallies that wait for a late ack then take a few percent of the limit. */
enum { LIMIT_BYTES_FOR_A_TALLY = 4096 };

/* The sums grow for ever, and would in the end leave no room for the plans that saws are waiting for. */
int64_t sl_retention_bytes_used(sl_store_t *store)
{
    const int64_t pages = sl_store_pages_used(store) - sl_sums_pages(store);
    return SL_MAX(pages, 0) * sl_store_number(store, "PRAGMA page_size", NULL);
}

/* Age spares what no saw has acknowledged, so that a step of the clock cannot lose a board. */
static bool drop_expired(sl_store_t *store, int64_t before_ms)
{
    return sl_store_change(store, DROP_JOBS "(SELECT job FROM plans WHERE acknowledged_ms < ?" A_FEW ")",
                           SL_VALUES(SL_INT(before_ms)));
}

/* The latest few are spared, one for every 16 plans that wait. Otherwise a dead saw's backlog would leave no
 * room to remember the ids that scanners may still retry. */
static bool drop_acknowledged(sl_store_t *store)
{
    return sl_store_change(store,
                           DROP_JOBS
                           "(SELECT job FROM plans WHERE result IS NOT NULL AND job <="
                           " (SELECT max(job) FROM plans) - (SELECT sum(unacknowledged) / 16 FROM stations)"
                           " ORDER BY job" A_FEW ")",
                           NULL);
}

#define WITHDRAWN                                                                                            \
    " FROM cutlists WHERE NOT in_force AND NOT EXISTS"                                                       \
    " (SELECT 1 FROM unplanned CROSS JOIN jobs ON number = job WHERE cutlist = name"                         \
    " OR instr('/' || unplanned.cutlists, '/' || name || '/'))"

/* The rows that had begun stay, for when the name comes back. */
static bool drop_withdrawn_lists(sl_store_t *store)
{
    sl_store_change(
        store,
        "DELETE FROM progress WHERE reserved + cut + remade = 0 AND cutlist IN (SELECT name" WITHDRAWN ")",
        NULL);
    return sl_store_change(store, "DELETE" WITHDRAWN, NULL);
}

/* The newest plan stays even if it alone is too large, since its saw has had no chance to fetch it. */
static bool drop_oldest(sl_store_t *store)
{
    return sl_store_change(store,
                           "DELETE FROM jobs WHERE number = (SELECT min(job) FROM plans)"
                           " AND number < (SELECT max(job) FROM plans)",
                           NULL);
}

bool sl_retention_step(const sl_retention_t *self, sl_store_t *store)
{
    return drop_expired(store, self->acknowledged_before_ms) ||
           (sl_retention_bytes_used(store) > self->max_bytes &&
            (sl_sums_drop_old_tallies(store, self->max_bytes / LIMIT_BYTES_FOR_A_TALLY) ||
             drop_acknowledged(store) || drop_oldest(store))) ||
           drop_withdrawn_lists(store) || sl_sums_drop_old_seconds(store);
}

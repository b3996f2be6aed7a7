#include "daemon/journal/upgrade/upgrade.h"

#include "daemon/journal/schema.h"

enum { FIRST_WITH_SUMS = 5, FIRST_WITH_IDENTITIES = 7 };

void sl_upgrade(sl_store_t *store, int64_t version)
{
    sl_schema_migrate(store, version);
    if (version < FIRST_WITH_SUMS)
        sl_upgrade_sums(store);
    if (version < FIRST_WITH_IDENTITIES)
        sl_upgrade_rows(store);
}

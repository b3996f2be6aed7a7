/* Puts a station's plans into the folder that its saw watches: each file whole, and once, whenever this
 * process dies. The saw may take a file away at once, so the folder cannot tell what it has had. Instead:
 *
 *  1. The file is written into the subfolder .sawline, where the saw does not look.
 *  2. A record there is made to name the plan.
 *  3. The file is renamed into the folder.
 *
 * Each step is synced. A plan that comes again, and is the one on record, needs step 3 if its file is still
 * in the subfolder, and otherwise nothing. */
#ifndef SL_CLIENTS_EXPORT_PTX_DROP_H
#define SL_CLIENTS_EXPORT_PTX_DROP_H

#include "clients/export/settings.h"
#include "proto/codec/wire.h"

typedef struct {
    const char *folder;
    sl_export_settings_t settings;

    const char *station;
    int lock;
    bool has_warned; /* of a saw that may shave */
    /* A journal that was replaced gives out the same numbers again, but at later times. */
    struct {
        int64_t seq, planned_unix_ms;
    } last;
} sl_drop_t;

/* Needs the first two members, and waits for the folder. Returns 0, or a negative errno after saying why. */
int sl_drop_open(sl_drop_t *self, const char *station);
void sl_drop_close(sl_drop_t *self);

/* Waits for as long as the folder cannot be written. Returns 0 once the saw has all that it needs for the
 * plan, or after saying why, -EINVAL if PTX cannot express it or another negative errno. */
int sl_drop_add(sl_drop_t *self, sl_bytes_t message);

#endif

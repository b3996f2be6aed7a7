#include "clients/monitor/logins/throttle.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "core/base/geometry.h"

/* Each allows a burst of failures, and then one at every interval. A name's own limit is looser than what one
 * address may spend on it, so that one machine cannot lock a user out of the others. */
static const struct {
    bool by_name, by_address;
    int burst, interval;
} limits[SL_THROTTLE_LIMITS] = {
    {.by_name = true, .by_address = true, .burst = 5, .interval = 60},
    {.by_address = true, .burst = 20, .interval = 15},
    {.by_name = true, .burst = 30, .interval = 15},
};

static int64_t *slot_of(sl_throttle_t *self, int limit, const char *name, const char *address)
{
    char subject[256];
    snprintf(subject, sizeof subject, "%s %s", limits[limit].by_address ? address : "",
             limits[limit].by_name ? name : "");
    for (char *at = subject; *at; at++)
        *at = (char)tolower((unsigned char)*at); /* as names are matched */
    uint64_t hash;
    crypto_shorthash((unsigned char *)&hash, (const unsigned char *)subject, strlen(subject), self->key);
    return &self->forgotten_at[limit][hash % SL_THROTTLE_SLOTS];
}

int64_t sl_throttle_charge(sl_throttle_t *self, const char *name, const char *address, int64_t now)
{
    int64_t *slots[SL_THROTTLE_LIMITS], wait = 0;
    for (int i = 0; i < SL_THROTTLE_LIMITS; i++) {
        slots[i] = slot_of(self, i, name, address);
        wait = SL_MAX(wait, *slots[i] - now - (limits[i].burst - 1) * limits[i].interval);
    }
    for (int i = 0; wait == 0 && i < SL_THROTTLE_LIMITS; i++)
        *slots[i] = SL_MAX(*slots[i], now) + limits[i].interval;
    return wait;
}

void sl_throttle_refund(sl_throttle_t *self, const char *name, const char *address)
{
    for (int i = 0; i < SL_THROTTLE_LIMITS; i++)
        *slot_of(self, i, name, address) -= limits[i].interval;
}

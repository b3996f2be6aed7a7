/* The limits on failed logins. It takes no lock and reads no clock; times are in seconds. */
#ifndef SL_CLIENTS_MONITOR_LOGINS_THROTTLE_H
#define SL_CLIENTS_MONITOR_LOGINS_THROTTLE_H

#include <sodium.h>
#include <stdint.h>

enum { SL_THROTTLE_LIMITS = 3, SL_THROTTLE_SLOTS = 4096 };

/* Names and addresses are hashed into slots, so a flood of them can neither fill the memory nor push a count
 * out. Starts out zeroed but for the key, which is random. */
typedef struct {
    unsigned char key[crypto_shorthash_KEYBYTES];
    int64_t forgotten_at[SL_THROTTLE_LIMITS][SL_THROTTLE_SLOTS]; /* when a slot's failures have all lapsed */
} sl_throttle_t;

/* Counts a try as failed before it is made, so that tries in parallel gain nothing. Returns 0, or how long to
 * wait if it may not be made. */
int64_t sl_throttle_charge(sl_throttle_t *self, const char *name, const char *address, int64_t now);

/* Takes that back, for a try that did not fail. */
void sl_throttle_refund(sl_throttle_t *self, const char *name, const char *address);

#endif

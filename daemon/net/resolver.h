/* One look-up of a host name, on a thread of its own, which nobody ever waits for. */
#ifndef SL_DAEMON_NET_RESOLVER_H
#define SL_DAEMON_NET_RESOLVER_H

#include <stdbool.h>
#include <stddef.h>

enum { SL_MAX_ADDRESSES = 16, SL_MAX_ADDRESS = 72 };

typedef struct {
    char items[SL_MAX_ADDRESSES][SL_MAX_ADDRESS]; /* numeric, with IPv6 in brackets */
    size_t count;
    char fault[128]; /* why there are none */
} sl_addresses_t;

typedef struct sl_resolver sl_resolver_t;

/* Returns NULL if memory or threads are short. */
sl_resolver_t *sl_resolver_new(const char *host);

/* Abandons a look-up that is still under way. */
void sl_resolver_destroy(sl_resolver_t **self);

/* NULL until the look-up has ended. */
const sl_addresses_t *sl_resolver_answer(const sl_resolver_t *self);

#endif

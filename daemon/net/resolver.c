#include "daemon/net/resolver.h"

#include <netdb.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/config/endpoint.h"

struct sl_resolver {
    char host[SL_MAX_ENDPOINT];
    sl_addresses_t answer;
    _Atomic int holders; /* the caller, and the thread until it has the answer */
};

static void release(sl_resolver_t *self)
{
    if (atomic_fetch_sub(&self->holders, 1) == 1)
        free(self);
}

static void add_address(sl_addresses_t *addresses, const struct addrinfo *found)
{
    char text[SL_MAX_ADDRESS - 2];
    if (getnameinfo(found->ai_addr, found->ai_addrlen, text, sizeof text, NULL, 0, NI_NUMERICHOST) == 0)
        snprintf(addresses->items[addresses->count++], SL_MAX_ADDRESS,
                 found->ai_family == AF_INET6 ? "[%s]" : "%s", text);
}

static void *resolve(void *context)
{
    sl_resolver_t *self = context;
    sl_addresses_t *answer = &self->answer;
    struct addrinfo *found = NULL;
    const int error = getaddrinfo(self->host, NULL, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found);
    if (!error) {
        for (const struct addrinfo *one = found; one && answer->count < SL_MAX_ADDRESSES; one = one->ai_next)
            add_address(answer, one);
        freeaddrinfo(found);
    }
    if (answer->count == 0)
        snprintf(answer->fault, sizeof answer->fault, "%s", gai_strerror(error ? error : EAI_NONAME));
    release(self);
    return NULL;
}

sl_resolver_t *sl_resolver_new(const char *host)
{
    sl_resolver_t *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    snprintf(self->host, sizeof self->host, "%s", host);
    atomic_init(&self->holders, 2);
    pthread_t thread;
    if (pthread_create(&thread, NULL, resolve, self) != 0) {
        free(self);
        return NULL;
    }
    pthread_detach(thread);
    return self;
}

void sl_resolver_destroy(sl_resolver_t **self)
{
    if (*self)
        release(*self);
    *self = NULL;
}

const sl_addresses_t *sl_resolver_answer(const sl_resolver_t *self)
{
    return atomic_load(&self->holders) == 1 ? &self->answer : NULL;
}

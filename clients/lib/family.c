#include "clients/lib/family.h"

#include <netdb.h>
#include <stdio.h>
#include <string.h>

/* Asks for both versions at once: asked for IPv4 alone, glibc turns ::1 into 127.0.0.1. */
static sl_family_t look_up(const char *host)
{
    struct addrinfo *found;
    if (getaddrinfo(host, NULL, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found) != 0)
        return SL_FAMILY_UNKNOWN;
    bool has_ipv4 = false;
    for (const struct addrinfo *address = found; address; address = address->ai_next)
        has_ipv4 |= address->ai_family == AF_INET;
    freeaddrinfo(found);
    return has_ipv4 ? SL_FAMILY_USUAL : SL_FAMILY_IPV6;
}

sl_family_t sl_family_of(const char *endpoint, bool binds)
{
    if (strncmp(endpoint, "tcp://", strlen("tcp://")) != 0)
        return SL_FAMILY_USUAL;
    const char *end_of_source = strrchr(endpoint, ';');
    const char *start = end_of_source ? end_of_source + 1 : endpoint + strlen("tcp://");
    const char *port = strrchr(start, ':');
    if (port && strchr(start, ':') != port)
        return SL_FAMILY_IPV6;
    if (!port || binds) /* a bind takes no host name */
        return SL_FAMILY_USUAL;
    char host[NI_MAXHOST];
    snprintf(host, sizeof host, "%.*s", (int)(port - start), start);
    return strcmp(host, "localhost") == 0 ? SL_FAMILY_USUAL : look_up(host);
}

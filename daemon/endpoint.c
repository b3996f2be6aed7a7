#include "daemon/endpoint.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/un.h>
#include <systemd/sd-daemon.h>

static const char *after(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

bool sl_endpoint_is_valid(const char *endpoint)
{
    const char *path = after(endpoint, "ipc://"), *host = after(endpoint, "tcp://");
    if (path)
        return *path && strlen(path) < sizeof((struct sockaddr_un){0}.sun_path);
    const char *colon = host ? strrchr(host, ':') : NULL;
    if (!colon || colon == host || strlen(endpoint) >= SL_MAX_ENDPOINT)
        return false;
    const char *port = colon + 1;
    return strcmp(port, "*") == 0 ||
           (*port && !port[strspn(port, "0123456789")] && strtol(port, NULL, 10) <= UINT16_MAX);
}

bool sl_endpoint_is_local(const char *endpoint)
{
    const char *address = after(endpoint, "tcp://");
    const char *colon = address ? strrchr(address, ':') : NULL;
    if (!colon)
        return after(endpoint, "ipc://");
    char host[SL_MAX_ENDPOINT];
    snprintf(host, sizeof host, "%.*s", (int)(colon - address), address);
    struct in_addr ip;
    if (inet_pton(AF_INET, host, &ip) == 1)
        return ntohl(ip.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    return strcmp(host, "localhost") == 0 || strcmp(host, "lo") == 0 || strcmp(host, "[::1]") == 0;
}

bool sl_endpoint_of_listener(int fd, char endpoint[SL_MAX_ENDPOINT])
{
    union {
        struct sockaddr any;
        struct sockaddr_in ip4;
        struct sockaddr_in6 ip6;
        struct sockaddr_un local;
        struct sockaddr_storage room; /* ends the longest path with a NUL */
    } address = {.room = {0}};
    socklen_t size = sizeof address;
    if (sd_is_socket(fd, AF_UNSPEC, SOCK_STREAM, 1) <= 0 || getsockname(fd, &address.any, &size) < 0)
        return false;

    char host[INET6_ADDRSTRLEN];
    const char *path = address.local.sun_path;
    switch (address.any.sa_family) {
    case AF_INET:
        snprintf(endpoint, SL_MAX_ENDPOINT, "tcp://%s:%d",
                 inet_ntop(AF_INET, &address.ip4.sin_addr, host, sizeof host), ntohs(address.ip4.sin_port));
        return true;
    case AF_INET6:
        snprintf(endpoint, SL_MAX_ENDPOINT, "tcp://[%s]:%d",
                 inet_ntop(AF_INET6, &address.ip6.sin6_addr, host, sizeof host),
                 ntohs(address.ip6.sin6_port));
        return true;
    case AF_UNIX:
        snprintf(endpoint, SL_MAX_ENDPOINT, "ipc://%c%s", *path ? *path : '@', path + 1);
        return true;
    default:
        return false;
    }
}

#include "daemon/config/endpoint.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/un.h>
#include <systemd/sd-daemon.h>

#define TCP "tcp://"
#define DIGITS "0123456789"
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ" DIGITS ".-_"

/* The parts of tcp://[SOURCE:PORT;]HOST[%ZONE]:PORT. */
typedef struct {
    char source[SL_MAX_ENDPOINT]; /* as an endpoint, or empty */
    char host[SL_MAX_ENDPOINT];   /* without brackets or zone */
    char zone[SL_MAX_ENDPOINT];
    bool has_zone;
    int host_at;
    const char *port;
} parts_t;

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
           (*port && !port[strspn(port, DIGITS)] && strtol(port, NULL, 10) <= UINT16_MAX);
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
    return strcasecmp(host, "localhost") == 0 || strcmp(host, "lo") == 0 || strcmp(host, "[::1]") == 0;
}

/* Returns false for an endpoint that is not TCP. */
static bool split(const char *endpoint, parts_t *parts)
{
    const char *host = after(endpoint, TCP), *end = host ? strrchr(host, ':') : NULL;
    if (!end)
        return false;
    *parts = (parts_t){.port = end + 1};
    const char *semicolon = strrchr(host, ';');
    if (semicolon && semicolon < end) {
        snprintf(parts->source, sizeof parts->source, "%.*s", (int)(semicolon - endpoint), endpoint);
        host = semicolon + 1;
    }
    parts->host_at = (int)(host - endpoint);
    const int brackets = *host == '[' && end[-1] == ']';
    snprintf(parts->host, sizeof parts->host, "%.*s", (int)(end - host) - 2 * brackets, host + brackets);
    char *percent = strrchr(parts->host, '%');
    parts->has_zone = percent != NULL;
    if (percent) {
        snprintf(parts->zone, sizeof parts->zone, "%s", percent + 1);
        *percent = '\0';
    }
    return true;
}

static bool is_ipv6(const char *host)
{
    struct in6_addr address;
    return inet_pton(AF_INET6, host, &address) == 1;
}

static bool is_made_of(const char *text, const char *characters)
{
    return *text && !text[strspn(text, characters)];
}

static bool is_numeric(const char *host)
{
    struct in_addr address;
    return is_ipv6(host) || (is_made_of(host, NAME_CHARACTERS) && inet_aton(host, &address));
}

static bool is_localhost(const char *host)
{
    return strcasecmp(host, "localhost") == 0;
}

static bool is_bound_without_interface(const char *host)
{
    return is_numeric(host) || is_localhost(host) || strcmp(host, "*") == 0;
}

/* For one that may yet be plugged in. A dot is taken to start a VLAN's number, as in eth0.7. */
static bool looks_like_interface(const char *host)
{
    const char *dot = strchr(host, '.');
    return isalpha((unsigned char)*host) && strlen(host) < IF_NAMESIZE &&
           is_made_of(host, NAME_CHARACTERS ":") && (!dot || is_made_of(dot + 1, DIGITS ".:"));
}

static bool has_bad_zone(const parts_t *parts)
{
    return parts->has_zone && (!is_ipv6(parts->host) || !is_made_of(parts->zone, NAME_CHARACTERS) ||
                               (!isalpha((unsigned char)*parts->zone) && strtol(parts->zone, NULL, 10) <= 0));
}

static long port_number(const parts_t *parts)
{
    return strtol(parts->port, NULL, 10);
}

bool sl_endpoint_is_ipv6(const char *endpoint)
{
    parts_t parts;
    return split(endpoint, &parts) && (strchr(endpoint, '[') || is_ipv6(parts.host));
}

static bool has_bad_source(const parts_t *parts)
{
    parts_t source;
    return *parts->source &&
           (!sl_endpoint_is_valid(parts->source) || !split(parts->source, &source) || *source.source ||
            is_localhost(source.host) || sl_endpoint_bind_fault(parts->source));
}

static const char *common_fault(const parts_t *parts)
{
    if (has_bad_source(parts))
        return "must have an IP address or an interface, and a port, before the semicolon";
    return has_bad_zone(parts) ? "may have a % only between an IPv6 address and its interface" : NULL;
}

const char *sl_endpoint_bind_fault(const char *endpoint)
{
    parts_t parts;
    if (!split(endpoint, &parts))
        return strcmp(endpoint, "ipc://@") == 0 ? "must have a name after the @" : NULL;
    if (!is_bound_without_interface(parts.host) && !looks_like_interface(parts.host) &&
        !if_nametoindex(parts.host))
        return "must have an IP address, a network interface, localhost or * as its host";
    if (port_number(&parts) == 0 && parts.port[1])
        return "must have a port from 1 to 65535, or *";
    return common_fault(&parts);
}

const char *sl_endpoint_connect_fault(const char *endpoint)
{
    parts_t parts;
    if (!split(endpoint, &parts))
        return strcmp(endpoint, "ipc://@") == 0 ? "must have a name after the @" : NULL;
    const char first = *after(endpoint, TCP);
    if ((!is_ipv6(parts.host) && !is_made_of(parts.host, NAME_CHARACTERS)) ||
        (!isalnum((unsigned char)first) && first != '[' && first != ':'))
        return "must have the scanner's IP address or name as its host";
    if (port_number(&parts) == 0)
        return "must have the scanner's port, from 1 to 65535";
    return common_fault(&parts);
}

bool sl_endpoint_lacks_interface(const char *endpoint)
{
    parts_t parts;
    if (!split(endpoint, &parts))
        return false;
    if (isalpha((unsigned char)*parts.zone))
        return !if_nametoindex(parts.zone);
    return !is_bound_without_interface(parts.host) && !if_nametoindex(parts.host);
}

static bool is_any_ipv4(const char *host)
{
    return strcmp(host, "*") == 0 || strcmp(host, "0.0.0.0") == 0;
}

bool sl_endpoints_clash(const char *a, const char *b)
{
    char plain[2][SL_MAX_ENDPOINT];
    sl_endpoint_for_bind(a, plain[0]);
    sl_endpoint_for_bind(b, plain[1]);
    parts_t one, other;
    if (!split(plain[0], &one) || !split(plain[1], &other))
        return strcmp(a, b) == 0 && !after(a, "ipc://*");
    return port_number(&one) != 0 && port_number(&one) == port_number(&other) &&
           sl_endpoint_is_ipv6(a) == sl_endpoint_is_ipv6(b) && strcmp(one.zone, other.zone) == 0 &&
           (strcmp(one.host, other.host) == 0 || is_any_ipv4(one.host) || is_any_ipv4(other.host));
}

void sl_endpoint_for_bind(const char *endpoint, char out[SL_MAX_ENDPOINT])
{
    parts_t parts;
    if (split(endpoint, &parts) && is_localhost(parts.host))
        sl_endpoint_with_host(endpoint, sl_endpoint_is_ipv6(endpoint) ? "[::1]" : "127.0.0.1", out);
    else
        snprintf(out, SL_MAX_ENDPOINT, "%s", endpoint);
}

bool sl_endpoint_host_name(const char *endpoint, char name[SL_MAX_ENDPOINT])
{
    parts_t parts;
    if (!split(endpoint, &parts) || is_numeric(parts.host))
        return false;
    /* `lo` counts as local, so no name server may say otherwise. */
    snprintf(name, SL_MAX_ENDPOINT, "%s", strcmp(parts.host, "lo") == 0 ? "localhost" : parts.host);
    return true;
}

void sl_endpoint_with_host(const char *endpoint, const char *host, char out[SL_MAX_ENDPOINT])
{
    parts_t parts;
    if (split(endpoint, &parts))
        snprintf(out, SL_MAX_ENDPOINT, "%.*s%s:%s", parts.host_at, endpoint, host, parts.port);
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

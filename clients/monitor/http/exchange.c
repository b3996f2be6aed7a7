#include "clients/monitor/http/exchange.h"

#include <netdb.h>
#include <strings.h>

#include "proto/codec/json.h"

const char *sl_exchange_argument(const sl_exchange_t *self, const char *name)
{
    return MHD_lookup_connection_value(self->connection, MHD_GET_ARGUMENT_KIND, name);
}

const char *sl_exchange_header(const sl_exchange_t *self, const char *name)
{
    return MHD_lookup_connection_value(self->connection, MHD_HEADER_KIND, name);
}

/* Browsers end a cookie at any semicolon. libmicrohttpd does not within quotes, so a lone quote in the cookie
 * of another program on this host would swallow ours. */
const char *sl_exchange_cookie(const sl_exchange_t *self, const char *name, char buffer[SL_MAX_COOKIE])
{
    const size_t size = strlen(name);
    for (const char *at = sl_exchange_header(self, MHD_HTTP_HEADER_COOKIE); at; at = strchr(at, ';')) {
        at += strspn(at, "; ");
        if (strncmp(at, name, size) == 0 && at[size] == '=') {
            snprintf(buffer, SL_MAX_COOKIE, "%.*s", (int)strcspn(at + size + 1, "; "), at + size + 1);
            return buffer;
        }
    }
    return NULL;
}

const char *sl_exchange_address(const sl_exchange_t *self, char buffer[INET6_ADDRSTRLEN])
{
    const union MHD_ConnectionInfo *info =
        MHD_get_connection_info(self->connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS);
    const bool is_ipv6 = info && info->client_addr->sa_family == AF_INET6;
    const socklen_t size = is_ipv6 ? sizeof(struct sockaddr_in6) : sizeof(struct sockaddr_in);
    if (!info || getnameinfo(info->client_addr, size, buffer, INET6_ADDRSTRLEN, NULL, 0, NI_NUMERICHOST) != 0)
        snprintf(buffer, INET6_ADDRSTRLEN, "an unknown address");
    return buffer;
}

/* Browsers send Sec-Fetch-Site only over TLS and to loopback, but Origin with every POST. The first comes
 * first because a proxy may rewrite Host. */
bool sl_exchange_is_cross_origin(const sl_exchange_t *self)
{
    const char *site = sl_exchange_header(self, "Sec-Fetch-Site");
    if (site)
        return strcmp(site, "same-origin") != 0;
    const char *origin = sl_exchange_header(self, "Origin"), *host = sl_exchange_header(self, "Host");
    const char *scheme_end = origin ? strstr(origin, "://") : NULL;
    return origin && !(scheme_end && host && strcasecmp(scheme_end + strlen("://"), host) == 0);
}

void sl_exchange_set_header(sl_exchange_t *self, const char *name, const char *format, ...)
{
    self->header_name = name;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->header_value, sizeof self->header_value, format, arguments);
    va_end(arguments);
}

void sl_exchange_say(sl_exchange_t *self, unsigned status, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    self->status = status;
    self->type = "text/plain; charset=utf-8";
    sl_writer_reset(&self->body);
    sl_write_raw(&self->body, text, strlen(text));
    sl_write_raw(&self->body, "\n", 1);
}

void sl_exchange_answer(sl_exchange_t *self, sl_writer_t *message)
{
    self->type = "application/json";
    if (message->failed || sl_msgpack_to_json(sl_writer_bytes(message), &self->body) < 0)
        sl_exchange_say(self, MHD_HTTP_BAD_GATEWAY, "The daemon's message cannot be read.");
    sl_writer_reset(message);
}

bool sl_exchange_refuse(sl_exchange_t *self, unsigned status, const char *code, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text[sl_utf8_prefix(text, strlen(text))] = '\0';

    sl_writer_t reply = {0};
    sl_write_member(&reply, "ok");
    sl_write_bool(&reply, false);
    sl_write_member(&reply, "error");
    sl_write_map_begin(&reply);
    sl_put_text(&reply, "code", code);
    sl_put_text(&reply, "message", text);
    sl_write_map_end(&reply);
    self->status = status;
    sl_exchange_answer(self, &reply);
    return false;
}

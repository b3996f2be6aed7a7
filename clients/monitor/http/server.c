#include "clients/monitor/http/server.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <strings.h>
#include <unistd.h>

enum { MAX_CONNECTIONS = 200, IDLE_S = 20, MAX_HOST = 256 };

/* A browser hears a refusal only once it has sent all of its content, so that much is read and dropped. */
#define MOST_TO_DRAIN ((size_t)64 << 20)

typedef struct {
    sl_exchange_t exchange;
    size_t received;
} request_t;

/* Whatever text a scanner or a cut list brings, a page runs only its own scripts and reaches only us. */
static const char usual_policy[] = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
                                   "connect-src 'self'; form-action 'self'; base-uri 'none'";

/* Takes the host, without the brackets of IPv6, from HOST or HOST:PORT. Returns the port, which may be empty.
 */
static const char *split(const char *address, char host[MAX_HOST])
{
    const bool has_brackets = *address == '[';
    const char *start = address + has_brackets, *end = start + strcspn(start, has_brackets ? "]" : ":");
    snprintf(host, MAX_HOST, "%.*s", (int)(end - start), start);
    end += *end == ']';
    return end + (*end == ':');
}

static bool is_loopback(const char *host)
{
    struct in_addr ip;
    if (inet_pton(AF_INET, host, &ip) == 1)
        return ntohl(ip.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    return strcasecmp(host, "localhost") == 0 || strcmp(host, "::1") == 0;
}

/* Another site can point its own name at 127.0.0.1, and so read the line through a visitor's browser. */
static bool is_asked_by_own_name(const sl_exchange_t *exchange)
{
    const char *named = sl_exchange_header(exchange, MHD_HTTP_HEADER_HOST);
    char host[MAX_HOST];
    split(named ? named : "localhost", host);
    return is_loopback(host);
}

static bool may_serve_others(const sl_http_t *self)
{
    return self->certificate || self->insecure || self->insecure_logins;
}

static bool add_headers(const sl_http_t *self, const sl_exchange_t *exchange, struct MHD_Response *response)
{
    const char *const headers[][2] = {
        {"Content-Type", exchange->type},
        {"Content-Security-Policy", exchange->policy ? exchange->policy : usual_policy},
        {"X-Content-Type-Options", "nosniff"},
        {"Cache-Control", "no-store"},
        /* Another site may frame a page that only shows, but could steer a tap onto a page that acts. */
        {self->has_logins ? "X-Frame-Options" : NULL, "SAMEORIGIN"},
        {exchange->header_name, exchange->header_value},
    };
    for (size_t i = 0; i < sizeof headers / sizeof *headers; i++)
        if (headers[i][0] && !MHD_add_response_header(response, headers[i][0], headers[i][1]))
            return false;
    return true;
}

static enum MHD_Result answer(const sl_http_t *self, sl_exchange_t *exchange, const char *method)
{
    if (!exchange->is_post && strcmp(method, MHD_HTTP_METHOD_GET) != 0 &&
        strcmp(method, MHD_HTTP_METHOD_HEAD) != 0) {
        sl_exchange_say(exchange, MHD_HTTP_METHOD_NOT_ALLOWED, "The monitor has no use for this method.");
        sl_exchange_set_header(exchange, MHD_HTTP_HEADER_ALLOW, "GET, HEAD, POST");
    } else if (!may_serve_others(self) && !is_asked_by_own_name(exchange)) {
        sl_exchange_say(exchange, MHD_HTTP_FORBIDDEN, "Without --insecure, ask for localhost or 127.0.0.1.");
    } else {
        self->handle(self->context, exchange);
    }
    msgpack_sbuffer *body = &exchange->body.buffer;
    struct MHD_Response *response =
        exchange->body.failed
            ? NULL
            : MHD_create_response_from_buffer(body->size, body->data, MHD_RESPMEM_MUST_COPY);
    sl_writer_reset(&exchange->body);
    if (!response)
        return MHD_NO;
    const bool ok = add_headers(self, exchange, response) &&
                    MHD_queue_response(exchange->connection, exchange->status, response);
    MHD_destroy_response(response);
    return ok ? MHD_YES : MHD_NO;
}

static enum MHD_Result begin(const sl_http_t *self, sl_exchange_t *exchange, const char *method)
{
    if (exchange->is_post)
        self->begin(self->context, exchange);
    const char *length = sl_exchange_header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);
    exchange->is_too_large = length && strtoull(length, NULL, 10) > MOST_TO_DRAIN;
    return exchange->is_too_large ? answer(self, exchange, method) : MHD_YES;
}

static enum MHD_Result receive(request_t *request, const char *bytes, size_t size)
{
    sl_exchange_t *exchange = &request->exchange;
    request->received += size;
    exchange->is_too_large = request->received > exchange->max_content;
    if (exchange->is_too_large)
        sl_writer_reset(&exchange->content);
    else
        sl_write_raw(&exchange->content, bytes, size);
    return request->received <= MOST_TO_DRAIN && !exchange->content.failed ? MHD_YES : MHD_NO;
}

/* Called for the headers, for each part of the content, and at its end. An answer before that closes the
 * connection. */
static enum MHD_Result serve(void *context, struct MHD_Connection *connection, const char *path,
                             const char *method, const char *version, const char *upload, size_t *upload_size,
                             void **begun)
{
    (void)version;
    const sl_http_t *self = context;
    request_t *request = *begun;
    if (request) {
        const size_t size = *upload_size;
        *upload_size = 0;
        return size > 0 ? receive(request, upload, size) : answer(self, &request->exchange, method);
    }
    if (!(*begun = request = calloc(1, sizeof *request)))
        return MHD_NO;
    request->exchange = (sl_exchange_t){.connection = connection,
                                        .path = path,
                                        .is_post = strcmp(method, MHD_HTTP_METHOD_POST) == 0,
                                        .has_tls = self->certificate,
                                        .status = MHD_HTTP_OK};
    return begin(self, &request->exchange, method);
}

static void end(void *context, struct MHD_Connection *connection, void **begun,
                enum MHD_RequestTerminationCode why)
{
    (void)context, (void)connection, (void)why;
    request_t *request = *begun;
    if (request)
        sl_writer_reset(&request->exchange.content);
    free(request);
    *begun = NULL;
}

/* Returns the socket, or a negative errno. libmicrohttpd could bind, but would not say why it failed. */
static int listen_at(const struct addrinfo *place)
{
    const int fd = socket(place->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd >= 0 && setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        bind(fd, place->ai_addr, place->ai_addrlen) == 0 && listen(fd, SOMAXCONN) == 0)
        return fd;
    const int error = -errno;
    if (fd >= 0)
        close(fd);
    return error;
}

static int open_listener(const sl_http_t *self, const char *address)
{
    char host[MAX_HOST];
    const char *port = split(address, host);
    if (!*host || !*port || port[strspn(port, "0123456789")] || strtol(port, NULL, 10) > UINT16_MAX) {
        sl_say("sawline monitor: --http must be HOST:PORT, such as 127.0.0.1:7280");
        return -EINVAL;
    }
    if (!is_loopback(host) && self->has_logins && !self->certificate && !self->insecure_logins) {
        sl_say("sawline monitor: %s is beyond loopback, so logins need --tls-cert and --tls-key, or else "
               "--insecure-logins",
               address);
        return -EINVAL;
    }
    if (!is_loopback(host) && !may_serve_others(self)) {
        sl_say("sawline monitor: %s is beyond loopback, so it needs --tls-cert and --tls-key, or else "
               "--insecure",
               address);
        return -EINVAL;
    }
    /* Those who are given localhost are not always able to try ::1. */
    const struct addrinfo hints = {.ai_family = strchr(host, ':') ? AF_INET6 : AF_INET,
                                   .ai_socktype = SOCK_STREAM};
    struct addrinfo *places;
    const int failure = getaddrinfo(strcmp(host, "*") == 0 ? "0.0.0.0" : host, port, &hints, &places);
    const int fd = failure ? -EADDRNOTAVAIL : listen_at(places);
    if (!failure)
        freeaddrinfo(places);
    if (fd < 0)
        sl_say("sawline monitor: cannot listen on %s: %s", address,
               failure ? gai_strerror(failure) : strerror(-fd));
    return fd;
}

static void note_url(sl_http_t *self, int fd)
{
    struct sockaddr_storage bound;
    socklen_t size = sizeof bound;
    char host[INET6_ADDRSTRLEN], port[8];
    if (getsockname(fd, (struct sockaddr *)&bound, &size) < 0 ||
        getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        return;
    self->port = (unsigned)strtoul(port, NULL, 10);
    snprintf(self->url, sizeof self->url, strchr(host, ':') ? "%s://[%s]:%s/" : "%s://%s:%s/",
             self->certificate ? "https" : "http", host, port);
}

int sl_http_start(sl_http_t *self, const char *address)
{
    const int fd = open_listener(self, address);
    if (fd < 0)
        return fd;
    note_url(self, fd);
    struct MHD_OptionItem without_tls[] = {{.option = MHD_OPTION_END}};
    struct MHD_OptionItem with_tls[] = {
        {MHD_OPTION_HTTPS_MEM_CERT, 0, (void *)self->certificate},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, (void *)self->key},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
        {.option = MHD_OPTION_END},
    };
    self->daemon =
        MHD_start_daemon(MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_ITC |
                             (self->certificate ? MHD_USE_TLS : 0),
                         0, NULL, NULL, serve, self, MHD_OPTION_LISTEN_SOCKET, fd,
                         MHD_OPTION_CONNECTION_LIMIT, (unsigned)MAX_CONNECTIONS,
                         MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_S, MHD_OPTION_NOTIFY_COMPLETED, end,
                         NULL, MHD_OPTION_ARRAY, self->certificate ? with_tls : without_tls, MHD_OPTION_END);
    if (self->daemon)
        return 0;
    if (self->certificate) {
        sl_say("sawline monitor: --tls-cert and --tls-key must be a certificate and its key, in PEM and with "
               "no passphrase");
        return -EINVAL;
    }
    sl_say("sawline monitor: the HTTP server does not start");
    return -EIO;
}

void sl_http_stop(sl_http_t *self)
{
    MHD_stop_daemon(self->daemon);
    self->daemon = NULL;
}

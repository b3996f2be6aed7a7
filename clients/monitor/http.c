#include "clients/monitor/http.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <strings.h>
#include <unistd.h>

enum { MAX_CONNECTIONS = 200, IDLE_S = 20, MAX_HOST = 256 };

/* Whatever text a scanner or a cut list brings, a page runs only its own scripts and reaches only us. */
static const char *const headers[][2] = {
    {"Content-Security-Policy", "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
                                "connect-src 'self'; form-action 'self'; base-uri 'none'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Cache-Control", "no-store"},
    {"Allow", "GET, HEAD"},
};

const char *sl_exchange_argument(const sl_exchange_t *self, const char *name)
{
    return MHD_lookup_connection_value(self->connection, MHD_GET_ARGUMENT_KIND, name);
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
static bool is_asked_by_own_name(struct MHD_Connection *connection)
{
    const char *named = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, MHD_HTTP_HEADER_HOST);
    char host[MAX_HOST];
    split(named ? named : "localhost", host);
    return is_loopback(host);
}

static enum MHD_Result send_answer(sl_exchange_t *exchange)
{
    msgpack_sbuffer *body = &exchange->body.buffer;
    struct MHD_Response *response =
        exchange->body.failed
            ? NULL
            : MHD_create_response_from_buffer(body->size, body->data, MHD_RESPMEM_MUST_COPY);
    sl_writer_reset(&exchange->body);
    if (!response)
        return MHD_NO;
    bool ok = MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE, exchange->type);
    for (size_t i = 0; i < sizeof headers / sizeof *headers; i++)
        ok = ok && MHD_add_response_header(response, headers[i][0], headers[i][1]);
    ok = ok && MHD_queue_response(exchange->connection, exchange->status, response);
    MHD_destroy_response(response);
    return ok ? MHD_YES : MHD_NO;
}

static enum MHD_Result serve(void *context, struct MHD_Connection *connection, const char *path,
                             const char *method, const char *version, const char *upload, size_t *upload_size,
                             void **begun)
{
    (void)version, (void)upload;
    const sl_http_t *self = context;
    const bool reads = strcmp(method, MHD_HTTP_METHOD_GET) == 0 || strcmp(method, MHD_HTTP_METHOD_HEAD) == 0;
    /* An answer before the whole request is in would close the connection. */
    if (reads && (!*begun || *upload_size > 0)) {
        *begun = connection;
        *upload_size = 0;
        return MHD_YES;
    }
    sl_exchange_t exchange = {.connection = connection, .path = path, .status = MHD_HTTP_OK};
    if (!reads)
        sl_exchange_say(&exchange, MHD_HTTP_METHOD_NOT_ALLOWED, "The monitor only reads.");
    else if (!self->insecure && !is_asked_by_own_name(connection))
        sl_exchange_say(&exchange, MHD_HTTP_FORBIDDEN, "Without --insecure, ask for localhost or 127.0.0.1.");
    else
        self->handle(self->context, &exchange);
    return send_answer(&exchange);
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
    if (!self->insecure && !is_loopback(host)) {
        sl_say("sawline monitor: %s is beyond loopback and the page has no login, so it needs --insecure",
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
    if (getsockname(fd, (struct sockaddr *)&bound, &size) == 0 &&
        getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) == 0)
        snprintf(self->url, sizeof self->url, strchr(host, ':') ? "http://[%s]:%s/" : "http://%s:%s/", host,
                 port);
}

int sl_http_start(sl_http_t *self, const char *address)
{
    const int fd = open_listener(self, address);
    if (fd < 0)
        return fd;
    note_url(self, fd);
    self->daemon = MHD_start_daemon(
        MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_ITC, 0, NULL, NULL, serve,
        self, MHD_OPTION_LISTEN_SOCKET, fd, MHD_OPTION_CONNECTION_LIMIT, (unsigned)MAX_CONNECTIONS,
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_S, MHD_OPTION_END);
    if (self->daemon)
        return 0;
    sl_say("sawline monitor: the HTTP server does not start");
    return -EIO;
}

void sl_http_stop(sl_http_t *self)
{
    MHD_stop_daemon(self->daemon);
    self->daemon = NULL;
}

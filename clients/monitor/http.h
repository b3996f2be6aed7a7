/* A read-only HTTP server, with a thread for each connection. */
#ifndef SL_CLIENTS_MONITOR_HTTP_H
#define SL_CLIENTS_MONITOR_HTTP_H

#include <microhttpd.h>

#include "proto/codec/text.h"
#include "proto/codec/writer.h"

/* One request, and the answer that its handler fills in. */
typedef struct {
    struct MHD_Connection *connection;
    const char *path;

    unsigned status; /* 200 to begin with */
    const char *type;
    sl_writer_t body;
} sl_exchange_t;

typedef void sl_handler_fn(void *context, sl_exchange_t *exchange);

/* A value in the query, or NULL. */
const char *sl_exchange_argument(const sl_exchange_t *self, const char *name);

/* Answers with a line of plain text. */
SL_PRINTF(3, 4) void sl_exchange_say(sl_exchange_t *self, unsigned status, const char *format, ...);

/* Starts out zeroed but for the first three. */
typedef struct {
    sl_handler_fn *handle;
    void *context;
    bool insecure; /* serve others than this machine */

    struct MHD_Daemon *daemon;
    char url[128];
} sl_http_t;

/* Listens on HOST:PORT, where port 0 leaves the choice to the system. Returns 0, or after saying why,
 * -EINVAL for an address that can never work or another negative errno. */
int sl_http_start(sl_http_t *self, const char *address);
void sl_http_stop(sl_http_t *self);

#endif

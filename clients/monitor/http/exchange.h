/* One HTTP request, and the answer that its handler fills in. */
#ifndef SL_CLIENTS_MONITOR_HTTP_EXCHANGE_H
#define SL_CLIENTS_MONITOR_HTTP_EXCHANGE_H

#include <microhttpd.h>
#include <netinet/in.h>

#include "proto/codec/text.h"
#include "proto/codec/writer.h"

typedef struct {
    struct MHD_Connection *connection;
    const char *path;
    bool is_post; /* or else GET or HEAD */
    bool has_tls;
    sl_writer_t content; /* of a POST */
    size_t max_content;
    bool is_too_large; /* so the content was not kept */

    unsigned status; /* 200 to begin with */
    const char *type;
    const char *policy;      /* of content security, in place of the usual; or NULL */
    const char *header_name; /* of one more header, or NULL */
    char header_value[256];
    sl_writer_t body;
} sl_exchange_t;

enum { SL_MAX_COOKIE = 128 };

/* A value in the query, a header or a cookie; or NULL. */
const char *sl_exchange_argument(const sl_exchange_t *self, const char *name);
const char *sl_exchange_header(const sl_exchange_t *self, const char *name);
const char *sl_exchange_cookie(const sl_exchange_t *self, const char *name, char buffer[SL_MAX_COOKIE]);

/* The IP address that it came from. Returns the buffer. */
const char *sl_exchange_address(const sl_exchange_t *self, char buffer[INET6_ADDRSTRLEN]);

/* Whether a browser has sent it for a page that is not one of ours. */
bool sl_exchange_is_cross_origin(const sl_exchange_t *self);

SL_PRINTF(3, 4) void sl_exchange_set_header(sl_exchange_t *self, const char *name, const char *format, ...);

/* Answers with a line of plain text. */
SL_PRINTF(3, 4) void sl_exchange_say(sl_exchange_t *self, unsigned status, const char *format, ...);

/* Answers with a message as JSON, and frees it. */
void sl_exchange_answer(sl_exchange_t *self, sl_writer_t *message);

/* Answers with JSON in the form of the daemon's refusals. Returns false. */
SL_PRINTF(4, 5)
bool sl_exchange_refuse(sl_exchange_t *self, unsigned status, const char *code, const char *format, ...);

#endif

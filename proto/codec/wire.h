/* What both ends of a socket agree on, beside the messages themselves. */
#ifndef SL_PROTO_CODEC_WIRE_H
#define SL_PROTO_CODEC_WIRE_H

#include <stddef.h>

#define SL_DEFAULT_PULL "tcp://127.0.0.1:7290"
#define SL_DEFAULT_PUBLISH "tcp://127.0.0.1:7291"
#define SL_DEFAULT_CONTROL "tcp://127.0.0.1:7292"

/* Topics match by prefix; the closing dot keeps saw-10's plans from saw-1. */
#define SL_PLAN_TOPIC_PREFIX "plan."
#define SL_PLAN_TOPIC_FORMAT SL_PLAN_TOPIC_PREFIX "%s."
#define SL_REJECT_TOPIC "reject."
#define SL_HEARTBEAT_TOPIC "heartbeat."

#define SL_MAX_STATION_NAME 40
#define SL_MAX_TOPIC (sizeof SL_PLAN_TOPIC_FORMAT + SL_MAX_STATION_NAME)
#define SL_MAX_MESSAGE ((size_t)1 << 20)

/* Borrowed bytes. */
typedef struct {
    const char *data;
    size_t size;
} sl_bytes_t;

#endif

/* The inside of the public message. */
#ifndef SL_CLIENTS_LIB_MESSAGE_H
#define SL_CLIENTS_LIB_MESSAGE_H

#include "clients/lib/client.h"
#include "proto/codec/wire.h"

/* Returns 0 and a copy that the caller owns, or a negative errno. */
int sl_client_copy_message(sl_client_t *client, sl_bytes_t bytes, sawline_message_t **out);

static inline sl_bytes_t sl_message_bytes(const sawline_message_t *self)
{
    sl_bytes_t bytes;
    bytes.data = sawline_message_msgpack(self, &bytes.size);
    return bytes;
}

#endif

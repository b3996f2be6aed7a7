/* Steps through MessagePack without allocating, which msgpack-c cannot do. */
#ifndef SL_PROTO_TOKEN_H
#define SL_PROTO_TOKEN_H

#include <msgpack.h>

#include "proto/wire.h"

/* Takes one scalar, or the head of an array or map (its size alone), off the front of rest.
 * Returns false if the bytes end too soon or are not MessagePack. */
bool sl_token_next(sl_bytes_t *rest, msgpack_object *token);

#endif

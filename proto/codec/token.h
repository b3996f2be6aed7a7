/* Steps through MessagePack without allocating, which msgpack-c cannot do. */
#ifndef SL_PROTO_CODEC_TOKEN_H
#define SL_PROTO_CODEC_TOKEN_H

#include <msgpack.h>

#include "proto/codec/wire.h"

/* Takes one scalar, or the head of an array or map (its size alone), off the front of rest.
 * Returns false if the bytes end too soon or are not MessagePack. */
bool sl_token_next(sl_bytes_t *rest, msgpack_object *token);

/* How many values follow as the token's content. */
static inline uint64_t sl_token_items(const msgpack_object *token)
{
    if (token->type == MSGPACK_OBJECT_MAP)
        return 2 * (uint64_t)token->via.map.size;
    return token->type == MSGPACK_OBJECT_ARRAY ? token->via.array.size : 0;
}

/* Takes one whole value, however deeply nested. Returns no bytes if it is not all there. */
sl_bytes_t sl_token_take_value(sl_bytes_t *rest);

/* The bytes of one value in a map; none if there is no such key, or no map. */
sl_bytes_t sl_token_find(sl_bytes_t map, const char *key);

/* The first token of that value, or nil. */
msgpack_object sl_token_member(sl_bytes_t map, const char *key);

#endif

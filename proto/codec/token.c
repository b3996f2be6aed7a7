#include "proto/codec/token.h"

#include <string.h>

#include "proto/codec/node.h"

/* What a first byte announces: a type, and an argument that is either implied or in the next few bytes. */
typedef struct {
    msgpack_object_type type;
    uint8_t argument_bytes;
    int8_t implied;
} format_t;

enum { FIRST_TAG = 0xc0, UNUSED_TAG = 0xc1, NEGATIVE_FIXINT = 0xe0 };

static format_t format_of(uint8_t tag)
{
    // clang-format off
    static const format_t tagged[NEGATIVE_FIXINT - FIRST_TAG] = {
        {MSGPACK_OBJECT_NIL, 0, 0}, {MSGPACK_OBJECT_NIL, 0, 0},
        {MSGPACK_OBJECT_BOOLEAN, 0, 0}, {MSGPACK_OBJECT_BOOLEAN, 0, 1},
        {MSGPACK_OBJECT_BIN, 1, 0}, {MSGPACK_OBJECT_BIN, 2, 0}, {MSGPACK_OBJECT_BIN, 4, 0},
        {MSGPACK_OBJECT_EXT, 1, 0}, {MSGPACK_OBJECT_EXT, 2, 0}, {MSGPACK_OBJECT_EXT, 4, 0},
        {MSGPACK_OBJECT_FLOAT32, 4, 0}, {MSGPACK_OBJECT_FLOAT64, 8, 0},
        {MSGPACK_OBJECT_POSITIVE_INTEGER, 1, 0}, {MSGPACK_OBJECT_POSITIVE_INTEGER, 2, 0},
        {MSGPACK_OBJECT_POSITIVE_INTEGER, 4, 0}, {MSGPACK_OBJECT_POSITIVE_INTEGER, 8, 0},
        {MSGPACK_OBJECT_NEGATIVE_INTEGER, 1, 0}, {MSGPACK_OBJECT_NEGATIVE_INTEGER, 2, 0},
        {MSGPACK_OBJECT_NEGATIVE_INTEGER, 4, 0}, {MSGPACK_OBJECT_NEGATIVE_INTEGER, 8, 0},
        {MSGPACK_OBJECT_EXT, 0, 1}, {MSGPACK_OBJECT_EXT, 0, 2}, {MSGPACK_OBJECT_EXT, 0, 4},
        {MSGPACK_OBJECT_EXT, 0, 8}, {MSGPACK_OBJECT_EXT, 0, 16},
        {MSGPACK_OBJECT_STR, 1, 0}, {MSGPACK_OBJECT_STR, 2, 0}, {MSGPACK_OBJECT_STR, 4, 0},
        {MSGPACK_OBJECT_ARRAY, 2, 0}, {MSGPACK_OBJECT_ARRAY, 4, 0},
        {MSGPACK_OBJECT_MAP, 2, 0}, {MSGPACK_OBJECT_MAP, 4, 0},
    };
    // clang-format on
    if (tag < 0x80)
        return (format_t){MSGPACK_OBJECT_POSITIVE_INTEGER, 0, (int8_t)tag};
    if (tag < 0xa0)
        return (format_t){tag < 0x90 ? MSGPACK_OBJECT_MAP : MSGPACK_OBJECT_ARRAY, 0, (int8_t)(tag & 0x0f)};
    if (tag < FIRST_TAG)
        return (format_t){MSGPACK_OBJECT_STR, 0, (int8_t)(tag & 0x1f)};
    if (tag < NEGATIVE_FIXINT)
        return tagged[tag - FIRST_TAG];
    return (format_t){MSGPACK_OBJECT_NEGATIVE_INTEGER, 0, (int8_t)tag};
}

static const char *take(sl_bytes_t *rest, uint64_t size)
{
    if (size > rest->size)
        return NULL;
    const char *taken = rest->data;
    rest->data += size;
    rest->size -= size;
    return taken;
}

static double float32_of(uint32_t bits)
{
    float number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

bool sl_token_next(sl_bytes_t *rest, msgpack_object *token)
{
    const char *tag = take(rest, 1);
    if (!tag || (uint8_t)*tag == UNUSED_TAG)
        return false;
    const format_t format = format_of((uint8_t)*tag);
    const char *bytes = take(rest, format.argument_bytes);
    if (!bytes)
        return false;

    uint64_t argument = (uint64_t)format.implied;
    if (format.type == MSGPACK_OBJECT_NEGATIVE_INTEGER && format.argument_bytes > 0 && (bytes[0] & 0x80))
        argument = UINT64_MAX;
    for (int i = 0; i < format.argument_bytes; i++)
        argument = argument << 8 | (uint8_t)bytes[i];

    token->type = format.type;
    switch (format.type) {
    case MSGPACK_OBJECT_BOOLEAN:
        token->via.boolean = argument != 0;
        return true;
    case MSGPACK_OBJECT_FLOAT32:
        token->via.f64 = float32_of((uint32_t)argument);
        return true;
    case MSGPACK_OBJECT_ARRAY:
        token->via.array = (msgpack_object_array){.size = (uint32_t)argument};
        return true;
    case MSGPACK_OBJECT_MAP:
        token->via.map = (msgpack_object_map){.size = (uint32_t)argument};
        return true;
    case MSGPACK_OBJECT_STR:
        token->via.str = (msgpack_object_str){(uint32_t)argument, take(rest, argument)};
        return token->via.str.ptr != NULL;
    case MSGPACK_OBJECT_BIN:
        return take(rest, argument) != NULL;
    case MSGPACK_OBJECT_EXT:
        return take(rest, 1 + argument) != NULL;
    default:
        token->via.u64 = argument; /* i64 and f64 share its bits */
        return true;
    }
}

sl_bytes_t sl_token_take_value(sl_bytes_t *rest)
{
    const sl_bytes_t start = *rest;
    for (uint64_t owed = 1; owed > 0; owed--) {
        msgpack_object token;
        if (owed > rest->size || !sl_token_next(rest, &token))
            return (sl_bytes_t){0};
        owed += sl_token_items(&token);
    }
    return (sl_bytes_t){start.data, start.size - rest->size};
}

sl_bytes_t sl_token_find(sl_bytes_t map, const char *key)
{
    msgpack_object head, name;
    if (!sl_token_next(&map, &head) || head.type != MSGPACK_OBJECT_MAP)
        return (sl_bytes_t){0};
    for (uint32_t i = 0; i < head.via.map.size; i++) {
        if (!sl_token_next(&map, &name) || name.type != MSGPACK_OBJECT_STR)
            break;
        const sl_bytes_t value = sl_token_take_value(&map);
        if (sl_str_equals(name.via.str, key))
            return value;
    }
    return (sl_bytes_t){0};
}

msgpack_object sl_token_member(sl_bytes_t map, const char *key)
{
    sl_bytes_t value = sl_token_find(map, key);
    msgpack_object token;
    return sl_token_next(&value, &token) ? token : (msgpack_object){.type = MSGPACK_OBJECT_NIL};
}

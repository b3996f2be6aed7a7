#include "proto/codec/message.h"

#include <string.h>

#include "core/base/geometry.h"
#include "proto/codec/token.h"

int sl_message_check_size(size_t size, sl_refusal_t *refusal)
{
    return size > SL_MAX_MESSAGE ? SL_REFUSE(refusal, SL_TOO_LARGE, "", "a message may be at most 1 MiB") : 0;
}

/* msgpack-c allocates whatever count a message declares, so see first that every item is really there. */
static int skip_value(sl_bytes_t *rest, int depth, sl_refusal_t *refusal)
{
    msgpack_object token;
    if (!sl_token_next(rest, &token))
        return SL_REFUSE(refusal, SL_MALFORMED, "", "not MessagePack, or cut short");
    if (token.type != MSGPACK_OBJECT_ARRAY && token.type != MSGPACK_OBJECT_MAP)
        return 0;
    if (depth == SL_MAX_DEPTH)
        return SL_REFUSE(refusal, SL_MALFORMED, "", "nested more than %d deep", SL_MAX_DEPTH);

    uint64_t items = sl_token_items(&token);
    int error = 0;
    while (!error && items-- > 0)
        error = skip_value(rest, depth + 1, refusal);
    return error;
}

static int screen(sl_bytes_t bytes, sl_refusal_t *refusal)
{
    sl_bytes_t head = bytes;
    msgpack_object token;
    if (!sl_token_next(&head, &token) || token.type != MSGPACK_OBJECT_MAP)
        return SL_REFUSE(refusal, SL_MALFORMED, "", "a message must be a MessagePack map");
    const int error = skip_value(&bytes, 0, refusal);
    if (!error && bytes.size > 0)
        return SL_REFUSE(refusal, SL_MALFORMED, "", "stray bytes follow the message");
    return error;
}

/* msgpack-c may point an empty text at NULL, which memcmp and its kin must never be given. */
static void anchor_empty_texts(msgpack_object *value)
{
    if (value->type == MSGPACK_OBJECT_STR && value->via.str.size == 0)
        value->via.str.ptr = "";
    for (size_t i = 0; value->type == MSGPACK_OBJECT_ARRAY && i < value->via.array.size; i++)
        anchor_empty_texts(&value->via.array.ptr[i]);
    for (size_t i = 0; value->type == MSGPACK_OBJECT_MAP && i < value->via.map.size; i++) {
        anchor_empty_texts(&value->via.map.ptr[i].key);
        anchor_empty_texts(&value->via.map.ptr[i].val);
    }
}

int sl_message_open(sl_bytes_t bytes, sl_refusal_t *refusal, sl_node_t *root)
{
    const int error = screen(bytes, refusal);
    if (error)
        return error;
    sl_node_t node = {.zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE), .refusal = refusal};
    if (!node.zone ||
        msgpack_unpack(bytes.data, bytes.size, NULL, node.zone, &node.value) != MSGPACK_UNPACK_SUCCESS) {
        sl_message_close(&node);
        return SL_REFUSE_NO_MEMORY(refusal);
    }
    anchor_empty_texts(&node.value);
    *root = node;
    return 0;
}

void sl_message_close(sl_node_t *root)
{
    msgpack_zone_free(root->zone);
    root->zone = NULL;
}

static bool is_utf8(msgpack_object_str text)
{
    return sl_utf8_prefix(text.ptr, text.size) == text.size;
}

static int compare_keys(const void *left, const void *right)
{
    const msgpack_object_str *a = left, *b = right;
    return a->size != b->size ? (a->size < b->size ? -1 : 1) : memcmp(a->ptr, b->ptr, a->size);
}

static int vet_keys(const sl_node_t *node)
{
    const msgpack_object_map *map = &node->value.via.map;
    msgpack_object_str *keys = msgpack_zone_malloc(node->zone, SL_MAX(map->size, 1) * sizeof *keys);
    if (!keys)
        return SL_REFUSE_NO_MEMORY(node->refusal);
    for (size_t i = 0; i < map->size; i++) {
        if (map->ptr[i].key.type != MSGPACK_OBJECT_STR || !is_utf8(map->ptr[i].key.via.str))
            return SL_BLAME(node, SL_MALFORMED, "every key must be UTF-8 text");
        keys[i] = map->ptr[i].key.via.str;
    }
    qsort(keys, map->size, sizeof *keys, compare_keys);
    for (size_t i = 1; i < map->size; i++) {
        if (compare_keys(&keys[i - 1], &keys[i]) == 0) {
            const sl_node_t twin = {.parent = node, .key = keys[i], .refusal = node->refusal};
            return SL_BLAME(&twin, SL_MALFORMED, "is given twice");
        }
    }
    return 0;
}

int sl_message_vet(const sl_node_t *node)
{
    const msgpack_object *value = &node->value;
    if (value->type == MSGPACK_OBJECT_STR && !is_utf8(value->via.str))
        return SL_BLAME(node, SL_MALFORMED, "is not valid UTF-8");
    const bool is_map = value->type == MSGPACK_OBJECT_MAP;
    if (!is_map && value->type != MSGPACK_OBJECT_ARRAY)
        return 0;

    int error = is_map ? vet_keys(node) : 0;
    for (size_t i = 0; !error && i < (is_map ? value->via.map.size : value->via.array.size); i++) {
        const sl_node_t child = is_map ? sl_node_entry(node, i) : sl_node_element(node, i);
        error = sl_message_vet(&child);
    }
    return error;
}

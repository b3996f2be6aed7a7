#include "daemon/journal/records/digest.h"

#include <sodium.h>

#include "proto/codec/message.h"
#include "proto/codec/writer.h"

static int compare_keys(const void *left, const void *right)
{
    const msgpack_object_str a = ((const msgpack_object_kv *)left)->key.via.str;
    const msgpack_object_str b = ((const msgpack_object_kv *)right)->key.via.str;
    const int order = memcmp(a.ptr, b.ptr, SL_MIN(a.size, b.size));
    return order ? order : (a.size > b.size) - (a.size < b.size);
}

static void write_canonical(sl_writer_t *out, const sl_node_t *node);

/* A map is an empty map's header, then its sorted entries, then nil. */
static void write_sorted_map(sl_writer_t *out, const sl_node_t *node)
{
    const msgpack_object_map map = node->value.via.map;
    if (map.size > 1)
        qsort(map.ptr, map.size, sizeof *map.ptr, compare_keys);
    sl_write_raw(out, "\x80", 1);
    for (size_t i = 0; i < map.size; i++) {
        const sl_node_t entry = sl_node_entry(node, i);
        if (sl_node_is_absent(&entry) || (!node->parent && sl_str_equals(entry.key, "id")))
            continue;
        msgpack_pack_object(SL_PACKER(out), map.ptr[i].key);
        write_canonical(out, &entry);
    }
    sl_write_text(out, NULL);
}

static void write_canonical(sl_writer_t *out, const sl_node_t *node)
{
    const msgpack_object_type type = node->value.type;
    double number;
    if (type == MSGPACK_OBJECT_MAP) {
        write_sorted_map(out, node);
    } else if (type == MSGPACK_OBJECT_ARRAY) {
        sl_write_array(out, node->value.via.array.size);
        for (size_t i = 0; i < node->value.via.array.size; i++) {
            const sl_node_t element = sl_node_element(node, i);
            write_canonical(out, &element);
        }
    } else if ((type == MSGPACK_OBJECT_FLOAT32 || type == MSGPACK_OBJECT_FLOAT64) &&
               sl_node_number(node, &number)) {
        sl_write_number(out, number);
    } else {
        msgpack_pack_object(SL_PACKER(out), node->value);
    }
}

int sl_digest_job(sl_bytes_t job, sl_digest_t *out, sl_refusal_t *refusal)
{
    sl_node_t root;
    int error = sl_message_open(job, refusal, &root);
    if (error)
        return error;
    sl_writer_t canonical = {0};
    write_canonical(&canonical, &root);
    sl_message_close(&root);

    const sl_bytes_t bytes = sl_writer_bytes(&canonical);
    if (canonical.failed || sodium_init() < 0)
        error = SL_REFUSE_NO_MEMORY(refusal);
    else
        crypto_generichash(out->bytes, sizeof out->bytes, (const unsigned char *)bytes.data, bytes.size, NULL,
                           0);
    sl_writer_reset(&canonical);
    return error;
}

sl_digest_t sl_digest_parts(const sl_bytes_t *parts, size_t count)
{
    sl_digest_t digest = {0};
    for (size_t i = 0; i < count; i++) {
        const sl_digest_t key = digest;
        crypto_generichash(digest.bytes, sizeof digest.bytes, (const unsigned char *)parts[i].data,
                           parts[i].size, key.bytes, sizeof key.bytes);
    }
    return digest;
}

#include "clients/monitor/brief.h"

#include <sodium.h>

#include "proto/codec/node.h"
#include "proto/codec/token.h"

static void write_digest(sl_bytes_t pieces, sl_writer_t *out)
{
    static const unsigned char key[crypto_shorthash_KEYBYTES] = {0};
    unsigned char digest[crypto_shorthash_BYTES];
    char text[2 * sizeof digest + 1];
    crypto_shorthash(digest, (const unsigned char *)pieces.data, pieces.size, key);
    sl_write_text(out, sodium_bin2hex(text, sizeof text, digest, sizeof digest));
}

typedef struct {
    sl_bytes_t key, value;
} entry_t;

/* Takes a map's head off the front, and returns how many entries follow. */
static uint32_t take_head(sl_bytes_t *map)
{
    msgpack_object head;
    return sl_token_next(map, &head) && head.type == MSGPACK_OBJECT_MAP ? head.via.map.size : 0;
}

static entry_t take_entry(sl_bytes_t *rest)
{
    const sl_bytes_t key = sl_token_take_value(rest);
    return (entry_t){key, sl_token_take_value(rest)};
}

static bool is_named(entry_t entry, const char *name)
{
    msgpack_object key;
    return sl_token_next(&entry.key, &key) && key.type == MSGPACK_OBJECT_STR &&
           sl_str_equals(key.via.str, name);
}

static void copy(sl_bytes_t bytes, sl_writer_t *out)
{
    sl_write_raw(out, bytes.data, bytes.size);
}

static void write_order(sl_bytes_t order, sl_writer_t *out)
{
    const bool has_warnings = sl_token_find(order, "warnings").size > 0;
    uint32_t left = take_head(&order);
    msgpack_pack_map(SL_PACKER(out), left - has_warnings);
    for (; left > 0 && order.size > 0; left--) {
        const entry_t entry = take_entry(&order);
        if (is_named(entry, "pieces")) {
            sl_write_text(out, "digest");
            write_digest(entry.value, out);
        } else if (!is_named(entry, "warnings")) {
            copy(entry.key, out);
            copy(entry.value, out);
        }
    }
}

/* Copies a map, and has the value of that key, or with NULL each value, written by the function. */
static void rewrite(sl_bytes_t map, const char *key, void (*write_value)(sl_bytes_t, sl_writer_t *),
                    sl_writer_t *out)
{
    uint32_t left = take_head(&map);
    msgpack_pack_map(SL_PACKER(out), left);
    for (; left > 0 && map.size > 0; left--) {
        const entry_t entry = take_entry(&map);
        copy(entry.key, out);
        (!key || is_named(entry, key) ? write_value : copy)(entry.value, out);
    }
}

static void write_orders(sl_bytes_t orders, sl_writer_t *out)
{
    rewrite(orders, NULL, write_order, out);
}

void sl_brief_write_status(sl_bytes_t status, sl_writer_t *out)
{
    rewrite(status, "orders", write_orders, out);
}

bool sl_brief_write_pieces(sl_bytes_t status, const char *cutlist, sl_writer_t *out)
{
    const sl_bytes_t order = sl_token_find(sl_token_find(status, "orders"), cutlist);
    const sl_bytes_t pieces = sl_token_find(order, "pieces");
    if (pieces.size == 0)
        return false;
    sl_write_member(out, "digest");
    write_digest(pieces, out);
    sl_write_member(out, "pieces");
    copy(pieces, out);
    return true;
}

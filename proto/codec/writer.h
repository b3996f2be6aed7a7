/* Builds a message in memory. A failed allocation sticks, so that it is checked once, at the end. */
#ifndef SL_PROTO_CODEC_WRITER_H
#define SL_PROTO_CODEC_WRITER_H

#include <msgpack.h>
#include <string.h>

#include "core/base/geometry.h"
#include "proto/codec/wire.h"

enum { SL_MAX_OPEN_MAPS = 6 };

/* All zero is an empty writer. */
typedef struct {
    msgpack_sbuffer buffer;
    struct {
        size_t start;
        uint32_t entries;
    } open_maps[SL_MAX_OPEN_MAPS];
    int depth;
    bool failed;
} sl_writer_t;

/* Frees the memory and leaves the writer empty. */
void sl_writer_reset(sl_writer_t *self);

/* What was written; cut short if the writer has failed. */
static inline sl_bytes_t sl_writer_bytes(const sl_writer_t *self)
{
    return (sl_bytes_t){self->buffer.data, self->buffer.size};
}

/* Adds a key to the outermost map, which the first call opens; the value is to follow. That map never has to
 * be closed, so a plan that one thread has encoded can be given its seq by another. */
void sl_write_member(sl_writer_t *self, const char *key);

/* An inner map. The writer counts its keys, which come from sl_write_key or an sl_put_ function. */
void sl_write_map_begin(sl_writer_t *self);
void sl_write_map_end(sl_writer_t *self);

/* The rest is inline because a plan makes some thirty of these calls for each of its pieces. */
static inline void sl_write_raw(sl_writer_t *self, const char *bytes, size_t size)
{
    if (size > 0 && msgpack_sbuffer_write(&self->buffer, bytes, size) != 0)
        self->failed = true;
}

static inline int sl_writer_append(void *self, const char *bytes, size_t size)
{
    sl_write_raw(self, bytes, size);
    return 0;
}

#define SL_PACKER(writer) (&(msgpack_packer){.data = (writer), .callback = sl_writer_append})

static inline void sl_write_array(sl_writer_t *self, size_t elements)
{
    msgpack_pack_array(SL_PACKER(self), elements);
}

/* NULL is written as nil. */
static inline void sl_write_text(sl_writer_t *self, const char *text)
{
    if (text)
        msgpack_pack_str_with_body(SL_PACKER(self), text, strlen(text));
    else
        msgpack_pack_nil(SL_PACKER(self));
}

/* Adds a key to the innermost open map; the value is to follow. */
static inline void sl_write_key(sl_writer_t *self, const char *key)
{
    if (self->depth > 0)
        self->open_maps[self->depth - 1].entries++;
    sl_write_text(self, key);
}

static inline void sl_write_bool(sl_writer_t *self, bool truth)
{
    msgpack_pack_object(SL_PACKER(self), (msgpack_object){MSGPACK_OBJECT_BOOLEAN, {.boolean = truth}});
}

static inline void sl_write_int(sl_writer_t *self, int64_t number)
{
    msgpack_pack_int64(SL_PACKER(self), number);
}

/* Whole numbers up to 2^53 are written as integers. */
void sl_write_number(sl_writer_t *self, double number);

/* Entries of an inner map. */
void sl_put_text(sl_writer_t *self, const char *key, const char *text);
void sl_put_bool(sl_writer_t *self, const char *key, bool truth);
void sl_put_int(sl_writer_t *self, const char *key, int64_t number);
void sl_put_ratio(sl_writer_t *self, const char *key, double part, double whole); /* nil of nothing */
void sl_put_length(sl_writer_t *self, const char *key, sl_length_t length);
void sl_put_size(sl_writer_t *self, const sl_length_t size[2]); /* length, width */
void sl_put_corners(sl_writer_t *self, const sl_rect_t *rect);  /* x1, y1, x2, y2 */

#endif

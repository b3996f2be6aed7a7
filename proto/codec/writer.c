#include "proto/codec/writer.h"

#include <assert.h>
#include <math.h>

#include "proto/codec/field.h"

void sl_writer_reset(sl_writer_t *self)
{
    msgpack_sbuffer_destroy(&self->buffer);
    *self = (sl_writer_t){0};
}

void sl_write_member(sl_writer_t *self, const char *key)
{
    /* A "map 16" keeps its count in two bytes, whatever the count, so it can grow in place. */
    if (self->buffer.size == 0)
        sl_write_raw(self, "\xde\0\0", 3);
    if (self->failed)
        return;
    uint8_t *count = (uint8_t *)self->buffer.data + 1;
    if (++count[1] == 0)
        count[0]++;
    sl_write_text(self, key);
}

void sl_write_map_begin(sl_writer_t *self)
{
    assert(self->depth < SL_MAX_OPEN_MAPS);
    self->open_maps[self->depth].start = self->buffer.size;
    self->open_maps[self->depth++].entries = 0;
    sl_write_raw(self, "\x80", 1);
}

/* The one byte that was kept holds a count of up to 15. A larger count needs the entries moved along. */
void sl_write_map_end(sl_writer_t *self)
{
    assert(self->depth > 0);
    self->depth--;
    const size_t start = self->open_maps[self->depth].start, end = self->buffer.size;
    const uint32_t entries = self->open_maps[self->depth].entries;
    if (entries <= 15 && !self->failed) {
        self->buffer.data[start] = (char)(0x80 | entries);
        return;
    }
    msgpack_pack_map(SL_PACKER(self), entries);
    if (self->failed)
        return;
    char header[5], *data = self->buffer.data;
    const size_t header_size = self->buffer.size - end;
    memcpy(header, data + end, header_size);
    memmove(data + start + header_size, data + start + 1, end - start - 1);
    memcpy(data + start, header, header_size);
    self->buffer.size--;
}

void sl_write_number(sl_writer_t *self, double number)
{
    if (fabs(number) <= SL_MAX_WHOLE && number == (double)(int64_t)number)
        sl_write_int(self, (int64_t)number);
    else
        msgpack_pack_double(SL_PACKER(self), number);
}

void sl_put_text(sl_writer_t *self, const char *key, const char *text)
{
    sl_write_key(self, key);
    sl_write_text(self, text);
}

void sl_put_bool(sl_writer_t *self, const char *key, bool truth)
{
    sl_write_key(self, key);
    sl_write_bool(self, truth);
}

void sl_put_int(sl_writer_t *self, const char *key, int64_t number)
{
    sl_write_key(self, key);
    sl_write_int(self, number);
}

void sl_put_ratio(sl_writer_t *self, const char *key, double part, double whole)
{
    sl_write_key(self, key);
    if (whole > 0)
        sl_write_number(self, part / whole);
    else
        sl_write_text(self, NULL);
}

void sl_put_length(sl_writer_t *self, const char *key, sl_length_t length)
{
    sl_write_key(self, key);
    sl_write_number(self, (double)length / SL_UNIT);
}

void sl_put_size(sl_writer_t *self, const sl_length_t size[2])
{
    sl_put_length(self, "length", size[SL_X]);
    sl_put_length(self, "width", size[SL_Y]);
}

void sl_put_corners(sl_writer_t *self, const sl_rect_t *rect)
{
    sl_put_length(self, "x1", rect->low[SL_X]);
    sl_put_length(self, "y1", rect->low[SL_Y]);
    sl_put_length(self, "x2", rect->high[SL_X]);
    sl_put_length(self, "y2", rect->high[SL_Y]);
}

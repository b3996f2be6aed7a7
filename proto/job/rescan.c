#include "proto/job/rescan.h"

#include "proto/codec/token.h"

void sl_rescan_reset(sl_rescan_t *self)
{
    sl_writer_reset(&self->board);
    sl_writer_reset(&self->defects);
    sl_writer_reset(&self->missed_defects);
}

/* Takes the head of a list or a map off the front, and returns how many values follow. */
static size_t take_head(sl_bytes_t *bytes)
{
    msgpack_object head;
    return sl_token_next(bytes, &head) ? sl_token_items(&head) : 0;
}

static void copy(sl_bytes_t bytes, sl_writer_t *out)
{
    sl_write_raw(out, bytes.data, bytes.size);
}

static bool is_among(sl_bytes_t value, sl_bytes_t values)
{
    for (sl_bytes_t other; (other = sl_token_take_value(&values)).size > 0;)
        if (other.size == value.size && memcmp(other.data, value.data, value.size) == 0)
            return true;
    return false;
}

static void write_defects(sl_bytes_t scanned, sl_bytes_t missed, sl_writer_t *out)
{
    size_t count = take_head(&scanned);
    sl_writer_t added = {0};
    for (size_t left = take_head(&missed); left > 0; left--) {
        const sl_bytes_t defect = sl_token_take_value(&missed);
        if (!is_among(defect, scanned)) {
            copy(defect, &added);
            count++;
        }
    }
    sl_write_array(out, count);
    copy(scanned, out);
    copy(sl_writer_bytes(&added), out);
    out->failed |= added.failed;
    sl_writer_reset(&added);
}

static sl_bytes_t unless_given(sl_bytes_t old, const sl_writer_t *given)
{
    return given->buffer.size > 0 ? sl_writer_bytes(given) : old;
}

void sl_rescan_apply(const sl_rescan_t *self, sl_bytes_t job, sl_writer_t *out)
{
    const sl_bytes_t board = sl_token_find(job, "board"), defects = sl_token_find(job, "defects");
    msgpack_pack_map(SL_PACKER(out), take_head(&job) / 2);
    for (sl_bytes_t part; (part = sl_token_take_value(&job)).size > 0;) {
        if (part.data == defects.data)
            write_defects(unless_given(part, &self->defects), sl_writer_bytes(&self->missed_defects), out);
        else
            copy(part.data == board.data ? unless_given(part, &self->board) : part, out);
    }
}

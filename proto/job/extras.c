#include "proto/job/extras.h"

#include "proto/job/pieces.h"

int sl_read_extras(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    const size_t count = sl_node_count(node);
    if (node->value.type != MSGPACK_OBJECT_MAP || count > SL_MAX_EXTRAS)
        return SL_BLAME(node, SL_INVALID_JOB, "must be a map of at most %d texts", SL_MAX_EXTRAS);
    sl_extra_t *items = msgpack_zone_malloc(node->zone, (count + 1) * sizeof *items);
    int error = items ? 0 : SL_REFUSE_NO_MEMORY(node->refusal);
    for (size_t i = 0; !error && i < count; i++) {
        const sl_node_t entry = sl_node_entry(node, i);
        items[i].heading = sl_zone_text(node->zone, entry.key.ptr, entry.key.size);
        error = items[i].heading ? sl_read_text(&entry, &(sl_field_t){.max = SL_MAX_NAME}, &items[i].text)
                                 : SL_REFUSE_NO_MEMORY(node->refusal);
    }
    if (!error)
        *(sl_extras_t *)out = (sl_extras_t){items, count};
    return error;
}

void sl_write_extras(sl_writer_t *out, const sl_extras_t *self)
{
    sl_write_map_begin(out);
    for (size_t i = 0; i < self->count; i++)
        sl_put_text(out, self->items[i].heading, self->items[i].text);
    sl_write_map_end(out);
}

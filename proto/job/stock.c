#include "proto/job/stock.h"

#include <utf8proc.h>

#include "proto/job/pieces.h"

static bool is_space(uint32_t character)
{
    return (character >= '\t' && character <= '\r') ||
           utf8proc_category((utf8proc_int32_t)character) == UTF8PROC_CATEGORY_ZS;
}

static sl_bytes_t without_outer_spaces(const char *text)
{
    sl_bytes_t kept = {0};
    for (const char *next = text; *next;) {
        const char *start = next;
        if (is_space(sl_utf8_next(&next)))
            continue;
        kept.data = kept.data ? kept.data : start;
        kept.size = (size_t)(next - kept.data);
    }
    return kept;
}

/* Any run of spaces counts as one plain space, since people cannot tell them apart. */
static const char *folded(const char *text, msgpack_zone *zone)
{
    char *copy = sl_utf8_fold(text);
    size_t size = 0;
    for (const char *next = copy; copy && *next;) {
        const char *start = next;
        if (!is_space(sl_utf8_next(&next)))
            while (start < next)
                copy[size++] = *start++;
        else if (size > 0 && copy[size - 1] != ' ')
            copy[size++] = ' ';
    }
    const char *key = copy ? sl_zone_text(zone, copy, size) : NULL;
    free(copy);
    return key;
}

int sl_stock_set_material(sl_stock_t *self, const char *text, msgpack_zone *zone)
{
    const sl_bytes_t name = without_outer_spaces(text);
    const char *material = name.data ? sl_zone_text(zone, name.data, name.size) : NULL;
    const char *key = material ? folded(material, zone) : NULL;
    if (name.data && !key)
        return -ENOMEM;
    self->material = material;
    self->material_key = key;
    return 0;
}

int sl_read_material(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    const char *text;
    const int error = sl_read_id(node, &(sl_field_t){.max = SL_MAX_NAME}, &text);
    if (!error && sl_stock_set_material(out, text, node->zone) < 0)
        return SL_REFUSE_NO_MEMORY(node->refusal);
    return error;
}

const sl_field_t sl_stock_fields[] = {
    {.name = "material", .read = sl_read_material},
    {SL_FIELD("thickness", sl_read_size, sl_stock_t, thickness)},
    {0},
};

int sl_stock_complete(sl_stock_t *self, const sl_stock_t *defaults, msgpack_zone *zone)
{
    if (!self->thickness)
        self->thickness = defaults->thickness;
    if (self->material || !defaults->material)
        return 0;
    self->material_key = sl_zone_text(zone, defaults->material_key, strlen(defaults->material_key));
    self->material =
        self->material_key ? sl_zone_text(zone, defaults->material, strlen(defaults->material)) : NULL;
    return self->material ? 0 : -ENOMEM;
}

void sl_put_stock(sl_writer_t *out, const sl_stock_t *self)
{
    if (self->material)
        sl_put_text(out, "material", self->material);
    if (self->thickness)
        sl_put_length(out, "thickness", self->thickness);
}

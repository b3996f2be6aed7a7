#include "proto/job/listing.h"

#include "proto/job/pieces.h"

const sl_field_t sl_listing_fields[] = {
    {SL_FIELD("cutlist", sl_read_text, sl_listing_t, cutlist), .min = 1, .max = SL_MAX_NAME},
    {SL_FIELD("material", sl_read_material, sl_listing_t, stock)},
    {SL_FIELD("thickness", sl_read_size, sl_listing_t, stock.thickness)},
    {SL_FIELD("columns", sl_read_extras, sl_listing_t, extras)},
    {0},
};

void sl_put_listing(sl_writer_t *out, const sl_listing_t *self)
{
    if (self->cutlist)
        sl_put_text(out, "cutlist", self->cutlist);
    sl_put_stock(out, &self->stock);
    if (self->extras.count > 0) {
        sl_write_key(out, "columns");
        sl_write_extras(out, &self->extras);
    }
}

/* A material and a thickness, to and from a message. */
#ifndef SL_PROTO_JOB_STOCK_H
#define SL_PROTO_JOB_STOCK_H

#include "core/order/row.h"
#include "proto/codec/field.h"
#include "proto/codec/writer.h"

/* Copies the text, which is UTF-8, into the zone. A blank one says nothing. Returns 0 or -ENOMEM. */
int sl_stock_set_material(sl_stock_t *self, const char *text, msgpack_zone *zone);

sl_read_fn sl_read_material; /* into an sl_stock_t */
extern const sl_field_t sl_stock_fields[];

/* Fills in what it does not say from the defaults, whose texts it copies. Returns 0 or -ENOMEM. */
int sl_stock_complete(sl_stock_t *self, const sl_stock_t *defaults, msgpack_zone *zone);

/* Adds `material` and `thickness` to an inner map, as far as it says them. */
void sl_put_stock(sl_writer_t *out, const sl_stock_t *self);

#endif

/* What a board is made of, or what a row of a cut list is to be cut from. */
#ifndef SL_PROTO_JOB_STOCK_H
#define SL_PROTO_JOB_STOCK_H

#include "proto/codec/field.h"
#include "proto/codec/writer.h"

/* All zero says nothing. */
typedef struct {
    const char *material;     /* as it was written, without outer spaces; or NULL */
    const char *material_key; /* the same with its case folded, which is what is compared */
    sl_length_t thickness;    /* or 0 */
} sl_stock_t;

/* Copies the text, which is UTF-8, into the zone. A blank one says nothing. Returns 0 or -ENOMEM. */
int sl_stock_set_material(sl_stock_t *self, const char *text, msgpack_zone *zone);

sl_read_fn sl_read_material; /* into an sl_stock_t */
extern const sl_field_t sl_stock_fields[];

/* An order in which only the same stock is equal. */
int sl_stock_compare(const sl_stock_t *a, const sl_stock_t *b);

/* Whether they agree in all that both of them say. */
bool sl_stock_matches(const sl_stock_t *a, const sl_stock_t *b);

/* Fills in what it does not say from the defaults, whose texts it copies. Returns 0 or -ENOMEM. */
int sl_stock_complete(sl_stock_t *self, const sl_stock_t *defaults, msgpack_zone *zone);

/* Adds `material` and `thickness` to an inner map, as far as it says them. */
void sl_put_stock(sl_writer_t *out, const sl_stock_t *self);

#endif

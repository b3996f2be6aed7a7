/* What a cut list says of a piece, beyond what the search needs. */
#ifndef SL_PROTO_JOB_LISTING_H
#define SL_PROTO_JOB_LISTING_H

#include "proto/job/extras.h"
#include "proto/job/stock.h"

extern const sl_field_t sl_listing_fields[];

/* Adds those fields to an inner map, as far as the listing has them. */
void sl_put_listing(sl_writer_t *out, const sl_listing_t *self);

#endif

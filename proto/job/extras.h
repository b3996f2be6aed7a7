/* A row's cells in the columns that Sawline has no use for, such as the customer. They go on its labels. */
#ifndef SL_PROTO_JOB_EXTRAS_H
#define SL_PROTO_JOB_EXTRAS_H

#include "core/order/row.h"
#include "proto/codec/field.h"
#include "proto/codec/writer.h"

/* As a map from heading to text. */
sl_read_fn sl_read_extras; /* into an sl_extras_t */
void sl_write_extras(sl_writer_t *out, const sl_extras_t *self);

#endif

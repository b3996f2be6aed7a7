/* A row's cells in the columns that Sawline has no use for, such as the customer. They go on its labels. */
#ifndef SL_PROTO_JOB_EXTRAS_H
#define SL_PROTO_JOB_EXTRAS_H

#include "proto/codec/field.h"
#include "proto/codec/writer.h"

#define SL_MAX_EXTRAS 32

/* Each text has at most SL_MAX_NAME bytes, and the headings of a row differ. */
typedef struct {
    const char *heading;
    const char *text;
} sl_extra_t;

typedef struct {
    const sl_extra_t *items;
    size_t count;
} sl_extras_t;

/* As a map from heading to text. */
sl_read_fn sl_read_extras; /* into an sl_extras_t */
void sl_write_extras(sl_writer_t *out, const sl_extras_t *self);

#endif

/* For numbers in the status that may have no value. */
#ifndef SL_DAEMON_BASE_NULLABLE_H
#define SL_DAEMON_BASE_NULLABLE_H

#include "proto/codec/writer.h"

static inline void sl_put_int_or_nil(sl_writer_t *out, const char *key, bool has_value, int64_t number)
{
    if (has_value)
        sl_put_int(out, key, number);
    else
        sl_put_text(out, key, NULL);
}

#endif

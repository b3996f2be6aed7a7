/* The span of a report, from times as people write them, on the local clock. */
#ifndef SL_CLIENTS_REPORT_SPAN_H
#define SL_CLIENTS_REPORT_SPAN_H

#include <time.h>

#include "proto/codec/refusal.h"

typedef struct {
    time_t from, to;
    bool is_open; /* it ends now */
} sl_report_span_t;

/* Either text may be NULL. Returns 0, or -EINVAL and a refusal whose field is "from" or "to". */
int sl_report_span_read(const char *from, const char *to, time_t now, sl_report_span_t *out,
                        sl_refusal_t *refusal);

#endif

/* What has been learnt of a board since its job was sent. */
#ifndef SL_PROTO_JOB_RESCAN_H
#define SL_PROTO_JOB_RESCAN_H

#include "proto/codec/writer.h"

/* Each is packed, or empty. */
typedef struct {
    sl_writer_t board, defects; /* replace the job's */
    sl_writer_t missed_defects; /* a list, which is added to those */
} sl_rescan_t;

void sl_rescan_reset(sl_rescan_t *self);

/* Writes the changed job, which is yet to be validated. Applying it again changes nothing more. */
void sl_rescan_apply(const sl_rescan_t *self, sl_bytes_t job, sl_writer_t *out);

#endif

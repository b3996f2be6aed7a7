/* What tells a retry from another job under the same id. Digests are stored, so the recipe may never change.
 */
#ifndef SL_DAEMON_JOURNAL_RECORDS_DIGEST_H
#define SL_DAEMON_JOURNAL_RECORDS_DIGEST_H

#include "proto/codec/refusal.h"
#include "proto/codec/wire.h"

typedef struct {
    unsigned char bytes[16];
} sl_digest_t;

/* Of a valid job, less its id. The order of keys, the encoding of numbers, and keys whose value is nil make
 * no difference. Returns 0, or a negative errno and the refusal. */
int sl_digest_job(sl_bytes_t job, sl_digest_t *out, sl_refusal_t *refusal);

sl_digest_t sl_digest_parts(const sl_bytes_t *parts, size_t count);

#endif

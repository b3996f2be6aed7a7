/* Splits a file or a pipe into the texts of its JSON jobs. A job is one line, or is spread over several, or
 * is an element of one array. Outside an array, a broken job never takes the next with it. */
#ifndef SL_CLIENTS_SHARED_JOB_SOURCE_H
#define SL_CLIENTS_SHARED_JOB_SOURCE_H

#include <stdbool.h>

#include "proto/codec/wire.h"

typedef struct sl_job_source sl_job_source_t;

/* "-" is standard input. Returns 0 and a source that the caller owns, or a negative errno. */
int sl_job_source_new(const char *path, sl_job_source_t **out);
void sl_job_source_destroy(sl_job_source_t **self);

/* Waits for up to that long, and returns whether there is still nothing to read. */
bool sl_job_source_is_quiet(const sl_job_source_t *self, int for_ms);

/* Returns 1 and a text that lasts until the next call, 0 at the end, or a negative errno.
 * An oversize job is cut off one byte past SL_MAX_MESSAGE. */
int sl_job_source_next(sl_job_source_t *self, sl_bytes_t *text);

#endif

/* Finds rules of a saw that contradict each other. */
#ifndef SL_PROTO_JOB_SAW_CHECK_H
#define SL_PROTO_JOB_SAW_CHECK_H

#include "core/model/job.h"
#include "proto/codec/refusal.h"

/* How a field is named: saw.stages[0].min_strip in a job is stages.1.min_strip in a file. */
typedef enum { SL_AS_IN_A_JOB, SL_AS_IN_A_FILE } sl_spelling_t;

/* Returns 0, or a negative errno and the refusal. */
int sl_saw_check(const sl_saw_t *saw, sl_spelling_t spelling, sl_refusal_t *refusal);

#endif

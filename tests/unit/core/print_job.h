/* Shows a job that failed a test, as a line that `sawline solve` takes. */
#ifndef SL_TESTS_PRINT_JOB_H
#define SL_TESTS_PRINT_JOB_H

#include "core/model/job.h"

/* Its text must need no escapes. */
void print_job(const sl_job_t *job);

#endif

/* Decode, solve, check. Every engine's plan passes the checker, and no engine beats another's bound. With
 * SAWLINE_PRINT_JOB set, each job is printed. */
#ifndef SL_TESTS_FUZZ_TRIAL_H
#define SL_TESTS_FUZZ_TRIAL_H

#include "proto/job/ticket.h"

typedef struct {
    sl_engine_t engine;
    int64_t work;
} run_t;

/* The runs share one cache. With reads_answers, each plan is also encoded and read back. */
void try_job(sl_bytes_t job, const run_t *runs, size_t count, bool reads_answers);

#endif

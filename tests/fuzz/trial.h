/* Solve and check. Every engine's plan passes the checker, and no engine beats another's bound. */
#ifndef SL_TESTS_FUZZ_TRIAL_H
#define SL_TESTS_FUZZ_TRIAL_H

#include "proto/job/ticket.h"

typedef struct {
    sl_engine_t engine;
    int64_t work;
} run_t;

/* The runs share one cache. If the job came in a ticket, each plan is also encoded and read back. */
void try_job(const sl_job_t *job, const run_t *runs, size_t count, const sl_ticket_t *ticket);

/* As a line of JSON. */
void print_job(sl_bytes_t job);

#endif

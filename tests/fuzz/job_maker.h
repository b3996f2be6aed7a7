/* Reads any bytes as a series of choices that make a job. Mutated MessagePack is nearly always refused; this
 * is nearly always solved, and favours exact fits, near misses and the ends of every range. */
#ifndef SL_TESTS_FUZZ_JOB_MAKER_H
#define SL_TESTS_FUZZ_JOB_MAKER_H

#include "core/model/job.h"
#include "proto/codec/writer.h"

enum { MAX_DEFECTS = 24, MAX_PIECES = 12 };

/* It points into itself, so it must not be copied. */
typedef struct {
    sl_job_t job;
    sl_piece_t pieces[MAX_PIECES];
    sl_defect_t defects[MAX_DEFECTS];
} made_job_t;

/* A small job has a few pieces on a board of at most 12 by 8 steps, and is fit to solve. Any other must be
 * written and decoded first, which may refuse it. */
void make_job(sl_bytes_t choices, bool is_small, made_job_t *made);

void write_job(const sl_job_t *job, sl_writer_t *out);

#endif

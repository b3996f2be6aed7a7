/* Reads any bytes as a series of choices that make a job. Mutated MessagePack is nearly always refused; this
 * is nearly always solved, and favours exact fits, near misses and the ends of every range. */
#ifndef SL_TESTS_FUZZ_JOB_MAKER_H
#define SL_TESTS_FUZZ_JOB_MAKER_H

#include "proto/codec/writer.h"

/* A small job has a few pieces, and a board of at most 12 by 8 steps. */
void make_job(sl_bytes_t choices, bool is_small, sl_writer_t *job);

#endif

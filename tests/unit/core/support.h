/* Short ways to write jobs and solve them, in whole units. */
#ifndef SL_TESTS_SUPPORT_H
#define SL_TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/base/random.h"
#include "core/solve.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { MAX_SKETCHED = 512, AMPLE_WORK = 2000000000 };

/* A job with room for its own arrays. It points into itself, so it must not be copied. */
typedef struct {
    sl_job_t job;
    sl_piece_t pieces[MAX_SKETCHED];
    sl_defect_t defects[MAX_SKETCHED];
} sketch_t;

sl_length_t units(double number);
double plain(sl_length_t length);
sl_rect_t rect(double x1, double y1, double x2, double y2);

void sketch_board(sketch_t *self, double length, double width);
sl_piece_t *sketch_piece(sketch_t *self, double length, double width, double value);

/* With a piece that is wanted and does not fit, so that the board is cut into offcuts. */
void sketch_barren_board(sketch_t *self, double length, double width);

sl_defect_t *sketch_defect(sketch_t *self, double x1, double y1, double x2, double y2);

int between(sl_random_t *random, int low, int high);

/* A 2800 by 2070 panel with a kerf, too large for any proof. */
void sketch_panel(sketch_t *self, uint64_t seed, int piece_count, int defect_count);

/* Fails the test unless the engine's own plan passed the checker. A NULL cache stands for an empty one. */
sl_plan_t *solve_with(const sl_job_t *job, const sl_solve_options_t *options, const sl_limits_t *limits,
                      sl_table_cache_t *cache);

/* On one thread and by work alone, so that no test depends on the machine's speed. */
sl_plan_t *solve(const sl_job_t *job, sl_engine_t engine, int64_t work);

/* By the default engine, with enough work to find the optimum of a small job. */
sl_plan_t *best_plan(const sketch_t *sketch);

/* Each solves the job, and fails the test unless the best plan is as described. */
void expect_total(const sketch_t *sketch, double value);
void expect_optimum(const sketch_t *sketch, double value); /* of a tiny job, by brute force as well */
void expect_counts(const sketch_t *sketch, size_t placements, size_t cuts);
void expect_one_piece(const sketch_t *sketch, sl_rect_t place);
void expect_one_offcut(const sketch_t *sketch, sl_rect_t offcut);

#endif

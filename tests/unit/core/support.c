#include "support.h"

#include <math.h>

#include "brute_force.h"
#include "print_job.h"

sl_length_t units(double number)
{
    return llrint(number * SL_UNIT);
}

double plain(sl_length_t length)
{
    return (double)length / SL_UNIT;
}

sl_rect_t rect(double x1, double y1, double x2, double y2)
{
    return (sl_rect_t){{units(x1), units(y1)}, {units(x2), units(y2)}};
}

void sketch_board(sketch_t *self, double length, double width)
{
    self->job =
        (sl_job_t){.board = {units(length), units(width)}, .defects = self->defects, .pieces = self->pieces};
}

sl_piece_t *sketch_piece(sketch_t *self, double length, double width, double value)
{
    sl_piece_t *piece = &self->pieces[self->job.piece_count++];
    *piece = (sl_piece_t){
        .id = "piece", .size = {units(length), units(width)}, .value = value, .quantity = SL_NO_LIMIT};
    return piece;
}

void sketch_barren_board(sketch_t *self, double length, double width)
{
    sketch_board(self, length, width);
    sketch_piece(self, 2 * length, 2 * width, 1);
}

sl_defect_t *sketch_defect(sketch_t *self, double x1, double y1, double x2, double y2)
{
    sl_defect_t *defect = &self->defects[self->job.defect_count++];
    *defect = (sl_defect_t){.rect = rect(x1, y1, x2, y2)};
    return defect;
}

int between(sl_random_t *random, int low, int high)
{
    return low + sl_random_below(random, high - low + 1);
}

void sketch_panel(sketch_t *self, uint64_t seed, int piece_count, int defect_count)
{
    sl_random_t random = {seed};
    sketch_board(self, 2800, 2070);
    self->job.saw.kerf = units(4);
    for (int i = 0; i < piece_count; i++) {
        int length = between(&random, 300, 1100);
        int width = between(&random, 200, 700);
        sketch_piece(self, length, width, length * width);
    }
    for (int i = 0; i < defect_count; i++) {
        int x = between(&random, 0, 2700);
        int y = between(&random, 0, 1970);
        int size = between(&random, 10, 90);
        sketch_defect(self, x, y, x + size, y + 100 - size);
    }
}

sl_plan_t *solve_with(const sl_job_t *job, const sl_solve_options_t *options, const sl_limits_t *limits,
                      sl_table_cache_t *cache)
{
    sl_table_cache_t *own = NULL;
    if (!cache)
        assert_int_equal(sl_table_cache_new(SL_DEFAULT_CACHE_BYTES, &own), 0);
    sl_plan_t *plan = NULL;
    sl_report_t report;
    assert_int_equal(sl_solve(job, options, limits, cache ? cache : own, &plan, &report), 0);
    sl_table_cache_destroy(&own);
    if (report.check_failure) {
        print_job(job);
        fail_msg("the checker refused a plan: %s", report.check_failure);
    }
    return plan;
}

sl_plan_t *solve(const sl_job_t *job, sl_engine_t engine, int64_t work)
{
    sl_solve_options_t options = {.engine = engine, .bthc = SL_BTHC_DEFAULTS};
    return solve_with(job, &options, &(sl_limits_t){.deadline = SL_NEVER, .threads = 1, .work = work}, NULL);
}

sl_plan_t *best_plan(const sketch_t *sketch)
{
    return solve(&sketch->job, SL_ENGINE_AUTO, 20000000);
}

void expect_total(const sketch_t *sketch, double value)
{
    sl_plan_t *plan = best_plan(sketch);
    if (plan->value != value)
        fail_msg("the plan is worth %g, not %g", plan->value, value);
    sl_plan_destroy(&plan);
}

void expect_optimum(const sketch_t *sketch, double value)
{
    double optimum = brute_force(&sketch->job);
    if (fabs(optimum - value) > 1e-9 * value)
        fail_msg("brute force finds %g, not %g", optimum, value);
    sl_plan_t *plan = best_plan(sketch);
    double found = plan->value;
    sl_plan_destroy(&plan);
    if (fabs(found - value) > 1e-9 * value)
        fail_msg("the plan is worth %g, not %g", found, value);
}

void expect_counts(const sketch_t *sketch, size_t placements, size_t cuts)
{
    sl_plan_t *plan = best_plan(sketch);
    assert_int_equal(plan->placement_count, placements);
    assert_int_equal(plan->cut_count, cuts);
    sl_plan_destroy(&plan);
}

void expect_one_piece(const sketch_t *sketch, sl_rect_t place)
{
    sl_plan_t *plan = best_plan(sketch);
    assert_int_equal(plan->placement_count, 1);
    assert_memory_equal(&plan->placements[0].rect, &place, sizeof place);
    sl_plan_destroy(&plan);
}

void expect_one_offcut(const sketch_t *sketch, sl_rect_t offcut)
{
    sl_plan_t *plan = best_plan(sketch);
    assert_int_equal(plan->offcut_count, 1);
    assert_memory_equal(plan->offcuts, &offcut, sizeof offcut);
    sl_plan_destroy(&plan);
}

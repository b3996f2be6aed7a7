/* Seeded random boards against brute force, for each rule and for mixes. SAWLINE_BOARDS sets how many of
 * each. */
#include <stdlib.h>

#include "brute_force.h"
#include "support.h"

typedef enum {
    PLAIN = 0,
    QUANTITY = 1,
    ALLOW = 2,
    STAGES = 4,
    AVOID = 8,
    OFFCUTS = 16,
    HUGE_VALUES = 32,
    EVERY_RULE = 63,
} rules_t;

static const char *const classes[] = {"knot", "stain", "hole"};

static void draw_saw(sl_random_t *random, rules_t rules, sl_saw_t *saw)
{
    saw->kerf = units(between(random, 0, 3) % 3);
    for (int axis = 0; axis < 2; axis++) {
        saw->trim_low[axis] = units(between(random, 0, 4) == 0);
        saw->trim_high[axis] = units(between(random, 0, 4) == 0 ? 2 : 0);
        saw->min_offcut[axis] = units(between(random, 1, 3));
    }
    saw->max_stages = rules & STAGES ? between(random, 1, between(random, 0, 7) == 0 ? 8 : 4) : 0;
    saw->first_cut = (sl_first_cut_t)between(random, 0, 2);
    saw->avoids_defects = rules & AVOID;
    saw->keeps_offcuts = rules & OFFCUTS;
}

static void draw_job(sl_random_t *random, rules_t rules, sketch_t *sketch)
{
    int length = between(random, 6, 14);
    int width = between(random, 5, 11);
    sketch_board(sketch, length, width);
    draw_saw(random, rules, &sketch->job.saw);
    for (int i = between(random, 1, 4); i > 0; i--) {
        int size[2] = {between(random, 1, 6), between(random, 1, 6)};
        size[SL_Y] = between(random, 0, 9) == 0 ? width : size[SL_Y];
        double value = between(random, 0, 5) + size[SL_X] * size[SL_Y];
        value = rules & HUGE_VALUES ? size[SL_X] * size[SL_Y] * 1e11 + between(random, 0, 9) : value;
        sl_piece_t *piece = sketch_piece(sketch, size[SL_X], size[SL_Y], value);
        piece->rotate = between(random, 0, 2) == 0;
        if (rules & QUANTITY && i <= 3)
            piece->quantity = between(random, 0, 3);
        piece->allow = &classes[between(random, 0, 1)];
        piece->allow_count = rules & ALLOW ? (size_t)between(random, 0, 2) : 0;
    }
    for (int i = between(random, 0, 4); i > 0; i--) {
        int x = between(random, 0, length - 2);
        int y = between(random, 0, width - 2);
        int size[2] = {between(random, 0, 2), between(random, 0, 2)};
        sketch_defect(sketch, x, y, x + size[SL_X], y + size[SL_Y])->class_name =
            classes[between(random, 0, 2)];
    }
}

static void describe(const sl_job_t *job)
{
    const sl_saw_t *saw = &job->saw;
    print_error("board %g x %g, kerf %g, trim %g %g %g %g, stages %d, first cut %d, avoids defects %d\n",
                plain(job->board[SL_X]), plain(job->board[SL_Y]), plain(saw->kerf),
                plain(saw->trim_low[SL_X]), plain(saw->trim_low[SL_Y]), plain(saw->trim_high[SL_X]),
                plain(saw->trim_high[SL_Y]), saw->max_stages, saw->first_cut, saw->avoids_defects);
    for (const sl_piece_t *piece = job->pieces; piece < job->pieces + job->piece_count; piece++)
        print_error("piece %g x %g, value %.0f, quantity %g, rotate %d, allows %zu from %s\n",
                    plain(piece->size[SL_X]), plain(piece->size[SL_Y]), piece->value, (double)piece->quantity,
                    piece->rotate, piece->allow_count, piece->allow[0]);
    for (const sl_defect_t *defect = job->defects; defect < job->defects + job->defect_count; defect++)
        print_error("%s from %g, %g to %g, %g\n", defect->class_name, plain(defect->rect.low[SL_X]),
                    plain(defect->rect.low[SL_Y]), plain(defect->rect.high[SL_X]),
                    plain(defect->rect.high[SL_Y]));
}

static double check_engine(const sl_job_t *job, sl_engine_t engine, int64_t work, double optimum)
{
    sl_plan_t *plan = solve(job, engine, work);
    double value = plan->value;
    double bound = plan->bound;
    bool is_true = value <= optimum && optimum <= bound && (plan->status != SL_OPTIMAL || value == optimum);
    bool must_prove = work == AMPLE_WORK;
    bool is_proven = plan->status == SL_OPTIMAL;
    sl_plan_destroy(&plan);
    if (!is_true || (must_prove && !is_proven)) {
        describe(job);
        fail_msg("engine %d: value %.0f, bound %.0f, optimum %.0f", engine, value, bound, optimum);
    }
    return value;
}

/* The two kinds of small job that docs/engine.md exempts from proof. */
static bool is_provable(const sl_job_t *job)
{
    for (size_t i = 0; job->saw.avoids_defects && job->saw.kerf > 0 && i < job->defect_count; i++)
        if (sl_rect_area(&job->defects[i].rect) == 0)
            return false;
    return job->saw.max_stages <= SL_MAX_LAYERS;
}

static void check_boards(rules_t rules, bool mixed)
{
    const char *setting = getenv("SAWLINE_BOARDS");
    long boards = setting ? strtol(setting, NULL, 10) : 150;
    static sketch_t sketch;
    for (int board = 0; board < (mixed ? 3 * boards : boards); board++) {
        sl_random_t random = {(uint64_t)board * 1000 + rules};
        draw_job(&random, mixed ? (rules_t)between(&random, 0, (int)rules) : rules, &sketch);
        const sl_job_t *job = &sketch.job;
        double optimum = (double)brute_force(job);
        double fallback = check_engine(job, SL_ENGINE_LID, 1, optimum);
        assert_true(check_engine(job, SL_ENGINE_BTHC, 2000000, optimum) >= fallback);
        assert_true(check_engine(job, SL_ENGINE_AUTO, between(&random, 1, 300000), optimum) >= fallback);
        check_engine(job, SL_ENGINE_AUTO, is_provable(job) ? AMPLE_WORK : 3000000, optimum);
    }
}

static void one_rule(void **state)
{
    check_boards(*(const rules_t *)*state, false);
}

static void mixed_rules(void **state)
{
    (void)state;
    check_boards(EVERY_RULE, true);
}

#define RULE(rules)                                                                                          \
    {                                                                                                        \
#rules, one_rule, NULL, NULL, &(rules_t)                                                             \
        {                                                                                                    \
            rules                                                                                            \
        }                                                                                                    \
    }

int main(void)
{
    const struct CMUnitTest tests[] = {
        RULE(PLAIN), RULE(QUANTITY), RULE(ALLOW),       RULE(STAGES),
        RULE(AVOID), RULE(OFFCUTS),  RULE(HUGE_VALUES), cmocka_unit_test(mixed_rules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Seeded random boards against brute force, for each rule and for mixes. SAWLINE_BOARDS sets how many of
 * each. */
#include <math.h>
#include <stdlib.h>

#include "brute_force.h"
#include "print_job.h"
#include "support.h"

typedef enum {
    PLAIN = 0,
    QUANTITY = 1,
    ALLOW = 2,
    STAGES = 4,
    AVOID = 8,
    OFFCUTS = 16,
    HUGE_VALUES = 32,
    BASIC_RULES = 63,
    TWO_KERFS = 1 << 6,
    MARGIN = 1 << 7,
    ONE_FACE = 1 << 8,
    PROVEN_RULES = (1 << 9) - 1,
    VARIABLE = 1 << 9,
    MIN_WASTE = 1 << 10,
    STAGE_LIMITS = 1 << 11,
    ARBOR = 1 << 12,
    STACKS = 1 << 13,
    NO_SHAVING = 1 << 14,
    EVERY_RULE = (1 << 15) - 1,
    ROUGH_MILL = ALLOW | AVOID | OFFCUTS | TWO_KERFS | MARGIN | ONE_FACE | VARIABLE | ARBOR,
} rules_t;

/* The floors are for jobs that need no proof, in percent of those from which a piece can be cut. */
typedef struct {
    rules_t rules;
    bool is_mix;         /* each board has some of the rules */
    int least_reached;   /* auto finds the optimum */
    int least_filled;    /* the fallback is not empty */
    bool has_two_stages; /* and so needs a proof, whatever its rules */
} trial_t;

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

static void draw_stage_limits(sl_random_t *random, sl_saw_t *saw)
{
    saw->first_cut = (sl_first_cut_t)between(random, SL_FIRST_CROSS, SL_FIRST_RIP);
    saw->stage_count = between(random, 1, saw->max_stages > 0 ? SL_MIN(saw->max_stages, 3) : 3);
    for (sl_stage_limits_t *limits = saw->stages; limits < saw->stages + saw->stage_count; limits++) {
        int least = between(random, 0, 2) == 0 ? between(random, 2, 4) : 0;
        limits->min_strip = units(least);
        limits->max_strip = between(random, 0, 2) == 0 ? units(between(random, SL_MAX(least, 2), 7)) : 0;
        limits->limits_cuts = between(random, 0, 2) == 0;
        limits->max_cuts = limits->limits_cuts ? between(random, 0, 3) : 0;
    }
}

static void draw_machine(sl_random_t *random, rules_t rules, sl_saw_t *saw)
{
    for (int axis = 0; rules & TWO_KERFS && axis < 2; axis++) {
        saw->has_own_kerf[axis] = between(random, 0, 3) > 0;
        saw->own_kerf[axis] = units(between(random, 0, 2));
    }
    if (rules & MARGIN)
        saw->defect_margin = units(between(random, 0, 4) == 0 ? 2 : 1);
    if (rules & MIN_WASTE)
        saw->min_waste = units(between(random, 2, 4));
    saw->avoids_shaving = rules & NO_SHAVING;
    if (rules & STAGE_LIMITS)
        draw_stage_limits(random, saw);
    for (int i = rules & ARBOR ? between(random, 1, 3) : 0; i > 0; i--) {
        saw->first_cut = SL_FIRST_RIP;
        saw->arbor[saw->pocket_count++] = units(between(random, 1, 5));
    }
}

static void draw_kinds(sl_random_t *random, rules_t rules, sketch_t *sketch)
{
    const size_t count = sketch->job.piece_count;
    for (size_t i = 0; i < count; i++) {
        sl_piece_t *piece = &sketch->pieces[i];
        if (rules & ONE_FACE) {
            piece->allow_one_face = &classes[between(random, 0, 1)];
            piece->allow_one_face_count = (size_t)between(random, 0, 2);
        }
        if (rules & VARIABLE && (i == 0 || between(random, 0, 2) == 0)) {
            int side = between(random, SL_X, SL_Y);
            piece->max_size[side] = piece->size[side] + units(between(random, 1, 6));
        }
        /* Only the last three pieces may have quantities, to keep the inventories few. */
        if (rules & STACKS && i + 3 >= count && (i + 1 == count || between(random, 0, 4) > 0)) {
            piece->stack = between(random, 0, 3) == 0 ? "other" : "main";
            piece->quantity = piece->quantity == SL_NO_LIMIT ? between(random, 1, 3) : piece->quantity;
        }
    }
    for (size_t i = 0; rules & ONE_FACE && i < sketch->job.defect_count; i++)
        sketch->defects[i].face = (sl_face_t)((between(random, 0, 4) + 1) / 2);
}

static void draw_job(sl_random_t *random, rules_t rules, sketch_t *sketch)
{
    bool is_costly = rules & (STAGE_LIMITS | ARBOR | STACKS); /* for the brute force */
    int length = between(random, 6, is_costly ? 10 : 14);
    int width = between(random, 5, is_costly ? 8 : 11);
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
    draw_machine(random, rules, &sketch->job.saw);
    draw_kinds(random, rules, sketch);
}

typedef struct {
    const sl_job_t *job;
    double optimum;
    double slack; /* for rounding, which only variable sizes have */
} board_t;

static double check_engine(const board_t *board, sl_engine_t engine, int64_t work)
{
    const sl_solve_options_t options = {.engine = engine, .bthc = SL_BTHC_DEFAULTS};
    const sl_limits_t limits = {.deadline = SL_NEVER, .threads = 1, .work = work};
    sl_table_cache_t *cache = NULL;
    sl_plan_t *plan = NULL;
    sl_report_t report;
    assert_int_equal(sl_table_cache_new(SL_DEFAULT_CACHE_BYTES, &cache), 0);
    assert_int_equal(sl_solve(board->job, &options, &limits, cache, &plan, &report), 0);
    sl_table_cache_destroy(&cache);
    double value = plan->value;
    double bound = plan->bound;
    bool is_proven = plan->status == SL_OPTIMAL;
    sl_plan_destroy(&plan);
    bool is_true = value <= board->optimum + board->slack && board->optimum <= bound + board->slack &&
                   (!is_proven || value >= board->optimum - board->slack);
    if (report.check_failure || !is_true || (work == AMPLE_WORK && !is_proven)) {
        print_job(board->job);
        fail_msg("engine %d, work %g: value %.17g, bound %.17g, optimum %.17g, checker: %s", engine,
                 (double)work, value, bound, board->optimum,
                 report.check_failure ? report.check_failure : "passed");
    }
    return value;
}

/* The two kinds of small job that docs/engine.md exempts from proof. */
static bool is_provable(const sl_job_t *job)
{
    const sl_saw_t *saw = &job->saw;
    bool has_kerf = sl_saw_kerf(saw, SL_X) > 0 || sl_saw_kerf(saw, SL_Y) > 0;
    for (size_t i = 0; saw->avoids_defects && has_kerf && i < job->defect_count; i++)
        if (sl_rect_area(&job->defects[i].rect) == 0 && saw->defect_margin == 0)
            return false;
    return saw->max_stages <= SL_MAX_LAYERS;
}

/* Among all the rules each is drawn less often, as many together seldom leave a piece to cut. */
static rules_t draw_rules(sl_random_t *random, rules_t among)
{
    int rules = between(random, 0, (int)among);
    if (among > PROVEN_RULES) {
        int kept = between(random, 0, (int)among);
        rules &= kept | between(random, 0, (int)among);
    }
    return (rules_t)rules;
}

static void check_boards(void **state)
{
    const trial_t *trial = *state;
    const char *setting = getenv("SAWLINE_BOARDS");
    long boards = (setting ? strtol(setting, NULL, 10) : 150) * (trial->is_mix ? 3 : 1);
    int counted = 0, reached = 0, filled = 0;
    static sketch_t sketch;
    for (int number = 0; number < boards; number++) {
        sl_random_t random = {(uint64_t)number * 1000 + trial->rules};
        rules_t rules = trial->is_mix ? draw_rules(&random, trial->rules) : trial->rules;
        rules &= trial->rules;
        draw_job(&random, rules, &sketch);
        if (trial->has_two_stages)
            sketch.job.saw.max_stages = 2;
        board_t board = {.job = &sketch.job, .optimum = brute_force(&sketch.job)};
        board.slack = rules & VARIABLE ? 1e-9 * board.optimum : 0;
        double fallback = check_engine(&board, SL_ENGINE_LID, 1);
        assert_true(check_engine(&board, SL_ENGINE_BTHC, 2000000) >= fallback - board.slack);
        assert_true(check_engine(&board, SL_ENGINE_AUTO, between(&random, 1, 300000)) >=
                    fallback - board.slack);
        bool must_prove = (rules <= PROVEN_RULES || trial->has_two_stages) && is_provable(board.job);
        double value = check_engine(&board, SL_ENGINE_AUTO, must_prove ? AMPLE_WORK : 3000000);
        if (rules > PROVEN_RULES && board.optimum > 0) {
            counted++;
            reached += value >= board.optimum - board.slack;
            filled += fallback > 0;
        }
    }
    if (counted > 0)
        print_message("of %d boards with a piece to cut, auto reached the optimum on %d, and the fallback "
                      "was empty on %d\n",
                      counted, reached, counted - filled);
    assert_true(100 * reached >= trial->least_reached * counted);
    assert_true(100 * filled >= trial->least_filled * counted);
}

/* The value of the plan's pieces of rank 0, and of its others. */
static void solve_by_rank(const sl_job_t *job, sl_engine_t engine, int64_t work, double values[2])
{
    sl_plan_t *plan = solve(job, engine, work);
    values[0] = values[1] = 0;
    for (const sl_placement_t *placed = plan->placements;
         placed && placed < plan->placements + plan->placement_count; placed++) {
        const sl_piece_t *piece = &job->pieces[placed->piece];
        values[piece->rank > 0] += piece->value * sl_rect_area(&placed->rect) /
                                   ((double)piece->size[SL_X] * (double)piece->size[SL_Y]);
    }
    sl_plan_destroy(&plan);
}

/* The best that the later ranks can have beside the best of the first, by a price that outweighs them. */
static void brute_force_by_rank(sketch_t *sketch, double values[2])
{
    const double weight = 1e5;
    for (size_t i = 0; i < sketch->job.piece_count; i++)
        sketch->pieces[i].value *= sketch->pieces[i].rank == 0 ? weight : 1;
    const double total = brute_force(&sketch->job);
    values[0] = floor(total / weight);
    values[1] = total - values[0] * weight;
}

/* The fallback's rounds do not depend on time, so the first is the same with and without the others. */
static void expect_no_loss_to_later_ranks(sketch_t *sketch)
{
    double together[2], alone[2];
    solve_by_rank(&sketch->job, SL_ENGINE_LID, 1, together);
    for (size_t i = 0; i < sketch->job.piece_count; i++)
        sketch->pieces[i].quantity *= sketch->pieces[i].rank == 0;
    solve_by_rank(&sketch->job, SL_ENGINE_LID, 1, alone);
    assert_true(together[0] >= alone[0] - 1e-6);
}

static void the_first_rank_loses_nothing_and_the_next_fill_the_rest(void **state)
{
    (void)state;
    int counted = 0, reached = 0;
    static sketch_t sketch;
    for (int number = 0; number < 1000; number++) {
        sl_random_t random = {(uint64_t)number};
        const rules_t rules =
            (draw_rules(&random, number % 2 ? EVERY_RULE : PROVEN_RULES) | QUANTITY) & ~HUGE_VALUES;
        draw_job(&random, rules, &sketch);
        for (size_t i = 1; i < sketch.job.piece_count; i++)
            sketch.pieces[i].rank = sketch.pieces[i - 1].rank + (between(&random, 0, 2) > 0);
        double found[2], best[2];
        solve_by_rank(&sketch.job, SL_ENGINE_LID, 1, found);
        solve_by_rank(&sketch.job, SL_ENGINE_BTHC, 2000000, found);
        solve_by_rank(&sketch.job, SL_ENGINE_AUTO, between(&random, 1, 300000), found);
        const bool must_prove = rules <= PROVEN_RULES && is_provable(&sketch.job);
        solve_by_rank(&sketch.job, SL_ENGINE_AUTO, must_prove ? AMPLE_WORK : 3000000, found);
        if (rules & VARIABLE)
            expect_no_loss_to_later_ranks(&sketch);
        if (!must_prove)
            continue;
        brute_force_by_rank(&sketch, best);
        if (fabs(found[0] - best[0]) > 1e-6) {
            print_job(&sketch.job);
            fail_msg("the first rank got %g of %g", found[0], best[0]);
        }
        counted += best[1] > 0;
        reached += best[1] > 0 && found[1] > best[1] - 1e-6;
    }
    print_message("the later ranks got their most on %d of %d boards\n", reached, counted);
    assert_true(counted > 100 && 100 * reached >= 85 * counted);
}

int main(void)
{
    static struct {
        const char *name;
        trial_t trial;
    } trials[] = {
        {"plain", {.rules = PLAIN}},
        {"quantity", {.rules = QUANTITY}},
        {"allow", {.rules = ALLOW}},
        {"stages", {.rules = STAGES}},
        {"avoid", {.rules = AVOID}},
        {"offcuts", {.rules = OFFCUTS}},
        {"huge_values", {.rules = HUGE_VALUES}},
        {"two_kerfs", {.rules = TWO_KERFS}},
        {"margin", {.rules = MARGIN}},
        {"one_face", {.rules = ONE_FACE}},
        {"variable", {VARIABLE, false, 98, .least_filled = 100}},
        {"min_waste", {MIN_WASTE, false, 80, .least_filled = 90}},
        {"no_shaving", {NO_SHAVING, false, 95, .least_filled = 98}},
        {"stage_limits", {STAGE_LIMITS, false, 90, .least_filled = 95}},
        {"arbor", {ARBOR, false, 95, .least_filled = 100}},
        {"stacks", {STACKS, false, 95, .least_filled = 99}},
        {"basic_mixes", {.rules = BASIC_RULES, .is_mix = true}},
        {"proven_mixes", {.rules = PROVEN_RULES, .is_mix = true}},
        {"rough_mill", {ROUGH_MILL, true, 100, 100, .has_two_stages = true}},
        {"shaving_mixes", {EVERY_RULE & ~NO_SHAVING, true, 75, .least_filled = 90}},
        {"all_mixes", {EVERY_RULE, true, 75, .least_filled = 85}},
    };
    struct CMUnitTest tests[COUNT(trials) + 1] = {
        cmocka_unit_test(the_first_rank_loses_nothing_and_the_next_fill_the_rest)};
    for (size_t i = 0; i < COUNT(trials); i++)
        tests[i + 1] = (struct CMUnitTest){trials[i].name, check_boards, NULL, NULL, &trials[i].trial};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

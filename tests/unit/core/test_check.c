/* Spoils a good plan in every way that the checker must notice. */
#include <errno.h>

#include "core/check/check.h"
#include "support.h"

/*  0  2       42 44      84 86   100
 *  +--+--------+-+--------+-+-----+ 20
 *  |  |   A    | |   A    | | off |
 *  |  |        | |        |*| cut |     * a defect that the blade takes
 *  +--+--------+-+--------+-+-----+ 0 */
typedef struct {
    sketch_t sketch;
    sl_placement_t placements[2];
    sl_cut_t cuts[4];
    sl_rect_t offcut;
    sl_plan_t plan;
} scene_t;

static scene_t *good_scene(void)
{
    static scene_t scene;
    scene = (scene_t){
        .placements = {{rect(2, 0, 42, 20), 0, false, SL_BOTH_FACES},
                       {rect(44, 0, 84, 20), 0, false, SL_BOTH_FACES}},
        .cuts = {{rect(0, 0, 100, 20), units(0), SL_X, 0},
                 {rect(2, 0, 100, 20), units(42), SL_X, 1},
                 {rect(44, 0, 100, 20), units(84), SL_X, 1}},
        .offcut = rect(86, 0, 100, 20),
        .plan = {SL_OPTIMAL, 14, 14, 0.8, NULL, scene.placements, 2, scene.cuts, 3, &scene.offcut, 1,
                 .arbor_at = 0},
    };
    sketch_board(&scene.sketch, 100, 20);
    sketch_piece(&scene.sketch, 40, 20, 7);
    sketch_defect(&scene.sketch, 84, 5, 86, 6)->class_name = "knot";
    scene.sketch.job.saw = (sl_saw_t){.kerf = units(2), .trim_low = {units(2), 0}, .keeps_offcuts = true};
    return &scene;
}

/*  +------------+ 30
 *  |   waste    |
 *  +-----+------+ 22      The kerf is 1, and the rips come first.
 *  |  B  |      |
 *  +-----+------+ 11
 *  |  A  |      |
 *  +-----+------+ 0
 *  0    40      50 */
static scene_t *ripped_scene(void)
{
    scene_t *scene = good_scene();
    sketch_board(&scene->sketch, 50, 30);
    scene->sketch.job.saw = (sl_saw_t){.kerf = units(1), .first_cut = SL_FIRST_RIP, .stage_count = 2};
    for (size_t i = 0; i < 2; i++) {
        double y = 11.0 * (double)i;
        sketch_piece(&scene->sketch, 40, 10, 7)->quantity = 1;
        scene->placements[i] = (sl_placement_t){.rect = rect(0, y, 40, y + 10), .piece = i};
        scene->cuts[2 * i] = (sl_cut_t){rect(0, y, 50, 30), units(y + 10), SL_Y, 1};
        scene->cuts[2 * i + 1] = (sl_cut_t){rect(0, y, 50, y + 10), units(40), SL_X, 2};
    }
    scene->plan.cut_count = 4;
    scene->plan.offcut_count = 0;
    return scene;
}

static const char *verdict(const scene_t *scene)
{
    const char *fault = "good";
    int result = sl_check(&scene->sketch.job, &scene->plan, &fault);
    assert_int_equal(result, fault[0] == 'g' ? 0 : -EDOM);
    return fault;
}

#define EXPECT_OF(scene, text, change)                                                                       \
    {                                                                                                        \
        scene_t *s = (scene);                                                                                \
        (change);                                                                                            \
        assert_string_equal(verdict(s), text);                                                               \
    }

#define EXPECT(text, change) EXPECT_OF(good_scene(), text, change)
#define EXPECT_RIPPED(text, change) EXPECT_OF(ripped_scene(), text, change)
#define SAW s->sketch.job.saw

static void judges_cuts(void **state)
{
    (void)state;
    assert_string_equal(verdict(good_scene()), "good");
    EXPECT("a cut's panel is not on the table", s->cuts[2].panel.low[SL_X] = units(42))
    EXPECT("the blade misses its panel", s->cuts[2].at = units(100))
    EXPECT("a cut has the wrong stage", s->cuts[0].stage = 1)
    EXPECT("a cut has the wrong stage", s->sketch.job.saw.first_cut = SL_FIRST_RIP)
    EXPECT("a cut is past the last stage", (s->sketch.job.saw.first_cut = SL_FIRST_RIP,
                                            s->sketch.job.saw.max_stages = 1, s->cuts[1].stage = 2))
    EXPECT("a cut crosses a defect", s->sketch.job.saw.avoids_defects = true)
    EXPECT("a cut is idle", (s->plan.offcut_count = 0,
                             s->cuts[s->plan.cut_count++] = (sl_cut_t){s->offcut, units(5), SL_Y, 2}))
}

static void judges_pieces(void **state)
{
    (void)state;
    static const char *const knots[] = {"knot"};
    EXPECT("a placement is of no known piece", s->placements[0].piece = 1)
    EXPECT("a piece is turned that may not be", s->placements[0].rotated = true)
    EXPECT("a piece has the wrong size", s->sketch.pieces[0].size[SL_X] += 1)
    EXPECT("a piece reaches into the trim", s->sketch.job.saw.trim_high[SL_Y] = 1)
    EXPECT("the cuts do not free a piece", s->plan.cut_count = 2)
    EXPECT("the cuts do not free a piece", s->placements[1] = s->placements[0])
    EXPECT("a piece lies on a defect", s->sketch.defects[0].rect = rect(10, 5, 10, 9))
    EXPECT("good", (s->sketch.defects[0].rect = rect(10, 5, 12, 9), s->sketch.pieces[0].allow = knots,
                    s->sketch.pieces[0].allow_count = 1))
    EXPECT("a piece is cut more often than its quantity", s->sketch.pieces[0].quantity = 1)
}

static void judges_offcuts_and_claims(void **state)
{
    (void)state;
    EXPECT("the cuts do not free an offcut", s->offcut.high[SL_Y] = units(10))
    EXPECT("an offcut is not worth keeping", s->sketch.job.saw.min_offcut[SL_X] = units(15))
    EXPECT("an offcut has a defect", s->sketch.defects[0].rect.high[SL_X] += 1)
    EXPECT("the value is not that of the pieces", s->plan.value = 15)
    EXPECT("the bound is below the plan's own value", s->plan.bound = 13)
    EXPECT("called optimal with an open gap", s->plan.bound = 15)
}

static void judges_each_kerf_and_the_margin(void **state)
{
    (void)state;
    EXPECT("good", SAW.has_own_kerf[SL_Y] = true)
    EXPECT("good", (SAW.kerf = 0, SAW.has_own_kerf[SL_X] = true, SAW.own_kerf[SL_X] = units(2)))
    EXPECT_RIPPED("a cut's panel is not on the table", SAW.has_own_kerf[SL_Y] = true)
    EXPECT("a piece lies on a defect", SAW.defect_margin = 1)
    EXPECT("good", (s->sketch.defects[0].rect = rect(85, 5, 85, 6), SAW.defect_margin = units(1)))
    EXPECT("an offcut has a defect", (s->sketch.defects[0].rect = rect(85, 5, 86, 6), SAW.defect_margin = 1))
    EXPECT_RIPPED("good", (sketch_defect(&s->sketch, 5, 23, 6, 24), SAW.avoids_defects = true,
                           SAW.defect_margin = units(1)))
    EXPECT_RIPPED("a cut crosses a defect",
                  (sketch_defect(&s->sketch, 5, 22, 6, 24), SAW.avoids_defects = true, SAW.defect_margin = 1))
}

static void judges_waste(void **state)
{
    (void)state;
    EXPECT_RIPPED("good", SAW.min_waste = units(8))
    EXPECT_RIPPED("a waste is too narrow", SAW.min_waste = units(8) + 1)
    EXPECT("good", SAW.min_waste = units(50))
    EXPECT("a waste is too narrow", (SAW.min_waste = units(15), s->plan.offcut_count = 0))
    EXPECT("good", (SAW.min_waste = units(14), s->plan.offcut_count = 0))
}

/* The cross cuts become stage 2, in a board that is one strip of stage 1. */
static sl_stage_limits_t *skip_stage_one(scene_t *s)
{
    SAW.first_cut = SL_FIRST_RIP;
    SAW.stage_count = s->cuts[1].stage = s->cuts[2].stage = 2;
    return SAW.stages;
}

static void judges_stage_limits(void **state)
{
    (void)state;
    const sl_stage_limits_t one_cut = {.limits_cuts = true, .max_cuts = 1};
    EXPECT_RIPPED("good", SAW.stages[0].min_strip = SAW.stages[0].max_strip = units(10))
    EXPECT_RIPPED("a strip is too narrow", SAW.stages[0].min_strip = units(10) + 1)
    EXPECT_RIPPED("a strip is too wide", SAW.stages[0].max_strip = units(10) - 1)
    EXPECT_RIPPED("a strip is too wide", SAW.stages[1].max_strip = units(39))
    EXPECT_RIPPED("good", SAW.stages[1] = one_cut)
    EXPECT_RIPPED("a stage has too many cuts", SAW.stages[0] = one_cut)
    EXPECT_RIPPED("a stage has too many cuts", SAW.stages[1].limits_cuts = true)
    EXPECT("good", skip_stage_one(s)[0] = ((sl_stage_limits_t){units(20), units(20), true, 0}))
    EXPECT("a strip is too wide", skip_stage_one(s)[0].max_strip = units(19))
    EXPECT("a strip is too narrow", skip_stage_one(s)[0].min_strip = units(21))
    EXPECT("a stage has too many cuts", skip_stage_one(s)[1] = one_cut)
}

static void fit_arbor(scene_t *s, double at, double first, double second)
{
    SAW.arbor[SAW.pocket_count++] = units(first);
    SAW.arbor[SAW.pocket_count++] = units(second);
    s->plan.arbor_at = units(at);
}

static void judges_the_arbor(void **state)
{
    (void)state;
    EXPECT_RIPPED("good", fit_arbor(s, 0, 10, 10))
    EXPECT_RIPPED("good", fit_arbor(s, -5, 15, 10))
    EXPECT_RIPPED("a piece is in no pocket", fit_arbor(s, 1, 9, 10))
    EXPECT_RIPPED("a piece is in no pocket", fit_arbor(s, 0, 10, 9))
    EXPECT_RIPPED("a rip is on no blade", fit_arbor(s, 0, 10, 11))
}

static void let_grow(scene_t *s, double most, double value)
{
    s->sketch.pieces[0].size[SL_X] = units(20);
    s->sketch.pieces[0].max_size[SL_X] = units(most);
    s->plan.value = s->plan.bound = value;
}

static void judges_variable_sizes(void **state)
{
    (void)state;
    EXPECT("good", let_grow(s, 40, 28))
    EXPECT("a piece has the wrong size", let_grow(s, 39, 28))
    EXPECT("a piece has the wrong size", (let_grow(s, 50, 28), s->sketch.pieces[0].size[SL_X] = units(41)))
    EXPECT("the value is not that of the pieces", let_grow(s, 40, 14))
}

static void show_knot(scene_t *s, sl_face_t face, sl_face_t good_face)
{
    static const char *const knots[] = {"knot"};
    s->sketch.pieces[0].allow_one_face = knots;
    s->sketch.pieces[0].allow_one_face_count = 1;
    s->sketch.defects[0] = (sl_defect_t){rect(10, 5, 12, 9), "knot", face};
    s->placements[0].good_face = s->placements[1].good_face = good_face;
}

static void judges_faces(void **state)
{
    (void)state;
    EXPECT("good", show_knot(s, SL_BACK, SL_FRONT))
    EXPECT("good", show_knot(s, SL_FRONT, SL_BACK))
    EXPECT("a piece lies on a defect", show_knot(s, SL_FRONT, SL_FRONT))
    EXPECT("a piece lies on a defect", show_knot(s, SL_BOTH_FACES, SL_FRONT))
    EXPECT("a piece lies on a defect",
           (show_knot(s, SL_BACK, SL_FRONT), s->sketch.defects[0].class_name = "hole"))
    EXPECT("a piece has no good face", show_knot(s, SL_BACK, SL_BOTH_FACES))
}

static void stack(scene_t *s, const char *first, const char *second)
{
    s->sketch.pieces[0].stack = first;
    s->sketch.pieces[1].stack = second;
}

static void rip_before_cross_cutting(scene_t *s)
{
    sl_cut_t cross = s->cuts[1];
    s->cuts[1] = s->cuts[2];
    s->cuts[2] = cross;
}

static void judges_stacks(void **state)
{
    (void)state;
    EXPECT_RIPPED("good", stack(s, "a", "a"))
    EXPECT_RIPPED("good", (stack(s, "a", "b"), s->placements[0].piece = 1, s->placements[1].piece = 0))
    EXPECT_RIPPED("a stack is out of order",
                  (stack(s, "a", "a"), s->placements[0].piece = 1, s->placements[1].piece = 0))
    EXPECT_RIPPED("a stack is out of order", (stack(s, "a", "a"), s->sketch.pieces[0].quantity = 2))
    EXPECT_RIPPED("good", (stack(s, "a", "a"), s->sketch.pieces[0].quantity = 0,
                           s->sketch.pieces[1].quantity = 2, s->placements[0].piece = 1))
    EXPECT_RIPPED("good", rip_before_cross_cutting(s))
    EXPECT_RIPPED("the cuts are not listed depth first", (stack(s, "a", NULL), rip_before_cross_cutting(s)))
    EXPECT_RIPPED("the pieces are not listed as they leave",
                  (stack(s, "a", "a"), s->placements[0].rect = rect(0, 11, 40, 21),
                   s->placements[1].rect = rect(0, 0, 40, 10)))
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(judges_cuts),
        cmocka_unit_test(judges_pieces),
        cmocka_unit_test(judges_offcuts_and_claims),
        cmocka_unit_test(judges_each_kerf_and_the_margin),
        cmocka_unit_test(judges_waste),
        cmocka_unit_test(judges_stage_limits),
        cmocka_unit_test(judges_the_arbor),
        cmocka_unit_test(judges_variable_sizes),
        cmocka_unit_test(judges_faces),
        cmocka_unit_test(judges_stacks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

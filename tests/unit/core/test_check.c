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
        .placements = {{rect(2, 0, 42, 20), 0, false}, {rect(44, 0, 84, 20), 0, false}},
        .cuts = {{rect(0, 0, 100, 20), units(0), SL_X, 0},
                 {rect(2, 0, 100, 20), units(42), SL_X, 1},
                 {rect(44, 0, 100, 20), units(84), SL_X, 1}},
        .offcut = rect(86, 0, 100, 20),
        .plan = {SL_OPTIMAL, 14, 14, 0.8, NULL, scene.placements, 2, scene.cuts, 3, &scene.offcut, 1},
    };
    sketch_board(&scene.sketch, 100, 20);
    sketch_piece(&scene.sketch, 40, 20, 7);
    sketch_defect(&scene.sketch, 84, 5, 86, 6)->class_name = "knot";
    scene.sketch.job.saw = (sl_saw_t){.kerf = units(2), .trim_low = {units(2), 0}, .keeps_offcuts = true};
    return &scene;
}

static const char *verdict(const scene_t *scene)
{
    const char *fault = "good";
    int result = sl_check(&scene->sketch.job, &scene->plan, &fault);
    assert_int_equal(result, fault[0] == 'g' ? 0 : -EDOM);
    return fault;
}

#define EXPECT(text, change)                                                                                 \
    {                                                                                                        \
        scene_t *s = good_scene();                                                                           \
        (change);                                                                                            \
        assert_string_equal(verdict(s), text);                                                               \
    }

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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(judges_cuts),
        cmocka_unit_test(judges_pieces),
        cmocka_unit_test(judges_offcuts_and_claims),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

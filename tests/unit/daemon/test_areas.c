#include "tests/unit/messages.h"

#include "core/base/random.h"
#include "daemon/journal/sums/areas.h"

#define RECT(x1, y1, x2, y2)                                                                                 \
    {                                                                                                        \
        {(x1)*SL_UNIT, (y1)*SL_UNIT},                                                                        \
        {                                                                                                    \
            (x2) * SL_UNIT, (y2)*SL_UNIT                                                                     \
        }                                                                                                    \
    }

static void assert_split(const sl_job_t *job, const sl_plan_t *plan, const int64_t expected[SL_AREAS])
{
    sl_area_t areas[SL_AREAS];
    assert_int_equal(sl_split_board(job, plan, areas), 0);
    for (size_t i = 0; i < SL_AREAS; i++) {
        assert_int_equal(areas[i] / SL_SQUARE_UNIT, expected[i]);
        assert_int_equal(areas[i] % SL_SQUARE_UNIT, 0);
    }
}

/* A board of 100 x 20 with a trim of 5 on the left. The piece ends at x = 45, and the blade after it at 48.
 */
static void each_point_belongs_to_the_first_area_that_covers_it(void **state)
{
    (void)state;
    const sl_defect_t defects[] = {
        {.rect = RECT(-9, 0, 7, 4)},    /* off the board, in the trim and in the piece */
        {.rect = RECT(44, 0, 50, 5)},   /* in the piece and the kerf, and 2 x 5 in the waste */
        {.rect = RECT(60, 0, 70, 10)},  /* 100 */
        {.rect = RECT(65, 5, 75, 15)},  /* 75 more */
        {.rect = RECT(61, 1, 62, 2)},   /* nothing more */
        {.rect = RECT(80, 0, 80, 20)},  /* a crack */
        {.rect = RECT(99, 19, 120, 30)} /* 1 on the board */
    };
    const sl_job_t job = {.board = {100 * SL_UNIT, 20 * SL_UNIT},
                          .defects = defects,
                          .defect_count = COUNT(defects),
                          .saw = {.kerf = 3 * SL_UNIT, .trim_low = {5 * SL_UNIT}, .defect_margin = SL_UNIT}};
    sl_cut_t cuts[] = {{RECT(0, 0, 100, 20), 2 * SL_UNIT, SL_X, 0},
                       {RECT(5, 0, 100, 20), 45 * SL_UNIT, SL_X, 1},
                       {RECT(5, 0, 45, 20), 19 * SL_UNIT, SL_Y, 2}}; /* overhangs by 2 */
    const sl_plan_t plan = {.placements = &(sl_placement_t){.rect = RECT(5, 0, 45, 19)},
                            .placement_count = 1,
                            .cuts = cuts,
                            .cut_count = COUNT(cuts)};
    assert_split(&job, &plan, (int64_t[]){760, 0, 100, 60 + 40, 186, 52 * 20 - 186});
}

static void an_offcut_takes_its_part_of_the_trim(void **state)
{
    (void)state;
    const sl_job_t job = {.board = {100 * SL_UNIT, 20 * SL_UNIT},
                          .saw.trim_high = {10 * SL_UNIT, 2 * SL_UNIT}};
    const sl_plan_t plan = {.offcuts = &(sl_rect_t)RECT(50, 0, 100, 20), .offcut_count = 1};
    assert_split(&job, &plan, (int64_t[]){0, 1000, 100, 0, 0, 900});
}

static void the_largest_board_may_be_all_trim(void **state)
{
    (void)state;
    const sl_job_t job = {.board = {SL_MAX_SIDE, SL_MAX_SIDE},
                          .defects = &(sl_defect_t){.rect = RECT(0, 0, 2000000, 2000000)},
                          .defect_count = 1,
                          .saw = {.trim_low = {SL_MAX_SIDE}, .trim_high = {SL_MAX_SIDE}}};
    assert_split(&job, &(sl_plan_t){0}, (int64_t[SL_AREAS]){[SL_AREA_TRIM] = 1000000000000});
}

static void a_union_has_the_area_of_the_cells_that_it_covers(void **state)
{
    (void)state;
    enum { SIDE = 40, MOST = 30 };
    uint64_t seed = 1;
    for (size_t trial = 0; trial < 1000; trial++) {
        sl_rect_t rects[MOST];
        bool is_covered[SIDE][SIDE] = {0};
        int64_t cells = 0;
        for (sl_rect_t *rect = rects; rect < rects + trial % MOST; rect++) {
            for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
                rect->low[axis] = (sl_length_t)(sl_mix(seed++) % (SIDE / 2));
                rect->high[axis] = rect->low[axis] + 1 + (sl_length_t)(sl_mix(seed++) % (SIDE / 2));
            }
            for (sl_length_t x = rect->low[SL_X]; x < rect->high[SL_X]; x++) {
                for (sl_length_t y = rect->low[SL_Y]; y < rect->high[SL_Y]; y++) {
                    cells += !is_covered[x][y];
                    is_covered[x][y] = true;
                }
            }
        }
        sl_area_t area;
        assert_int_equal(sl_covered_area(rects, trial % MOST, &area), 0);
        assert_int_equal(area, cells);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_point_belongs_to_the_first_area_that_covers_it),
        cmocka_unit_test(an_offcut_takes_its_part_of_the_trim),
        cmocka_unit_test(the_largest_board_may_be_all_trim),
        cmocka_unit_test(a_union_has_the_area_of_the_cells_that_it_covers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

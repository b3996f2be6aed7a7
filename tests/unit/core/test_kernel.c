/* Every kernel that this processor can run gives the results of the plain definition. */
#include <math.h>
#include <string.h>

#include "core/kernel/kernel.h"
#include "support.h"

enum { LENGTH = 9 * SL_BLOCK, ROWS = 8, MAX_LINES = 70, MAX_CELLS = MAX_LINES * (MAX_LINES + SL_BLOCK) };

static void scramble(sl_random_t *random, sl_score_t *scores, int count)
{
    for (int i = 0; i < count; i++)
        scores[i] = between(random, 0, 9) == 0 ? SL_IMPOSSIBLE : between(random, 0, SL_SCORE_CEILING / 2 - 1);
}

static void check_join_and_raise(const sl_kernel_t *kernel, int length)
{
    _Alignas(64) static sl_score_t rows[ROWS + 1][LENGTH];
    sl_score_t expected[LENGTH];
    sl_halves_t halves[ROWS];
    sl_random_t random = {(uint64_t)length};
    for (int row = 0; row <= ROWS; row++)
        scramble(&random, rows[row], LENGTH);
    sl_score_t *out = rows[ROWS];
    memcpy(expected, out, sizeof expected);
    for (int k = 0; k < ROWS; k++) {
        halves[k] = (sl_halves_t){rows[k], rows[between(&random, 0, ROWS - 1)]};
        for (int i = 0; i < length; i++)
            expected[i] = SL_MAX(expected[i], halves[k].first[i] + halves[k].second[i]);
    }
    kernel->join(out, halves, ROWS, length);
    assert_memory_equal(out, expected, sizeof expected);

    memcpy(rows[0], out, sizeof expected);
    rows[0][0]--;
    assert_false(kernel->raise(out, rows[0], length));
    expected[length - 1] = ++rows[0][length - 1];
    assert_true(kernel->raise(out, rows[0], length));
    assert_memory_equal(out, expected, sizeof expected);
}

static void check_join_tile(const sl_kernel_t *kernel, int length)
{
    enum { PLANES = SL_TILE_FIRSTS * SL_TILE_SECONDS, COUNT = 3 };
    _Alignas(64) static sl_score_t rows[ROWS][LENGTH], tiled[PLANES][LENGTH], single[PLANES][LENGTH];
    sl_random_t random = {(uint64_t)length};
    sl_tile_halves_t halves[COUNT];
    sl_tile_t tile;
    for (int row = 0; row < ROWS; row++)
        scramble(&random, rows[row], LENGTH);
    for (int n = 0; n < COUNT * SL_TILE_SECONDS; n++) {
        halves[n % COUNT].firsts[n / COUNT % SL_TILE_FIRSTS] = rows[between(&random, 0, ROWS - 1)];
        halves[n % COUNT].seconds[n / COUNT] = rows[between(&random, 0, ROWS - 1)];
    }
    for (int n = 0; n < PLANES; n++) {
        int i = n / SL_TILE_SECONDS;
        int j = n % SL_TILE_SECONDS;
        scramble(&random, single[n], LENGTH);
        tile.planes[i][j] = memcpy(tiled[n], single[n], sizeof single[n]);
        for (int k = 0; k < COUNT; k++)
            kernel->join(single[n], &(sl_halves_t){halves[k].firsts[i], halves[k].seconds[j]}, 1, length);
    }
    kernel->join_tile(&tile, halves, COUNT, length);
    assert_memory_equal(tiled, single, sizeof tiled);
}

static void check_chain(const sl_kernel_t *kernel, int lines)
{
    _Alignas(64) static sl_score_t memory[SL_BLOCK + MAX_CELLS];
    static sl_score_t expected[MAX_LINES][MAX_LINES];
    int rows[MAX_LINES];
    sl_triangle_t triangle = sl_triangle(lines, rows);
    sl_score_t *scores = memory + SL_BLOCK;
    sl_random_t random = {(uint64_t)lines};
    for (int cell = 0; cell < triangle.cells; cell++)
        scores[cell] = SL_IMPOSSIBLE;
    for (int i = lines - 2; i >= 0; i--) {
        for (int j = i + 1; j < lines; j++) {
            expected[i][j] = scores[rows[i] + j] = between(&random, 0, 1000 * (j - i));
            for (int k = i + 1; k < j; k++)
                expected[i][j] = SL_MAX(expected[i][j], expected[i][k] + expected[k][j]);
        }
    }
    kernel->chain(scores, &triangle);
    for (int i = 0; i < lines - 1; i++)
        for (int j = i + 1; j < lines; j++)
            assert_int_equal(scores[rows[i] + j], expected[i][j]);
}

/* The kernels agree to the bit, and what they pass is what the definition passes. */
static void check_screen(const sl_kernel_t *kernel, uint64_t seed)
{
    enum { BUCKETS = 40 };
    _Alignas(64) static float numbers[3][LENGTH];
    float thresholds[BUCKETS];
    sl_random_t random = {seed};
    for (int i = 0; i < LENGTH; i++) {
        numbers[0][i] = (float)between(&random, 1, 40) / 97;
        numbers[1][i] = (float)between(&random, 1, 40) / 89;
        numbers[2][i] = between(&random, 0, 9) ? numbers[0][i] * numbers[1][i] : -INFINITY;
    }
    for (int i = 0; i < BUCKETS; i++)
        thresholds[i] = between(&random, 0, 5) ? -0.05F * (float)sl_random_unit(&random) : -INFINITY;
    float strip = (float)between(&random, 0, 50) / 97, row = (float)between(&random, 0, 70) / 89;
    sl_place_t place = {{0, 0.02F},
                        {0.8F - strip, 1 - row},
                        {strip + 0.2F, row},
                        {strip, row},
                        {strip + 0.3F, row + 0.1F},
                        {1, 1},
                        {0.05F, 0.1F},
                        1,
                        strip + 0.3F * row + 0.02F,
                        BUCKETS,
                        (float)between(&random, 0, BUCKETS),
                        thresholds};
    int passed[LENGTH], expected[LENGTH], count = 0;
    for (int i = 0; i < LENGTH; i++) {
        float end = place.at[0] + numbers[0][i];
        float used = sl_place_used(&place, end, fmaxf(end, place.high[0]),
                                   fmaxf(place.at[1] + numbers[1][i], place.high[1]));
        int bucket = (int)fminf(fmaxf(used * BUCKETS, place.first_bucket), BUCKETS - 1);
        if (numbers[0][i] <= place.most[0] && numbers[1][i] <= place.most[1] &&
            numbers[1][i] >= place.least[1] && place.credit + numbers[2][i] - used > thresholds[bucket])
            expected[count++] = i;
    }
    assert_int_equal(
        kernel->screen(&(sl_candidates_t){{numbers[0], numbers[1]}, numbers[2], LENGTH}, &place, passed),
        count);
    assert_memory_equal(passed, expected, (size_t)count * sizeof *passed);
}

static void all_kernels_agree(void **state)
{
    (void)state;
    const sl_kernel_t *kernels[SL_MAX_KERNELS];
    int count = sl_kernels(kernels);
    assert_ptr_equal(sl_kernel_best(), kernels[count - 1]);
    for (int k = 0; k < count; k++) {
        print_message("%s\n", kernels[k]->name);
        for (int length = SL_BLOCK; length <= LENGTH; length += SL_BLOCK) {
            check_join_and_raise(kernels[k], length);
            check_join_tile(kernels[k], length);
        }
        for (uint64_t seed = 0; seed < 500; seed++)
            check_screen(kernels[k], seed);
        for (int lines = 2; lines <= MAX_LINES; lines++)
            check_chain(kernels[k], lines);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(all_kernels_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* A piece is cut no more often than its quantity. */
#include "tests/unit/core/support.h"

static sketch_t sketch;

static void a_quantity_is_a_limit_and_not_a_demand(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sl_piece_t *piece = sketch_piece(&sketch, 20, 20, 1);
    for (piece->quantity = 0; piece->quantity <= 7; piece->quantity++)
        expect_total(&sketch, piece->quantity < 5 ? (double)piece->quantity : 5);
}

/*  +---+---+-----+-----+
 *  | A | A |  B  |  B  |
 *  +---+---+-----+-----+ */
static void cheaper_pieces_fill_the_rest(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sketch_piece(&sketch, 20, 20, 10)->quantity = 2;
    sketch_piece(&sketch, 30, 20, 1);
    expect_total(&sketch, 2 * 10 + 2);
}

static void turned_copies_count_towards_the_same_quantity(void **state)
{
    (void)state;
    sketch_board(&sketch, 50, 40);
    sl_piece_t *piece = sketch_piece(&sketch, 30, 20, 1);
    piece->rotate = true;
    piece->quantity = 2;
    expect_total(&sketch, 2);
}

static void pieces_of_one_size_keep_their_own_quantities(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sketch_piece(&sketch, 20, 20, 10)->quantity = 1;
    sketch_piece(&sketch, 20, 20, 1)->quantity = 2;
    expect_total(&sketch, 10 + 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_quantity_is_a_limit_and_not_a_demand),
        cmocka_unit_test(cheaper_pieces_fill_the_rest),
        cmocka_unit_test(turned_copies_count_towards_the_same_quantity),
        cmocka_unit_test(pieces_of_one_size_keep_their_own_quantities),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

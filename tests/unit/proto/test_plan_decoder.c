#include "tests/unit/messages.h"

#include "proto/codec/message.h"
#include "proto/job/plan_decoder.h"

static void a_plan_that_cannot_be_drawn_still_has_a_summary(void **state)
{
    (void)state;
    sl_writer_t message = pack("{'status': 'feasible', 'board': {'length': 20, 'width': 10}, 'yield': 0.5,"
                               "'elapsed_ms': 'soon', 'time_limit_ms': 200,"
                               "'placements': [{'piece': 'a', 'length': 10, 'width': 10}, 7]}");
    sl_refusal_t refusal = {0};
    sl_node_t root;
    assert_int_equal(sl_message_open(sl_writer_bytes(&message), &refusal, &root), 0);
    sl_decoded_plan_t plan;
    assert_int_equal(sl_plan_decode(&root, &plan), -EINVAL);
    assert_string_equal(refusal.field, "id");

    const sl_plan_summary_t summaries[] = {sl_plan_summarize(&root),
                                           sl_plan_summarize_bytes(sl_writer_bytes(&message))};
    for (const sl_plan_summary_t *one = summaries; one < summaries + COUNT(summaries); one++) {
        assert_true(one->has_status && one->status == SL_FEASIBLE);
        assert_true(one->board_area == 200 && one->yield == 0.5);
        assert_true(one->elapsed_ms == 0 && one->time_limit_ms == 200);
    }
    assert_int_equal(sl_plan_placement_count(&root), 2);
    assert_true(sl_plan_placement(&root, 0).area == 100);
    assert_int_equal(sl_plan_placement(&root, 1).piece.type, MSGPACK_OBJECT_NIL);
    sl_message_close(&root);
    sl_writer_reset(&message);
}

static void bytes_that_are_no_plan_have_an_empty_summary(void **state)
{
    (void)state;
    const sl_bytes_t cases[] = {BYTES(""), BYTES("\xc1"), BYTES("\x81\xa6status\x91\1"),
                                BYTES("\x81\245board\x82")};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const sl_plan_summary_t summary = sl_plan_summarize_bytes(cases[i]);
        assert_true(!summary.has_status && summary.board_area == 0);
    }
}

#define PLACED "'x': 0, 'y': 0, 'length': 1, 'width': 1"

static void a_piece_is_known_by_its_list_and_its_id(void **state)
{
    (void)state;
    sl_writer_t message =
        pack("{'id': 'b', 'status': 'optimal', 'planned_unix_ms': 1700000000000,"
             "'board': {'length': 20, 'width': 10, 'material': 'Oak', 'thickness': 1.5},"
             "'placements': [{'piece': 'a', 'cutlist': 'rush', " PLACED "},"
             "               {'piece': 'a', 'cutlist': 'hall', " PLACED "}, {'piece': 'a', " PLACED "}],"
             "'pieces': [{'id': 'a', 'cutlist': 'rush', 'columns': {'Room': '1'}},"
             "           {'id': 'a', 'cutlist': 'hall', 'rotate': true, 'columns': {'Room': '2'}}]}");
    sl_refusal_t refusal = {0};
    sl_node_t root;
    sl_decoded_plan_t plan;
    assert_int_equal(sl_message_open(sl_writer_bytes(&message), &refusal, &root), 0);
    assert_int_equal(sl_plan_decode(&root, &plan), 0);
    assert_string_equal(plan.material, "Oak");
    assert_true(plan.thickness == 1500000 && plan.planned_unix_ms == 1700000000000);
    assert_true(plan.mixes_orders && !plan.cutlist);
    const sl_mark_t *pieces = plan.pieces.items;
    assert_string_equal(pieces[0].columns.items[0].text, "1");
    assert_string_equal(pieces[1].columns.items[0].text, "2");
    assert_int_equal(pieces[2].columns.count, 0);
    assert_true(!pieces[0].may_rotate && pieces[1].may_rotate);
    sl_message_close(&root);
    sl_writer_reset(&message);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plan_that_cannot_be_drawn_still_has_a_summary),
        cmocka_unit_test(bytes_that_are_no_plan_have_an_empty_summary),
        cmocka_unit_test(a_piece_is_known_by_its_list_and_its_id),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

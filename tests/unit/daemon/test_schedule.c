#include "tests/unit/messages.h"

#include "daemon/base/schedule.h"

static void add_all(sl_schedule_t *schedule, sl_slot_t *slots, size_t count)
{
    for (size_t i = 0; i < count; i++)
        sl_schedule_add(schedule, &slots[i]);
}

/* A schedule in which one board has been running since time 0. */
static void start_alone(sl_schedule_t *schedule, int workers, sl_slot_t *slot)
{
    sl_schedule_init(schedule, workers);
    sl_schedule_add(schedule, slot);
    assert_ptr_equal(sl_schedule_start(schedule, 0), slot);
}

static void the_margin_is_at_most_a_quarter_of_the_limit(void **state)
{
    (void)state;
    assert_int_equal(sl_schedule_due(1000, 200, 10), 1190);
    assert_int_equal(sl_schedule_due(1000, 20, 10), 1015);
    assert_int_equal(sl_schedule_due(1000, 0, 10), 1000);
}

static void a_lone_board_gets_all_its_time_and_every_worker(void **state)
{
    (void)state;
    sl_schedule_t schedule;
    sl_slot_t board = {.due = 200};
    start_alone(&schedule, 4, &board);
    assert_int_equal(board.limits.deadline, 200);
    assert_int_equal(board.limits.threads, 4);
    assert_null(sl_schedule_start(&schedule, 0));
    sl_schedule_finish(&schedule, &board);
    assert_true(sl_schedule_is_idle(&schedule));
}

static void a_serial_group_takes_turns_with_every_worker_and_lets_others_pass(void **state)
{
    (void)state;
    sl_schedule_t schedule;
    sl_serial_group_t group = {0};
    sl_slot_t first = {.due = 300, .group = &group}, other = {.due = 900};
    sl_slot_t next[] = {{.due = 300, .group = &group}, {.due = 300, .group = &group}};
    start_alone(&schedule, 4, &first);
    add_all(&schedule, next, COUNT(next));
    assert_null(sl_schedule_start(&schedule, 0));
    assert_int_equal(first.limits.deadline, 100);
    assert_int_equal(first.limits.threads, 4);

    sl_schedule_add(&schedule, &other);
    assert_ptr_equal(sl_schedule_start(&schedule, 0), &other);
    sl_schedule_finish(&schedule, &first);
    assert_ptr_equal(sl_schedule_start(&schedule, 100), &next[0]);
    assert_int_equal(next[0].limits.deadline, 200);
    assert_int_equal(next[0].limits.threads, 2);
    assert_int_equal(other.limits.deadline, 900);
}

static void merged_groups_wait_for_the_boards_that_each_had(void **state)
{
    (void)state;
    sl_schedule_t schedule;
    sl_serial_group_t doors = {0}, stairs = {0}, shared = {0};
    sl_slot_t door = {.due = 300, .group = &doors}, stair = {.due = 300, .group = &stairs};
    sl_slot_t waiting = {.due = 300, .group = &doors}, later = {.due = 300, .group = &stairs};
    start_alone(&schedule, 4, &door);
    sl_schedule_add(&schedule, &stair);
    assert_ptr_equal(sl_schedule_start(&schedule, 0), &stair);
    sl_schedule_add(&schedule, &waiting);
    sl_schedule_merge(&schedule, &doors, &shared);
    sl_schedule_merge(&schedule, &stairs, &shared);
    sl_schedule_add(&schedule, &later);
    assert_int_equal(stair.limits.deadline, 100);

    sl_schedule_finish(&schedule, &door);
    assert_null(sl_schedule_start(&schedule, 100));
    sl_schedule_finish(&schedule, &stair);
    assert_ptr_equal(sl_schedule_start(&schedule, 100), &waiting);
    assert_null(sl_schedule_start(&schedule, 100));
    sl_schedule_finish(&schedule, &waiting);
    assert_ptr_equal(sl_schedule_start(&schedule, 200), &later);
    sl_schedule_finish(&schedule, &later);
    assert_int_equal(schedule.held_back, 0);
}

static void the_earliest_due_goes_first_and_equals_keep_their_order(void **state)
{
    (void)state;
    sl_schedule_t schedule;
    sl_slot_t boards[] = {{.due = 300}, {.due = 100}, {.due = 300}, {.due = 200}};
    static const int order[] = {1, 3, 0, 2};
    sl_schedule_init(&schedule, 4);
    add_all(&schedule, boards, COUNT(boards));
    for (size_t i = 0; i < COUNT(order); i++)
        assert_ptr_equal(sl_schedule_start(&schedule, 0), &boards[order[i]]);
}

static void an_urgent_board_brings_forward_only_the_earlier_boards_of_its_saw(void **state)
{
    (void)state;
    const int saws[2] = {0};
    sl_schedule_t schedule;
    sl_slot_t running = {.due = 9000, .saw = &saws[0]};
    sl_slot_t boards[] = {{.due = 9001, .saw = &saws[1]},
                          {.due = 9002, .saw = &saws[0]},
                          {.due = 9003, .saw = &saws[1]},
                          {.due = 9004, .saw = &saws[0]},
                          {.due = 200, .saw = &saws[0]}};
    static const int order[] = {1, 3, 4, 0, 2}, due[] = {200, 200, 200, 9001, 9003};
    start_alone(&schedule, 8, &running);
    add_all(&schedule, boards, COUNT(boards));
    assert_int_equal(running.limits.deadline, 200);
    for (size_t i = 0; i < COUNT(order); i++) {
        assert_ptr_equal(sl_schedule_start(&schedule, 0), &boards[order[i]]);
        assert_int_equal(boards[order[i]].limits.deadline, due[i]);
    }
}

/* With a fixed margin of 15. */
static sl_slot_t board_at(int64_t *backdated_to, int64_t arrival, int64_t time_limit, int64_t commit_time)
{
    const int64_t margin = 15 + sl_schedule_commit_margin(backdated_to, arrival, commit_time);
    return (sl_slot_t){.due = sl_schedule_due(arrival, time_limit, margin)};
}

static void a_growing_margin_keeps_boards_of_one_limit_in_their_order(void **state)
{
    (void)state;
    sl_schedule_t schedule;
    int64_t backdated_to = 0;
    sl_slot_t boards[3];
    boards[0] = board_at(&backdated_to, 0, 200, 0);
    boards[1] = board_at(&backdated_to, 1, 200, 25);
    boards[2] = board_at(&backdated_to, 2, 100, 25);
    static const int order[] = {2, 0, 1};
    sl_schedule_init(&schedule, 4);
    add_all(&schedule, boards, COUNT(boards));
    for (size_t i = 0; i < COUNT(order); i++)
        assert_ptr_equal(sl_schedule_start(&schedule, 2), &boards[order[i]]);
    assert_int_equal(boards[1].due, 185);
}

static void a_board_that_is_queued_after_a_later_one_is_due_within_its_own_limit(void **state)
{
    (void)state;
    sl_schedule_t schedule;
    int64_t backdated_to = 0;
    sl_slot_t later = board_at(&backdated_to, 1100, 200, 25);
    sl_slot_t earlier = board_at(&backdated_to, 1000, 200, 25);
    sl_schedule_init(&schedule, 4);
    sl_schedule_add(&schedule, &later);
    sl_schedule_add(&schedule, &earlier);
    assert_ptr_equal(sl_schedule_start(&schedule, 1100), &earlier);
    assert_int_equal(earlier.limits.deadline, 1185);
    assert_int_equal(later.due, 1260);
}

static void lent_workers_are_taken_back_but_no_time(void **state)
{
    (void)state;
    sl_schedule_t schedule;
    sl_slot_t first = {.due = 200}, second = {.due = 210};
    start_alone(&schedule, 3, &first);
    sl_schedule_add(&schedule, &second);
    assert_int_equal(first.limits.threads, 2);
    sl_schedule_start(&schedule, 10);
    assert_int_equal(second.limits.threads, 1);
    assert_int_equal(first.limits.deadline, 200);
    assert_int_equal(second.limits.deadline, 210);
}

static void a_newcomer_shares_the_time_of_the_only_worker(void **state)
{
    (void)state;
    sl_schedule_t schedule;
    sl_slot_t first = {.due = 200}, patient = {.due = 9000}, second = {.due = 250};
    start_alone(&schedule, 1, &first);
    sl_schedule_add(&schedule, &patient);
    assert_int_equal(first.limits.deadline, 200);
    sl_schedule_add(&schedule, &second);
    assert_int_equal(first.limits.deadline, 125);
}

static void one_waiting_board_cuts_short_only_one_search(void **state)
{
    (void)state;
    sl_schedule_t schedule;
    sl_slot_t slow = {.due = 60000}, usual = {.due = 200}, waiting = {.due = 220};
    start_alone(&schedule, 2, &slow);
    sl_schedule_add(&schedule, &usual);
    sl_schedule_start(&schedule, 0);
    sl_schedule_add(&schedule, &waiting);
    assert_int_equal(usual.limits.deadline, 110);
    assert_int_equal(slow.limits.deadline, 60000);
}

static void a_burst_is_served_in_fair_turns_and_in_time(void **state)
{
    (void)state;
    enum { BOARDS = 60, DUE = 6000 };
    for (int workers = 1; workers <= 4; workers++) {
        sl_schedule_t schedule;
        sl_slot_t boards[BOARDS] = {{0}};
        for (int i = 0; i < BOARDS; i++)
            boards[i].due = DUE;
        sl_schedule_init(&schedule, workers);
        add_all(&schedule, boards, BOARDS);

        for (int i = 0; i < BOARDS; i++) {
            sl_slot_t *before = i < workers ? NULL : &boards[i - workers];
            if (before)
                sl_schedule_finish(&schedule, before);
            assert_ptr_equal(sl_schedule_start(&schedule, before ? before->limits.deadline : 0), &boards[i]);
        }
        /* A board that another worker is about to finish counts as a whole turn, so some turns are short by
         * one part in the number of rounds. */
        const int rounds = BOARDS / workers, fair = DUE / rounds;
        const int least = workers == 1 ? fair : fair * (rounds - 1) / rounds;
        for (int i = 0; i < BOARDS; i++) {
            assert_true(boards[i].limits.deadline - boards[i].started >= least);
            assert_in_range(boards[i].limits.deadline, 1, DUE);
        }
    }
}

static void hurrying_reaches_running_and_waiting_boards(void **state)
{
    (void)state;
    sl_schedule_t schedule;
    sl_slot_t running = {.due = 60000}, waiting = {.due = 600000};
    start_alone(&schedule, 1, &running);
    sl_schedule_add(&schedule, &waiting);
    sl_schedule_hurry(&schedule, 1000);
    assert_int_equal(running.limits.deadline, 500);
    assert_int_equal(waiting.due, 1000);
}

static void a_long_queue_still_shortens_the_turn(void **state)
{
    (void)state;
    sl_schedule_t schedule;
    sl_slot_t running = {.due = 60000};
    static sl_slot_t queue[999];
    start_alone(&schedule, 1, &running);
    for (size_t i = 0; i < COUNT(queue); i++)
        queue[i].due = 60000;
    add_all(&schedule, queue, COUNT(queue));
    assert_int_equal(running.limits.deadline, 60);
}

static void a_backlog_is_overdue_only_if_nothing_moves(void **state)
{
    (void)state;
    sl_schedule_t schedule;
    sl_slot_t boards[] = {{.due = 100}, {.due = 200}};
    sl_schedule_init(&schedule, 1);
    assert_int_equal(sl_schedule_overdue_since(&schedule), SL_NEVER);
    add_all(&schedule, boards, COUNT(boards));
    assert_int_equal(sl_schedule_overdue_since(&schedule), 100);
    sl_schedule_start(&schedule, 9000);
    assert_int_equal(sl_schedule_overdue_since(&schedule), 9000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_margin_is_at_most_a_quarter_of_the_limit),
        cmocka_unit_test(a_lone_board_gets_all_its_time_and_every_worker),
        cmocka_unit_test(a_serial_group_takes_turns_with_every_worker_and_lets_others_pass),
        cmocka_unit_test(merged_groups_wait_for_the_boards_that_each_had),
        cmocka_unit_test(the_earliest_due_goes_first_and_equals_keep_their_order),
        cmocka_unit_test(an_urgent_board_brings_forward_only_the_earlier_boards_of_its_saw),
        cmocka_unit_test(a_growing_margin_keeps_boards_of_one_limit_in_their_order),
        cmocka_unit_test(a_board_that_is_queued_after_a_later_one_is_due_within_its_own_limit),
        cmocka_unit_test(lent_workers_are_taken_back_but_no_time),
        cmocka_unit_test(a_newcomer_shares_the_time_of_the_only_worker),
        cmocka_unit_test(one_waiting_board_cuts_short_only_one_search),
        cmocka_unit_test(a_burst_is_served_in_fair_turns_and_in_time),
        cmocka_unit_test(hurrying_reaches_running_and_waiting_boards),
        cmocka_unit_test(a_long_queue_still_shortens_the_turn),
        cmocka_unit_test(a_backlog_is_overdue_only_if_nothing_moves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

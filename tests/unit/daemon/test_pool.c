#include "tests/unit/messages.h"

#include <poll.h>

#include "daemon/jobs/pool.h"

enum { TASKS = 24, PATIENCE_MS = 120000 };

static void submit(sl_pool_t *pool, int number, int time_limit_ms)
{
    char job[512];
    snprintf(job, sizeof job,
             "{'id':%d,'time_limit_ms':%d,'board':{'length':900,'width':700},'saw':{'kerf':3},"
             "'defects':[{'x1':300,'y1':200,'x2':310,'y2':215},{'x1':650,'y1':500,'x2':655,'y2':540}],"
             "'pieces':[{'length':%d,'width':61},{'length':83,'width':47},{'length':131,'width':97}]}",
             number, time_limit_ms, 100 + number % 3);
    sl_refusal_t refusal = {0};
    sl_ticket_t *ticket = decode(job, &refusal);
    sl_task_t *task;
    assert_non_null(ticket);
    assert_int_equal(sl_task_new(&ticket, sl_now(), 0, &task), 0);
    static sl_station_t station = {.name = "saw-1"};
    task->station = &station;
    sl_pool_submit(pool, &task);
    assert_null(task);
}

static sl_pool_t *busy_pool(int time_limit_ms)
{
    sl_pool_t *pool;
    assert_int_equal(sl_pool_new(3, SL_DEFAULT_CACHE_BYTES, &pool), 0);
    for (int number = 0; number < TASKS; number++)
        submit(pool, number, time_limit_ms);
    return pool;
}

static void assert_each_comes_back_once(sl_pool_t *pool)
{
    bool seen[TASKS] = {false};
    for (int i = 0; i < TASKS; i++) {
        assert_int_equal(poll(&(struct pollfd){.fd = sl_pool_fd(pool), .events = POLLIN}, 1, PATIENCE_MS), 1);
        sl_task_t *task = sl_pool_collect(pool);
        const long number = strtol(task->ticket->id, NULL, 10);
        assert_false(seen[number]);
        seen[number] = true;
        assert_int_equal(task->error, 0);
        assert_null(task->check_failure);
        assert_true(sl_writer_bytes(&task->plan).size > 0);
        sl_task_destroy(&task);
    }
    assert_null(sl_pool_collect(pool));
    const sl_pool_load_t load = sl_pool_load(pool);
    assert_int_equal(load.waiting + load.solving, 0);
}

static void every_task_is_solved_once(void **state)
{
    (void)state;
    sl_pool_t *pool = busy_pool(100);
    assert_each_comes_back_once(pool);
    sl_pool_destroy(&pool);
}

static void hurried_tasks_still_get_plans(void **state)
{
    (void)state;
    sl_pool_t *pool = busy_pool(SL_MAX_TIME_LIMIT_MS);
    sl_pool_hurry(pool, sl_now());
    assert_each_comes_back_once(pool);
    sl_pool_destroy(&pool);
}

static void a_busy_pool_can_be_destroyed(void **state)
{
    (void)state;
    sl_pool_t *pool = busy_pool(SL_MAX_TIME_LIMIT_MS);
    sl_pool_destroy(&pool);
    assert_null(pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_task_is_solved_once),
        cmocka_unit_test(hurried_tasks_still_get_plans),
        cmocka_unit_test(a_busy_pool_can_be_destroyed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "clients/monitor/logins/sessions.h"
#include "clients/monitor/logins/throttle.h"

static int make_sessions(void **state)
{
    *state = calloc(1, sizeof(sl_sessions_t));
    return *state && sodium_init() >= 0 ? 0 : -1;
}

static int make_throttle(void **state)
{
    *state = calloc(1, sizeof(sl_throttle_t));
    return *state ? 0 : -1;
}

static int release(void **state)
{
    free(*state);
    return 0;
}

static sl_session_t begin(sl_sessions_t *sessions, int number, int64_t now)
{
    sl_user_t user = {0};
    snprintf(user.name, sizeof user.name, "saw-%d", number);
    return *sl_sessions_begin(sessions, &user, now);
}

static void a_session_ends_when_idle_or_old(void **state)
{
    const sl_session_t idle = begin(*state, 1, 0), busy = begin(*state, 1, 0);
    assert_null(sl_sessions_use(*state, idle.cookie, SL_SESSION_IDLE_S));
    for (int64_t now = 0; now < SL_SESSION_LIFE_S; now += SL_SESSION_IDLE_S - 1)
        assert_non_null(sl_sessions_use(*state, busy.cookie, now));
    assert_null(sl_sessions_use(*state, busy.cookie, SL_SESSION_LIFE_S));
}

static void one_user_cannot_push_out_another(void **state)
{
    const sl_session_t other = begin(*state, 1, 0), first = begin(*state, 2, 1), used = begin(*state, 2, 1);
    for (int now = 2; now < 2 * SL_MAX_SESSIONS; now++) {
        begin(*state, 2, now);
        assert_non_null(sl_sessions_use(*state, used.cookie, now));
    }
    assert_null(sl_sessions_use(*state, first.cookie, 2 * SL_MAX_SESSIONS));
    assert_non_null(sl_sessions_use(*state, other.cookie, 2 * SL_MAX_SESSIONS));
}

static void a_full_table_gives_up_its_stalest(void **state)
{
    const sl_session_t first = begin(*state, 0, 0), second = begin(*state, 1, 1);
    for (int i = 2; i <= SL_MAX_SESSIONS; i++)
        begin(*state, i, i);
    assert_null(sl_sessions_use(*state, first.cookie, SL_MAX_SESSIONS));
    assert_non_null(sl_sessions_use(*state, second.cookie, SL_MAX_SESSIONS));
}

/* Of a hundred tries, each with a new name or address in place of one that is NULL. */
static int count_allowed(sl_throttle_t *throttle, const char *name, const char *address, int64_t now)
{
    int allowed = 0;
    for (int i = 0; i < 100; i++) {
        char fresh[16];
        snprintf(fresh, sizeof fresh, "%d", i);
        allowed += sl_throttle_charge(throttle, name ? name : fresh, address ? address : fresh, now) == 0;
    }
    return allowed;
}

static void failures_are_limited_and_lapse(void **state)
{
    assert_int_equal(count_allowed(*state, "saw-1", "192.0.2.1", 1000), 5);
    assert_int_equal(sl_throttle_charge(*state, "SAW-1", "192.0.2.1", 1010), 50);
    assert_int_equal(count_allowed(*state, "saw-1", "192.0.2.1", 1060), 1);
    assert_int_equal(count_allowed(*state, "saw-1", "192.0.2.1", 9000), 5);
    assert_int_equal(count_allowed(*state, NULL, "192.0.2.2", 9000), 20);
    assert_int_equal(count_allowed(*state, NULL, "192.0.2.2", 9060), 4);
    assert_int_equal(count_allowed(*state, "saw-2", NULL, 9060), 30);
    assert_int_equal(count_allowed(*state, "saw-2", NULL, 9120), 4);
}

static void one_address_cannot_lock_a_user_out(void **state)
{
    for (int64_t now = 0; now < 3600; now++) {
        sl_throttle_charge(*state, "manager", "192.0.2.1", now);
        assert_int_equal(sl_throttle_charge(*state, "manager", "192.0.2.2", now), 0);
        sl_throttle_refund(*state, "manager", "192.0.2.2");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_session_ends_when_idle_or_old, make_sessions, release),
        cmocka_unit_test_setup_teardown(one_user_cannot_push_out_another, make_sessions, release),
        cmocka_unit_test_setup_teardown(a_full_table_gives_up_its_stalest, make_sessions, release),
        cmocka_unit_test_setup_teardown(failures_are_limited_and_lapse, make_throttle, release),
        cmocka_unit_test_setup_teardown(one_address_cannot_lock_a_user_out, make_throttle, release),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

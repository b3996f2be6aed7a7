#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "daemon/base/clock.h"
#include "daemon/net/inbox.h"

static sl_inbound_fate_t put(sl_inbox_t *inbox, int64_t arrival)
{
    sl_inbound_t inbound = {.message = zmsg_new(), .arrival = arrival};
    zmsg_addstr(inbound.message, "job");
    const sl_inbound_fate_t fate = sl_inbox_put(inbox, &inbound, (sl_load_t){1, 1});
    assert_int_equal(fate == SL_KEPT, !inbound.message);
    zmsg_destroy(&inbound.message);
    return fate;
}

static void a_flood_is_kept_then_shed_then_dropped(void **state)
{
    (void)state;
    static sl_inbox_t inbox;
    sl_inbox_init(&inbox);
    int64_t counts[SL_TO_DROP + 1] = {0};
    for (int i = 0; i < 30000; i++)
        counts[put(&inbox, SL_SECOND + i)]++;
    assert_int_equal(counts[SL_KEPT], 4096);
    assert_int_equal(counts[SL_TO_SHED], 20000);

    sl_inbound_t inbound;
    assert_true(sl_inbox_take(&inbox, &inbound));
    zmsg_destroy(&inbound.message);
    assert_int_equal(put(&inbox, 2 * SL_SECOND - 1), SL_KEPT);
    assert_int_equal(put(&inbox, 2 * SL_SECOND - 1), SL_TO_DROP);
    assert_int_equal(put(&inbox, 2 * SL_SECOND), SL_TO_SHED);
    while (sl_inbox_take(&inbox, &inbound))
        zmsg_destroy(&inbound.message);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_flood_is_kept_then_shed_then_dropped)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "daemon/ops/table.h"

static const sl_peer_t peers[] = {
    {.name = "scanner", .role = SL_SCANNER},           {.name = "own", .role = SL_SAW, .station = "a"},
    {.name = "other", .role = SL_SAW, .station = "b"}, {.name = "observer", .role = SL_OBSERVER},
    {.name = "operator", .role = SL_OPERATOR},         {.name = "roleless", .role = SL_NO_ROLE},
    {.name = "keyless", .role = SL_ANY_ROLE},
};

static void assert_allows(const sl_op_t *op, const char *station, const char *expected)
{
    char names[128] = "";
    for (size_t i = 0, length = 0; i < sizeof peers / sizeof *peers; i++)
        if (sl_op_allows(op, &peers[i], station))
            length +=
                snprintf(names + length, sizeof names - length, "%s%s", length ? " " : "", peers[i].name);
    assert_string_equal(names, expected);
    assert_false(sl_op_allows(op, NULL, station));
}

/* A new row fails this until its roles are stated here too. */
static void every_op_allows_just_its_roles(void **state)
{
    (void)state;
    static const char *const expected[][2] = {
        {"submit", "scanner keyless"},
        {"replan", "scanner own other operator keyless"},
        {"fetch", "own observer operator keyless"},
        {"ack", "own keyless"},
        {"settle", "own operator keyless"},
        {"settle", "own observer operator keyless"},
        {"pause", "own operator keyless"},
        {"resume", "own operator keyless"},
        {"restart_order", "operator keyless"},
        {"set_priority", "operator keyless"},
        {"remake", "operator keyless"},
        {"put_cutlist", "operator keyless"},
        {"compare_cutlist", "operator keyless"},
        {"withdraw", "operator keyless"},
        {"lookup", "own other observer operator keyless"},
        {"find", "observer operator keyless"},
        {"report", "observer operator keyless"},
        {"status", "observer operator keyless"},
    };
    const sl_op_t *op = sl_ops;
    for (size_t i = 0; i < sizeof expected / sizeof *expected; i++, op++) {
        assert_non_null(op->name);
        assert_string_equal(op->name, expected[i][0]);
        assert_non_null(op->action);
        assert_allows(op, "a", expected[i][1]);
    }
    assert_null(op->name);
}

static void a_row_without_roles_allows_nobody(void **state)
{
    (void)state;
    assert_allows(&(sl_op_t){0}, "a", "");
}

static void no_saw_owns_a_request_without_a_station(void **state)
{
    (void)state;
    assert_allows(&(sl_op_t){.roles = SL_OWN_SAW}, NULL, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_op_allows_just_its_roles),
        cmocka_unit_test(a_row_without_roles_allows_nobody),
        cmocka_unit_test(no_saw_owns_a_request_without_a_station),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

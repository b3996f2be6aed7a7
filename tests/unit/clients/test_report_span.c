#include "tests/unit/messages.h"

#include <stdlib.h>

#include "clients/report/span.h"

/* Monday 2026-10-26 09:30 in central Europe, the day after the clocks went back. */
#define ZONE "CET-1CEST,M3.5.0,M10.5.0/3"
enum { NOW = 1793003400 };

static void assert_local(time_t moment, const char *expected)
{
    char text[32];
    strftime(text, sizeof text, "%m-%d %H:%M", localtime_r(&moment, &(struct tm){0}));
    assert_string_equal(text, expected);
}

static void times_are_read_as_people_mean_them(void **state)
{
    (void)state;
    static const struct {
        const char *from, *to, *start, *end;
    } cases[] = {
        {NULL, NULL, "10-26 00:00", "10-26 09:30"},
        {"today", "now", "10-26 00:00", "10-26 09:30"},
        {"6:00", NULL, "10-26 06:00", "10-26 09:30"},
        {"6am", "2:15 PM", "10-26 06:00", "10-26 14:15"},
        {"22:00", "06:00", "10-25 22:00", "10-26 06:00"},
        {"06:00", "06:00", "10-26 06:00", "10-27 06:00"},
        {"14:00", "24:00", "10-25 14:00", "10-26 00:00"},
        {NULL, "08:00", "10-26 00:00", "10-26 08:00"},
        {"Yesterday", "yesterday", "10-25 00:00", "10-26 00:00"},
        {NULL, "yesterday", "10-25 00:00", "10-26 00:00"},
        {"22:00", "2026-10-20 06:00", "10-19 22:00", "10-20 06:00"},
        {"friday 14:00", "22:00", "10-23 14:00", "10-23 22:00"},
        {"mon", NULL, "10-26 00:00", "10-26 09:30"},
        {"tue", "sat", "10-20 00:00", "10-25 00:00"},
        {"2026-10-01", "2026-10-03", "10-01 00:00", "10-04 00:00"},
        {"1.10.2026 6:00", "2026/10/03 12:30:00", "10-01 06:00", "10-03 12:30"},
        {"2025-12", "2025-12", "12-01 00:00", "01-01 00:00"},
        {"2026-07-01T06:00:00.000Z", "2026-07-01T06:00-05:30", "07-01 08:00", "07-01 13:30"},
        {"2026-07-01 06:00:00 +0200", "2026-07-01 06:00 UTC", "07-01 06:00", "07-01 08:00"},
        {"8h", "-90min", "10-26 01:30", "10-26 08:00"},
        {"1 week ago", "1.5 hours ago", "10-19 10:30", "10-26 08:00"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        sl_report_span_t span = {0};
        sl_refusal_t refusal = {0};
        if (sl_report_span_read(cases[i].from, cases[i].to, NOW, &span, &refusal) < 0)
            fail_msg("%s: %s %s", cases[i].start, refusal.field, refusal.message);
        assert_local(span.from, cases[i].start);
        assert_local(span.to, cases[i].end);
    }
}

static void what_is_no_time_is_refused(void **state)
{
    (void)state;
    static const char *const texts[] = {"",         "6",          "25:00",       "2026-02-30", "2026-13",
                                        "12/24/26", "24.12.26",   "26-12-24",    "month",      "8 parsecs",
                                        "1e99d",    "today noon", "06:00 sharp", "2027-01-01", "2026-10-01x"};
    sl_report_span_t span;
    for (size_t i = 0; i < COUNT(texts); i++) {
        sl_refusal_t refusal = {0};
        if (sl_report_span_read(texts[i], NULL, NOW, &span, &refusal) == 0)
            fail_msg("\"%s\" was read", texts[i]);
        assert_string_equal(refusal.field, "from");
    }
    sl_refusal_t refusal = {0};
    assert_int_equal(sl_report_span_read("today", "yesterday", NOW, &span, &refusal), -EINVAL);
    assert_string_equal(refusal.field, "to");
}

int main(void)
{
    setenv("TZ", ZONE, true);
    tzset();
    const struct CMUnitTest tests[] = {cmocka_unit_test(times_are_read_as_people_mean_them),
                                       cmocka_unit_test(what_is_no_time_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "tests/unit/messages.h"

#include "proto/cutlist/text/words.h"

static void utf8_ends_at_the_first_bad_byte(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        size_t good;
    } cases[] = {
        {"T\xc3\xbcr \xe2\x82\xac \xf0\x9f\xaa\xb5", 13},
        {"a\x80", 1},             /* a stray continuation */
        {"a\xc3", 1},             /* cut short */
        {"a\xc0\xaf", 1},         /* overlong */
        {"a\xed\xa0\x80", 1},     /* a surrogate */
        {"a\xf4\x90\x80\x80", 1}, /* past U+10FFFF */
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_int_equal(sl_utf8_prefix(cases[i].text, strlen(cases[i].text)), cases[i].good);
}

static void control_characters_are_escaped_and_letters_are_not(void **state)
{
    (void)state;
    char printed[128] = "";
    FILE *stream = fmemopen(printed, sizeof printed, "w");
    const sl_bytes_t text = BYTES("T\xc3\xbcr\n\x1b[2J\xc2\x9b\xff\0!");
    sl_print_escaped(stream, text.data, text.size);
    fclose(stream);
    assert_string_equal(printed, "T\xc3\xbcr\\x0a\\x1b[2J\\xc2\\x9b\\xff\\x00!");
}

static void a_refusal_is_not_cut_inside_a_character(void **state)
{
    (void)state;
    char field[401] = "";
    for (size_t i = 0; i + 1 < sizeof field; i++)
        field[i] = i % 2 ? '\xbc' : '\xc3';
    sl_refusal_t refusal = {0};
    sl_refusal_set(&refusal, SL_INVALID_JOB, field, "%s", field);
    assert_int_equal(strlen(refusal.field), sizeof refusal.field - 2);
    assert_int_equal(strlen(refusal.message), sizeof refusal.message - 2);
}

static void columns_are_those_that_a_terminal_fills(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        int columns;
    } cases[] = {{"", 0},    {"T\u00fcr", 3},     {"Tu\u0308r", 3}, {"\u68da\u677f", 4},
                 {"a\n", 5}, {"\xc2\x9b\xff", 12}};
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_int_equal(sl_text_columns(cases[i].text, strlen(cases[i].text)), cases[i].columns);
}

static void folding_drops_case_and_accents_in_any_script(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"L\u00c4NGE\u00a0La\u0308nge", "lange lange"},
        {"\u00df\u00c6\u00d0\u00d8\u00de\u00d7\u00f7\u00ff", "sadotx/y"},
        {"\u015a\u0141\u1ed9\u0414\u00bd\u2033\u6728\xff", "slo\u0434\u00bd\u2033\u6728\ufffd"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char folded[SL_MAX_FOLDED];
        sl_fold(cases[i][0], folded);
        assert_string_equal(folded, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(utf8_ends_at_the_first_bad_byte),
        cmocka_unit_test(control_characters_are_escaped_and_letters_are_not),
        cmocka_unit_test(a_refusal_is_not_cut_inside_a_character),
        cmocka_unit_test(columns_are_those_that_a_terminal_fills),
        cmocka_unit_test(folding_drops_case_and_accents_in_any_script),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "tests/unit/messages.h"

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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(utf8_ends_at_the_first_bad_byte),
        cmocka_unit_test(control_characters_are_escaped_and_letters_are_not),
        cmocka_unit_test(a_refusal_is_not_cut_inside_a_character),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "tests/unit/messages.h"

#include <math.h>

static void assert_prints(sl_bytes_t message, const char *text)
{
    char *expected = with_double_quotes(text);
    sl_writer_t json = {0};
    assert_int_equal(sl_msgpack_to_json(message, &json), 0);
    sl_write_raw(&json, "", 1);
    assert_string_equal(json.buffer.data, expected);
    sl_writer_reset(&json);
    free(expected);
}

static void json_comes_back_unchanged(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "{'a':[30.1,0.000001,-0.5,2.0,-0.0,0.30000000000000004,1e+30,1e-07,123456789012.0]}",
        "{'a':[0,127,128,65536,-1,-33,-129,-40000,9223372036854775807,-9223372036854775808]}",
        "{'z':{},'a':[[],null,true,false],'\\'':'\\\\ \\u0000\\u001b T\xc3\xbcr'}",
    };
    for (size_t i = 0; i < COUNT(texts); i++) {
        sl_writer_t message = pack(texts[i]);
        assert_prints(sl_writer_bytes(&message), texts[i]);
        sl_writer_reset(&message);
    }
}

static void every_float_reads_back_as_itself(void **state)
{
    (void)state;
    unsigned short seed[3] = {1, 2, 3};
    for (int i = 0; i < 20000; i++) {
        const double scaled = erand48(seed) * pow(10, i % 24 - 8);
        const double number = i % 5 ? rint(scaled * 1e6) / 1e6 : scaled;
        sl_writer_t message = {0}, json = {0};
        sl_write_number(&message, number);
        assert_int_equal(sl_msgpack_to_json(sl_writer_bytes(&message), &json), 0);
        sl_write_raw(&json, "", 1);
        assert_true(strtod(json.buffer.data, NULL) == number);
        sl_writer_reset(&message);
        sl_writer_reset(&json);
    }
}

static void whole_numbers_are_integers_up_to_2_to_the_53(void **state)
{
    (void)state;
    sl_writer_t message = {0};
    sl_write_member(&message, "exact");
    sl_write_number(&message, 0x1p53);
    sl_write_member(&message, "beyond");
    sl_write_number(&message, 1e18);
    assert_prints(sl_writer_bytes(&message), "{'exact':9007199254740992,'beyond':1e+18}");
    sl_writer_reset(&message);
}

static void what_json_cannot_say_is_null(void **state)
{
    (void)state;
    assert_prints(BYTES("\x94\xc4\x01x\xd4\x05x\xca\x7f\xc0\0\0\xd0\x05"), "[null,null,null,5]");
}

static void bad_json_is_malformed(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "", "[]", "{", "{} x", "{\"a\":NaN}", "{\"a\":1,\"a\":2}", "{\"\xff\":1}"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        sl_writer_t message = {0};
        sl_refusal_t refusal = {.code = SL_BUSY};
        assert_int_equal(sl_json_to_msgpack((sl_bytes_t){texts[i], strlen(texts[i])}, &message, &refusal),
                         -EINVAL);
        assert_int_equal(refusal.code, SL_MALFORMED);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(json_comes_back_unchanged),
        cmocka_unit_test(every_float_reads_back_as_itself),
        cmocka_unit_test(whole_numbers_are_integers_up_to_2_to_the_53),
        cmocka_unit_test(what_json_cannot_say_is_null),
        cmocka_unit_test(bad_json_is_malformed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "tests/unit/messages.h"

#include "proto/codec/message.h"
#include "proto/codec/token.h"

static int open_and_vet(sl_bytes_t bytes, sl_refusal_t *refusal)
{
    sl_node_t root;
    int error = sl_message_open(bytes, refusal, &root);
    if (!error) {
        error = sl_message_vet(&root);
        sl_message_close(&root);
    }
    return error;
}

static void what_msgpack_c_would_accept_or_choke_on_is_malformed(void **state)
{
    (void)state;
    const struct {
        sl_bytes_t bytes;
        const char *field;
    } cases[] = {
        {BYTES(""), ""},
        {BYTES("\x90"), ""},                             /* not a map */
        {BYTES("\xdf\xff\xff\xff\xff"), ""},             /* four billion entries */
        {BYTES("\x81\xa1k\xdd\x7f\xff\xff\xff"), ""},    /* two billion elements */
        {BYTES("\x81\xa1k\xdb\xff\xff\xff\xff"), ""},    /* 4 GiB of text */
        {BYTES("\x81\xa1k\xc1"), ""},                    /* the unused tag */
        {BYTES("\x80\x00"), ""},                         /* a trailing byte */
        {BYTES("\x81\x01\x01"), ""},                     /* a key that is a number */
        {BYTES("\x83\xa1k\x01\xa1j\x01\xa1k\x02"), "k"}, /* a key twice */
        {BYTES("\x81\xa1k\x92\xa1x\xa1\xff"), "k[1]"},   /* bad UTF-8 */
        {BYTES("\x81\xa1k\x81\xa1\xff\x01"), "k"},       /* and in a key */
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        sl_refusal_t refusal = {.code = SL_BUSY};
        assert_int_equal(open_and_vet(cases[i].bytes, &refusal), -EINVAL);
        assert_int_equal(refusal.code, SL_MALFORMED);
        assert_string_equal(refusal.field, cases[i].field);
    }
}

static void nesting_stops_where_msgpack_c_does(void **state)
{
    (void)state;
    for (int depth = SL_MAX_DEPTH; depth <= SL_MAX_DEPTH + 1; depth++) {
        sl_writer_t message = {0};
        sl_write_member(&message, "k");
        for (int level = 1; level < depth; level++)
            sl_write_array(&message, 1);
        sl_write_int(&message, 0);
        sl_refusal_t refusal = {0};
        assert_int_equal(open_and_vet(sl_writer_bytes(&message), &refusal),
                         depth > SL_MAX_DEPTH ? -EINVAL : 0);
        sl_writer_reset(&message);
    }
}

/* The screen is only safe if it measures each scalar as the real decoder will. */
static void tokens_are_as_long_as_msgpack_c_says(void **state)
{
    (void)state;
    for (int tag = 0; tag < 256; tag++) {
        char bytes[1024] = {(char)tag, 0, 0, 0, 1};
        sl_bytes_t rest = {bytes, sizeof bytes};
        msgpack_object token, object;
        const bool valid = sl_token_next(&rest, &token);
        if (valid && (token.type == MSGPACK_OBJECT_ARRAY || token.type == MSGPACK_OBJECT_MAP))
            continue;
        msgpack_zone *zone = msgpack_zone_new(64);
        size_t used = 0;
        assert_int_equal(valid, msgpack_unpack(bytes, sizeof bytes, &used, zone, &object) > 0);
        assert_true(!valid || used == sizeof bytes - rest.size);
        msgpack_zone_free(zone);
    }
}

static void empty_texts_point_somewhere(void **state)
{
    (void)state;
    sl_refusal_t refusal = {0};
    sl_node_t root;
    assert_int_equal(sl_message_open(BYTES("\x82\xa0\x91\xa0\xa0\x01"), &refusal, &root), 0);
    const sl_node_t list = sl_node_entry(&root, 0);
    assert_non_null(list.key.ptr);
    assert_non_null(sl_node_element(&list, 0).value.via.str.ptr);
    assert_int_equal(sl_message_vet(&root), -EINVAL);
    sl_message_close(&root);
}

static void members_are_found_without_unpacking(void **state)
{
    (void)state;
    sl_writer_t message = pack("{'a': [1, {'b': 2}], 'b': {'c': 3}}");
    sl_bytes_t bytes = sl_writer_bytes(&message);
    assert_int_equal(sl_token_member(sl_token_find(bytes, "b"), "c").via.u64, 3);
    assert_int_equal(sl_token_member(bytes, "c").type, MSGPACK_OBJECT_NIL);
    assert_int_equal(sl_token_find(sl_token_find(bytes, "a"), "b").size, 0);
    bytes.size--;
    assert_int_equal(sl_token_find(bytes, "b").size, 0);
    sl_writer_reset(&message);
}

static void a_float32_means_its_shortest_decimal(void **state)
{
    (void)state;
    static const double decimals[] = {30.1, 0.125, 2400, 23.9375, 2799.9, -3.2, 0.000001};
    for (size_t i = 0; i < COUNT(decimals); i++) {
        const sl_node_t node = {.value = {MSGPACK_OBJECT_FLOAT32, {.f64 = (float)decimals[i]}}};
        double number;
        assert_true(sl_node_number(&node, &number));
        assert_true(number == decimals[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_msgpack_c_would_accept_or_choke_on_is_malformed),
        cmocka_unit_test(nesting_stops_where_msgpack_c_does),
        cmocka_unit_test(tokens_are_as_long_as_msgpack_c_says),
        cmocka_unit_test(empty_texts_point_somewhere),
        cmocka_unit_test(members_are_found_without_unpacking),
        cmocka_unit_test(a_float32_means_its_shortest_decimal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

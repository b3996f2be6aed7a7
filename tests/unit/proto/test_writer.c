#include "tests/unit/messages.h"

/* Every map has `entries` numbers, and then the next map unless it is the innermost. */
static void write_nested(sl_writer_t *out, int entries, int depth)
{
    sl_write_map_begin(out);
    for (int i = 0; i < entries; i++)
        sl_put_int(out, "n", i);
    if (depth > 1) {
        sl_write_key(out, "inner");
        sl_write_array(out, 2);
        write_nested(out, entries, depth - 1);
        sl_write_text(out, "after");
    }
    sl_write_map_end(out);
}

static void pack_nested(msgpack_packer *packer, int entries, int depth)
{
    msgpack_pack_map(packer, (size_t)entries + (depth > 1));
    for (int i = 0; i < entries; i++) {
        msgpack_pack_str_with_body(packer, "n", 1);
        msgpack_pack_int(packer, i);
    }
    if (depth > 1) {
        msgpack_pack_str_with_body(packer, "inner", 5);
        msgpack_pack_array(packer, 2);
        pack_nested(packer, entries, depth - 1);
        msgpack_pack_str_with_body(packer, "after", 5);
    }
}

static void counted_maps_have_the_bytes_that_msgpack_gives_them(void **state)
{
    (void)state;
    static const int sizes[] = {0, 1, 14, 15, 16, 300, 65535, 65536}; /* around each size of header */
    for (size_t i = 0; i < COUNT(sizes); i++) {
        for (int depth = 1; depth <= SL_MAX_OPEN_MAPS; depth++) {
            sl_writer_t written = {0}, expected = {0};
            write_nested(&written, sizes[i], depth);
            pack_nested(SL_PACKER(&expected), sizes[i], depth);
            assert_int_equal(written.buffer.size, expected.buffer.size);
            assert_memory_equal(written.buffer.data, expected.buffer.data, expected.buffer.size);
            sl_writer_reset(&written);
            sl_writer_reset(&expected);
        }
    }
}

static void the_outermost_map_counts_only_its_own_members(void **state)
{
    (void)state;
    sl_writer_t written = {0};
    sl_write_member(&written, "a");
    write_nested(&written, 2, 1);
    sl_write_member(&written, "b");
    write_nested(&written, 0, 1);
    const sl_bytes_t expected = BYTES("\xde\0\2\241a\x82\xa1n\0\xa1n\1\241b\x80");
    assert_int_equal(written.buffer.size, expected.size);
    assert_memory_equal(written.buffer.data, expected.data, expected.size);
    sl_writer_reset(&written);
}

static void json_may_nest_deeper_than_the_open_maps(void **state)
{
    (void)state;
    sl_writer_t written = pack("{'':{'':{'':{'':{'':{'':{'':{}}}}}}}}");
    const sl_bytes_t expected = BYTES("\x81\xa0\x81\xa0\x81\xa0\x81\xa0\x81\xa0\x81\xa0\x81\xa0\x80");
    assert_int_equal(written.buffer.size, expected.size);
    assert_memory_equal(written.buffer.data, expected.data, expected.size);
    sl_writer_reset(&written);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counted_maps_have_the_bytes_that_msgpack_gives_them),
        cmocka_unit_test(the_outermost_map_counts_only_its_own_members),
        cmocka_unit_test(json_may_nest_deeper_than_the_open_maps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

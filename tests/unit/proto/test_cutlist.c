#include "proto/cutlist/cutlist.h"
#include "proto/cutlist/header/vocabulary.h"
#include "proto/cutlist/text/words.h"
#include "tests/unit/messages.h"

static void each_word_is_folded_and_has_one_meaning(void **state)
{
    (void)state;
    for (const sl_term_t *term = sl_vocabulary; term->words; term++) {
        for (const char *at = term->words; *at; at += strspn(at, " ")) {
            char word[SL_MAX_FOLDED], folded[SL_MAX_FOLDED];
            at += snprintf(word, sizeof word, "%.*s", (int)strcspn(at, " "), at);
            sl_fold(word, folded);
            assert_string_equal(word, folded);
            if (sl_term_find(word, strlen(word)) != term)
                fail_msg("%s has two meanings", word);
        }
    }
}

static void settings_survive_their_side_file(void **state)
{
    (void)state;
    static const char *const texts[] = {"a = b", "\"quoted\"", " spaced ", "#1", "[x]", "a;b", "L\u00e4nge:"};
    msgpack_zone *zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE);
    sl_refusal_t refusal = {0};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        sl_cutlist_settings_t given = {0}, read = {0};
        sl_writer_t file = {0};
        assert_int_equal(sl_cutlist_settings_set(&given, "max_length-column", texts[i], zone, &refusal), 0);
        assert_int_equal(sl_cutlist_settings_set(&given, "ignore-column", texts[i], zone, &refusal), 0);
        sl_cutlist_settings_write_file(&file, &given);
        assert_int_equal(sl_cutlist_settings_parse(sl_writer_bytes(&file), &read, zone, &refusal), 0);
        assert_string_equal(read.columns[SL_COLUMN_MAX_LENGTH], texts[i]);
        assert_string_equal(read.ignored.items[0], texts[i]);
        sl_writer_reset(&file);
    }
    sl_cutlist_settings_t settings = {0};
    assert_int_equal(sl_cutlist_settings_set(&settings, "sheet", "a\nunit = m", zone, &refusal), -EINVAL);
    assert_int_equal(sl_cutlist_settings_set(&settings, "sheet", "a ; b", zone, &refusal), -EINVAL);
    msgpack_zone_free(zone);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_word_is_folded_and_has_one_meaning),
        cmocka_unit_test(settings_survive_their_side_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "proto/codec/message.h"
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

#define HEADINGS(texts)                                                                                      \
    {                                                                                                        \
        texts, sizeof(texts)                                                                                 \
    }

static sl_cutlist_t *read_list(const char *text, sl_cutlist_settings_t settings)
{
    sl_cutlist_t *list = NULL;
    sl_refusal_t refusal = {0};
    if (sl_cutlist_read((sl_bytes_t){text, strlen(text)}, &settings, &list, &refusal, NULL) < 0)
        fail_msg("%s: %s", refusal.field, refusal.message);
    return list;
}

static void unknown_headings_are_marked(void **state)
{
    (void)state;
    sl_cutlist_t *list = read_list(
        "name,length,width,Howmany,Customer,,Note,Finished length\na,9,4,2,Inn,x,y,8\n",
        (sl_cutlist_settings_t){.columns[SL_COLUMN_QUANTITY] = "Howmany", .ignored = {{"Note"}, 1}});
    assert_int_equal(list->column_count, 8);
    for (size_t i = 0; i < list->column_count; i++)
        assert_int_equal(list->columns[i].is_unknown, i == 4);
    sl_cutlist_destroy(&list);
}

static void a_heading_that_was_unknown_stays_unread_until_it_is_named(void **state)
{
    (void)state;
    static const char text[] = "name,length,width,qty,Species\na,9,4,2,oak\nb,8,4,2,ash\n";
    sl_cutlist_settings_t settings = {.unknown_headings = HEADINGS("Gone\0Species")};
    sl_cutlist_t *list = read_list(text, settings);
    assert_true(list->columns[4].is_unknown);
    assert_null(list->rows.items[0].stock.material);
    assert_string_equal(list->rows.items[0].extras.items[0].heading, "Species");
    assert_int_equal(list->remarks.count, 1);
    assert_non_null(
        strstr(list->remarks.items[0].message, "began without it; to read it, set material-column"));
    sl_cutlist_destroy(&list);

    settings.columns[SL_COLUMN_MATERIAL] = "Species";
    list = read_list(text, settings);
    assert_false(list->columns[4].is_unknown);
    assert_string_equal(list->rows.items[0].stock.material, "oak");
    assert_int_equal(list->remarks.count, 0);
    sl_cutlist_destroy(&list);
}

static void a_heading_that_was_unknown_neither_displaces_nor_refuses(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "length,width,qty,New\n9,4,2,1\n",
        "length,width,qty,Raw length\n9,4,2,12\n",
        "length,width,qty,Copies\n9,4,2,3\n",
        "length,width,qty,Turn\n9,4,2,perhaps\n",
        "length,width,qty,Grain\n9,4,2,width\n",
        "length,width,qty,Type\n9,4,2,hardware\n",
        "length,width,qty,Unit\n9,4,2,cm\n",
        "length,width,qty,Raw length,Gross length,Rough length,Sawn length,Cut length\n9,4,2,1,1,1,1,1\n"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        sl_cutlist_t *list = read_list(
            texts[i], (sl_cutlist_settings_t){.unit = "mm",
                                              .unknown_headings = HEADINGS(
                                                  "New\0Raw length\0Copies\0Turn\0Grain\0Type\0Unit\0"
                                                  "Gross length\0Rough length\0Sawn length\0Cut length")});
        assert_int_equal(list->rows.items[0].piece.size[SL_X], 9 * SL_UNIT);
        assert_int_equal(list->rows.items[0].ordered, 2);
        assert_true(list->columns[3].is_unknown);
        assert_int_equal(list->remarks.count > 0, i > 0);
        sl_cutlist_destroy(&list);
    }
}

static void headings_that_are_unread_anyway_change_nothing(void **state)
{
    (void)state;
    static const char text[] = "name,No.,length,width,qty,Finished length,Stock,Type,Colour\n"
                               ",7,9,4,2,8,yes,door,red\nb,8,9,4,2,8,no,door,blue\n";
    const sl_cutlist_settings_t settings[] = {
        {.unit = NULL}, {.unknown_headings = HEADINGS("No.\0Finished length\0Stock\0Type\0Colour\0Gone")}};
    sl_writer_t reports[2] = {{.failed = false}, {.failed = false}};
    for (size_t i = 0; i < 2; i++) {
        sl_cutlist_t *list = NULL;
        assert_int_equal(sl_cutlist_read((sl_bytes_t){text, strlen(text)}, &settings[i], &list,
                                         &(sl_refusal_t){0}, &reports[i]),
                         0);
        sl_cutlist_destroy(&list);
    }
    assert_int_equal(reports[0].buffer.size, reports[1].buffer.size);
    assert_memory_equal(reports[0].buffer.data, reports[1].buffer.data, reports[0].buffer.size);
    sl_writer_reset(&reports[0]);
    sl_writer_reset(&reports[1]);
}

static void a_header_row_past_the_end_leaves_the_table_in_the_report(void **state)
{
    (void)state;
    static const char text[] = "length,width\n9,4\n";
    sl_cutlist_t *list = NULL;
    sl_refusal_t refusal = {0};
    sl_writer_t report = {0};
    assert_int_equal(sl_cutlist_read((sl_bytes_t){text, strlen(text)},
                                     &(sl_cutlist_settings_t){.header_row = "99"}, &list, &refusal, &report),
                     -EINVAL);
    assert_non_null(strstr(refusal.message, "has nothing in row 99"));
    sl_node_t root;
    assert_int_equal(sl_message_open(sl_writer_bytes(&report), &refusal, &root), 0);
    const sl_node_t columns = sl_node_member(&root, "columns"), sheets = sl_node_member(&root, "sheets");
    assert_int_equal(sl_node_count(&columns), 2);
    assert_int_equal(sheets.value.type, MSGPACK_OBJECT_ARRAY);
    sl_message_close(&root);
    sl_writer_reset(&report);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_word_is_folded_and_has_one_meaning),
        cmocka_unit_test(settings_survive_their_side_file),
        cmocka_unit_test(a_header_row_past_the_end_leaves_the_table_in_the_report),
        cmocka_unit_test(unknown_headings_are_marked),
        cmocka_unit_test(a_heading_that_was_unknown_stays_unread_until_it_is_named),
        cmocka_unit_test(a_heading_that_was_unknown_neither_displaces_nor_refuses),
        cmocka_unit_test(headings_that_are_unread_anyway_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

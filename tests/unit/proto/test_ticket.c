#include "tests/unit/messages.h"

#define ID "'id':'j'"
#define BOARD "'board':{'length':200,'width':100}"
#define CLEAR "'defects':[]"
#define PIECES "'pieces':[{'length':40,'width':30}]"
#define JOB_WITH(more) "{" ID "," BOARD "," CLEAR "," PIECES "," more "}"
#define JOB_ON(board) "{" ID ",'board':" board "," CLEAR "," PIECES "}"
#define JOB_OF(pieces) "{" ID "," BOARD "," CLEAR ",'pieces':[" pieces "]}"
#define JOB_AROUND(defects) "{" ID "," BOARD "," PIECES ",'defects':[" defects "]}"

static sl_ticket_t *accepted(const char *job)
{
    sl_refusal_t refusal = {0};
    sl_ticket_t *ticket = decode(job, &refusal);
    assert_string_equal(refusal.message, "");
    return ticket;
}

static void what_is_absent_or_nil_has_its_default(void **state)
{
    (void)state;
    sl_ticket_t *ticket = accepted(JOB_WITH("'saw':{'kerf':null},'station':null,'camera':7"));
    const sl_piece_t *piece = ticket->job.pieces;
    assert_string_equal(piece->id, "1");
    assert_true(piece->value == 1200 && piece->quantity == SL_NO_LIMIT && !piece->rotate);
    assert_true(ticket->time_limit_ms == 200 && ticket->options.engine == SL_ENGINE_AUTO);
    assert_null(ticket->station);
    assert_int_equal(ticket->rules.given, 0);
    sl_ticket_destroy(&ticket);
}

static void every_field_of_a_piece_is_passed_on(void **state)
{
    (void)state;
    sl_ticket_t *ticket = accepted(JOB_OF(
        "{'id':7,'length':30.1,'width':5.0000001,'value':0,'quantity':3.0,'rotate':true,'allow':['a','b']}"));
    const sl_piece_t *piece = ticket->job.pieces;
    assert_string_equal(piece->id, "7");
    assert_int_equal(piece->size[SL_X], 30100000);
    assert_int_equal(piece->size[SL_Y], 5000000);
    assert_true(piece->value == 0 && piece->quantity == 3 && piece->rotate && piece->allow_count == 2);
    assert_string_equal(piece->allow[1], "b");
    sl_ticket_destroy(&ticket);
}

static void defects_are_ordered_and_kept_in_range(void **state)
{
    (void)state;
    sl_ticket_t *ticket =
        accepted(JOB_AROUND("{'x1':1e300,'y1':20,'x2':150,'y2':-5,'class':'wane','score':1}"));
    const sl_rect_t ordered = {{150 * SL_UNIT, -5 * SL_UNIT}, {2 * SL_MAX_SIDE, 20 * SL_UNIT}};
    assert_memory_equal(&ticket->job.defects->rect, &ordered, sizeof ordered);
    assert_string_equal(ticket->job.defects->class_name, "wane");
    sl_ticket_destroy(&ticket);
}

static void a_station_fills_in_only_what_the_job_leaves_out(void **state)
{
    (void)state;
    static const char *const settings[][2] = {
        {"kerf", "4"},        {"trim.top", "9"},          {"max_stages", "3"},
        {"first_cut", "rip"}, {"min_offcut.length", "8"}, {"cut_through_defects", "false"}};
    sl_saw_rules_t station = {0};
    sl_refusal_t refusal = {0};
    for (size_t i = 0; i < COUNT(settings); i++)
        assert_int_equal(sl_saw_rules_set(&station, settings[i][0], settings[i][1], &refusal), 0);

    sl_ticket_t *ticket = accepted(JOB_WITH("'saw':{'kerf':0,'trim':{'left':2},'first_cut':'any'}"));
    assert_int_equal(sl_ticket_fit(ticket, &station, &refusal), 0);
    const sl_saw_t *saw = &ticket->job.saw;
    assert_true(saw->kerf == 0 && saw->first_cut == SL_FIRST_ANY);
    assert_true(saw->trim_low[SL_X] == 2 * SL_UNIT && saw->trim_high[SL_Y] == 0);
    assert_true(saw->max_stages == 3 && saw->avoids_defects);
    assert_true(saw->keeps_offcuts && saw->min_offcut[SL_X] == 8 * SL_UNIT);
    sl_ticket_destroy(&ticket);
}

static void a_refusal_names_the_field(void **state)
{
    (void)state;
    static const struct {
        const char *job;
        sl_code_t code;
        const char *field;
    } cases[] = {
        {"{" BOARD "," CLEAR "," PIECES "}", SL_INVALID_JOB, "id"},
        {"{'id':''}", SL_INVALID_JOB, "id"},
        {"{'id':1.5}", SL_INVALID_JOB, "id"},
        {"{'id':'a\\u0000b'}", SL_INVALID_JOB, "id"},
        {"{" ID "," BOARD "," PIECES "}", SL_INVALID_JOB, "defects"},
        {"{" ID "," BOARD "," CLEAR "}", SL_INVALID_JOB, "pieces"},
        {"{" ID "," BOARD "," CLEAR ",'cutlist':'doors'}", SL_UNKNOWN_CUTLIST, "cutlist"},
        {JOB_ON("[200,100]"), SL_INVALID_JOB, "board"},
        {JOB_ON("{'length':200}"), SL_INVALID_JOB, "board.width"},
        {JOB_ON("{'length':200,'widht':100}"), SL_INVALID_JOB, "board.widht"},
        {JOB_ON("{'length':'200','width':100}"), SL_INVALID_JOB, "board.length"},
        {JOB_ON("{'length':1000001,'width':100}"), SL_TOO_LARGE, "board.length"},
        {JOB_ON("{'length':100000,'width':100000}"), SL_TOO_LARGE, "pieces"},
        {JOB_AROUND("{'x1':1,'y1':1,'x2':2}"), SL_INVALID_JOB, "defects[0].y2"},
        {JOB_AROUND("null"), SL_INVALID_JOB, "defects[0]"},
        {JOB_OF(""), SL_INVALID_JOB, "pieces"},
        {JOB_OF("{'length':9,'width':9},{'length':1e-9,'width':9}"), SL_INVALID_JOB, "pieces[1].length"},
        {JOB_OF("{'length':9,'width':9},{'length':9,'width':9,'id':'1'}"), SL_INVALID_JOB, "pieces[1].id"},
        {JOB_OF("{'length':9,'width':9,'value':-1}"), SL_INVALID_JOB, "pieces[0].value"},
        {JOB_OF("{'length':9,'width':9,'quantity':1.5}"), SL_INVALID_JOB, "pieces[0].quantity"},
        {JOB_OF("{'length':9,'width':9,'rotate':'true'}"), SL_INVALID_JOB, "pieces[0].rotate"},
        {JOB_OF("{'length':9,'width':9,'allow':[3]}"), SL_INVALID_JOB, "pieces[0].allow[0]"},
        {JOB_WITH("'saw':{'kref':3}"), SL_INVALID_JOB, "saw.kref"},
        {JOB_WITH("'saw':{'kerf':-1}"), SL_INVALID_JOB, "saw.kerf"},
        {JOB_WITH("'saw':{'trim':{'front':1}}"), SL_INVALID_JOB, "saw.trim.front"},
        {JOB_WITH("'saw':{'max_stages':0}"), SL_INVALID_JOB, "saw.max_stages"},
        {JOB_WITH("'saw':{'first_cut':'up'}"), SL_INVALID_JOB, "saw.first_cut"},
        {JOB_WITH("'saw':{'min_offcut':{'length':5}}"), SL_INVALID_JOB, "saw.min_offcut.width"},
        {JOB_WITH("'time_limit_ms':600001"), SL_TOO_LARGE, "time_limit_ms"},
        {JOB_WITH("'engine':'best'"), SL_INVALID_JOB, "engine"},
        {JOB_WITH("'meta':[]"), SL_INVALID_JOB, "meta"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        sl_refusal_t refusal = {0};
        assert_null(decode(cases[i].job, &refusal));
        assert_string_equal(refusal.field, cases[i].field);
        assert_int_equal(refusal.code, cases[i].code);
        assert_string_equal(refusal.id, strcmp(cases[i].field, "id") == 0 ? "" : "j");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_absent_or_nil_has_its_default),
        cmocka_unit_test(every_field_of_a_piece_is_passed_on),
        cmocka_unit_test(defects_are_ordered_and_kept_in_range),
        cmocka_unit_test(a_station_fills_in_only_what_the_job_leaves_out),
        cmocka_unit_test(a_refusal_names_the_field),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "clients/shared/print.h"

#include <unistd.h>

#include "clients/shared/text_tree.h"
#include "proto/codec/json.h"
#include "proto/codec/message.h"
#include "proto/job/plan_decoder.h"

#define MAX_KINDS_LISTED 12

static const char *const format_names[] = {
    [SL_FORMAT_AUTO] = "auto", [SL_FORMAT_JSON] = "json", [SL_FORMAT_TEXT] = "text", NULL};

const sl_option_t sl_format_options[] = {
    {{.name = "format", .read = sl_read_choice, .choices = format_names},
     .argument = "F",
     .help = "json, text, or auto: text at a terminal",
     .preset = "auto"},
    {.field = {0}},
};

/* Prints nothing, not even the words around it, and returns false if the member is absent. */
static bool print_member(const char *before, const sl_node_t *map, const char *key, const char *after)
{
    const sl_node_t member = sl_node_member(map, key);
    if (sl_node_is_absent(&member))
        return false;
    fputs(before, stdout);
    sl_text_tree_print_scalar(&member);
    fputs(after, stdout);
    return true;
}

static void print_count(const sl_node_t *plan, const char *key, const char *noun)
{
    const sl_node_t list = sl_node_member(plan, key);
    if (!sl_node_is_absent(&list))
        printf(", %zu %s%s", sl_node_count(&list), noun, sl_node_count(&list) == 1 ? "" : "s");
}

static bool have_same(const sl_node_t *a, const sl_node_t *b, const char *key)
{
    return msgpack_object_equal(sl_node_member(a, key).value, sl_node_member(b, key).value);
}

static bool is_variable(const sl_node_t *placement)
{
    const msgpack_object variable = sl_node_member(placement, "variable").value;
    return variable.type == MSGPACK_OBJECT_BOOLEAN && variable.via.boolean;
}

static bool are_alike(const sl_node_t *a, const sl_node_t *b)
{
    return have_same(a, b, "piece") && have_same(a, b, "cutlist") && have_same(a, b, "good_face") &&
           (!is_variable(a) || (have_same(a, b, "length") && have_same(a, b, "width")));
}

/* How many there are of each piece, in order of first appearance. */
static void print_piece_counts(const sl_node_t *plan)
{
    const sl_node_t placements = sl_node_member(plan, "placements");
    sl_node_t firsts[MAX_KINDS_LISTED];
    size_t counts[MAX_KINDS_LISTED + 1] = {0}, kinds = 0;
    for (size_t i = 0; i < sl_node_count(&placements); i++) {
        const sl_node_t placement = sl_node_child(&placements, i);
        size_t kind = 0;
        while (kind < kinds && !are_alike(&firsts[kind], &placement))
            kind++;
        if (kind == kinds && kinds < MAX_KINDS_LISTED)
            firsts[kinds++] = placement;
        counts[kind]++;
    }
    bool mixes_orders = false;
    for (size_t kind = 1; kind < kinds; kind++)
        mixes_orders |= !have_same(&firsts[0], &firsts[kind], "cutlist");
    for (size_t kind = 0; kind < kinds; kind++) {
        const sl_node_t *first = &firsts[kind], piece = sl_node_member(first, "piece");
        printf("%s%zu x \"", kind == 0 ? "\n    " : ", ", counts[kind]);
        sl_text_tree_print_scalar(&piece);
        putchar('"');
        if (mixes_orders)
            print_member(" for ", first, "cutlist", "");
        if (is_variable(first)) {
            print_member(" cut ", first, "length", "");
            print_member(" x ", first, "width", "");
            print_member(" ", plan, "unit", "");
        }
        print_member(" (good face ", first, "good_face", ")");
        print_member(" on stack \"", first, "stack", "\"");
    }
    if (counts[MAX_KINDS_LISTED] > 0)
        printf(" and %zu more", counts[MAX_KINDS_LISTED]);
}

/* Members are shown as they were sent, whatever their type, and left out if they are missing. */
static void print_plan(const sl_node_t *plan)
{
    const sl_node_t board = sl_node_member(plan, "board");
    print_member("", plan, "station", " ");
    print_member("#", plan, "seq", "  ");
    print_member("", plan, "id", ":");
    print_member(" ", &board, "length", "");
    print_member(" x ", &board, "width", "");
    print_member(" x ", &board, "thickness", "");
    print_member(" ", plan, "unit", "");
    print_member(", ", &board, "material", "");
    print_count(plan, "defects", "defect");
    print_member("\n    ", plan, "status", "");
    print_member(" in ", plan, "elapsed_ms", " ms");
    print_member(", value ", plan, "value", "");
    print_member(" of at most ", plan, "bound", "");
    printf(", yield %.1f%%", 100 * sl_plan_summarize(plan).yield);
    print_count(plan, "placements", "piece");
    print_count(plan, "cuts", "cut");
    print_count(plan, "offcuts", "offcut");
    print_piece_counts(plan);
    if (print_member("\n    the arbor's first pocket is at y = ", plan, "arbor_at", ""))
        print_member(" ", plan, "unit", "");
    print_member("\n    ", plan, "note", "");
    const sl_node_t warnings = sl_node_member(plan, "warnings");
    for (size_t i = 0; i < sl_node_count(&warnings); i++) {
        const sl_node_t warning = sl_node_child(&warnings, i);
        fputs("\n    warning: ", stdout);
        sl_text_tree_print_scalar(&warning);
    }
}

static void print_answer(const sl_node_t *answer)
{
    const sl_node_t error = sl_node_member(answer, "error");
    const sl_node_t duplicate = sl_node_member(answer, "duplicate");
    if (duplicate.value.type == MSGPACK_OBJECT_BOOLEAN) {
        print_member("", answer, "id", duplicate.value.via.boolean ? ": was already accepted" : ": accepted");
        print_member("\n    warning: ", answer, "warning", "");
    } else if (sl_node_is_absent(&error)) {
        print_plan(answer);
    } else {
        print_member("", answer, "id", ": ");
        print_member("refused (", &error, "code", "):");
        print_member(" ", &error, "field", "");
        print_member(" ", &error, "message", "");
    }
    putchar('\n');
}

static int print_json(sl_bytes_t message)
{
    sl_writer_t json = {0};
    const int error = sl_msgpack_to_json(message, &json);
    if (!error) {
        fwrite(json.buffer.data, 1, json.buffer.size, stdout);
        putchar('\n');
    }
    sl_writer_reset(&json);
    return error;
}

static int print_text(sl_bytes_t message, void (*describe)(const sl_node_t *))
{
    sl_refusal_t refusal = {0};
    sl_node_t root;
    if (sl_message_open(message, &refusal, &root) < 0)
        return -EBADMSG;
    describe(&root);
    sl_message_close(&root);
    return 0;
}

bool sl_format_is_text(sl_format_t format)
{
    return format == SL_FORMAT_AUTO ? isatty(STDOUT_FILENO) : format == SL_FORMAT_TEXT;
}

int sl_print_flush(int error)
{
    const int result = fflush(stdout) != 0 || ferror(stdout) ? -errno : error;
    if (result < 0)
        sl_say("sawline: cannot write the answer: %s", strerror(-result));
    return result;
}

static int print(sl_bytes_t message, sl_format_t format, void (*describe)(const sl_node_t *))
{
    return sl_print_flush(sl_format_is_text(format) ? print_text(message, describe) : print_json(message));
}

int sl_print_answer(sl_bytes_t answer, sl_format_t format)
{
    return print(answer, format, print_answer);
}

int sl_print_reply(sl_bytes_t reply, sl_format_t format)
{
    return print(reply, format, sl_text_tree_print);
}

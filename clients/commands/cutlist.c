/* sawline cutlist: shows how a file was understood. */
#include <inttypes.h>

#include "clients/commands/commands.h"
#include "clients/shared/local_order.h"
#include "clients/shared/print.h"

typedef struct {
    const char *file;
    sl_format_t format;
} settings_t;

static const sl_command_t command = {
    .name = "sawline cutlist",
    .summary = "Shows how a CSV cut list is understood: its columns, unit and pieces, and the rows that are "
               "skipped.\n"
               "Exit status: 0, 1 if the list is refused, 2 for a wrong call.",
    .example = "sawline cutlist kitchen.csv",
    .operand = {SL_FIELD("FILE", sl_read_text, settings_t, file), .required = true, SL_PATH_RANGE},
    .groups = {{sl_format_options, offsetof(settings_t, format)}},
};

static void print_text(const char *before, const char *text, const char *after)
{
    fputs(before, stdout);
    sl_print_escaped(stdout, text, strlen(text));
    fputs(after, stdout);
}

static void print_piece(const sl_piece_t *piece)
{
    char quantity[24] = "any";
    if (piece->quantity != SL_NO_LIMIT)
        snprintf(quantity, sizeof quantity, "%" PRId64, piece->quantity);
    printf("%10.13g %10.13g %9s %11.10g  %-6s", (double)piece->size[SL_X] / SL_UNIT,
           (double)piece->size[SL_Y] / SL_UNIT, quantity, piece->value, piece->rotate ? "yes" : "no");
    print_text("  ", piece->id, "");
    for (size_t i = 0; i < piece->allow_count; i++)
        print_text(i == 0 ? "  (allows " : ", ", piece->allow[i], i + 1 == piece->allow_count ? ")" : "");
    putchar('\n');
}

static int print_for_people(const sl_cutlist_t *list)
{
    printf("%s, separated by %s, header in row %d, unit %s\n\nColumns\n", list->encoding,
           list->separator == '\t' ? "tabs" : (char[]){'"', list->separator, '"', '\0'}, list->header_row,
           list->unit ? list->unit : "not named");
    for (size_t i = 0; i < list->column_count; i++) {
        printf("  %-12s", list->columns[i].role ? list->columns[i].role : "(not used)");
        print_text("\"", list->columns[i].heading, "\"\n");
    }
    printf("\n%10s %10s %9s %11s  %-6s  %s\n", "length", "width", "quantity", "value", "rotate", "id");
    for (size_t i = 0; i < list->piece_count; i++)
        print_piece(&list->pieces[i]);
    const char *title = "\nSkipped\n";
    for (size_t i = 0; i < list->remarks.count; i++) {
        char text[SL_MAX_REMARK];
        if (!list->remarks.items[i].skips_row)
            continue;
        sl_remark_describe(&list->remarks.items[i], text);
        fputs(title, stdout);
        print_text("  ", text, "\n");
        title = "";
    }
    return sl_print_flush(0);
}

static int print_for_programs(const sl_cutlist_t *list)
{
    sl_writer_t report = {0};
    sl_write_cutlist(&report, list);
    const int error =
        report.failed ? sl_print_flush(-ENOMEM) : sl_print_reply(sl_writer_bytes(&report), SL_FORMAT_JSON);
    sl_writer_reset(&report);
    return error;
}

int sl_cutlist_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {0};
    const int result = sl_command_start(&command, argc, argv, &settings, zone);
    if (result != 0)
        return sl_exit_early(result);
    sl_local_order_t order = {0};
    if (sl_local_order_open(&order, settings.file, command.name) < 0)
        return EXIT_FAILURE;
    const int error =
        sl_format_is_text(settings.format) ? print_for_people(order.list) : print_for_programs(order.list);
    sl_local_order_close(&order);
    return error ? SL_EXIT_USAGE : EXIT_SUCCESS;
}

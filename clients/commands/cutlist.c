/* sawline cutlist: shows how a file was understood. */
#include "clients/commands/commands.h"
#include "clients/shared/cutlist_input.h"
#include "clients/shared/print.h"

typedef struct {
    const char *file;
    sl_cutlist_settings_t reading;
    sl_format_t format;
} settings_t;

static const sl_command_t command = {
    .name = "sawline cutlist",
    .summary = "Shows how a cut list is understood: its columns, its pieces by material and thickness,\n"
               "and the rows that are skipped. The list is a CSV file or an .xlsx workbook.\n"
               "Each setting may also be a line such as \"unit = in\" in NAME.ini beside it.\n"
               "Exit status: 0, 1 if the list is refused, 2 for a wrong call.",
    .example = "sawline cutlist kitchen.csv",
    .operand = {SL_FIELD("FILE", sl_read_text, settings_t, file), .required = true, SL_PATH_RANGE},
    .groups = {{sl_cutlist_options, offsetof(settings_t, reading)},
               {sl_format_options, offsetof(settings_t, format)}},
};

static void print_text(const char *before, const char *text, const char *after)
{
    fputs(before, stdout);
    sl_print_escaped(stdout, text, strlen(text));
    fputs(after, stdout);
}

static void print_classes(const char *opening, const char *const *classes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        print_text(i == 0 ? opening : ", ", classes[i], i + 1 == count ? ")" : "");
}

static void print_piece(const sl_piece_t *piece, int64_t ordered)
{
    char quantity[24] = "any";
    if (piece->quantity != SL_NO_LIMIT)
        snprintf(quantity, sizeof quantity, "%.16g", sl_amount_as_number(piece, ordered));
    printf("%10.13g %10.13g %9s %11.10g  %-6s", (double)piece->size[SL_X] / SL_UNIT,
           (double)piece->size[SL_Y] / SL_UNIT, quantity, piece->value, piece->rotate ? "yes" : "no");
    print_text("  ", piece->id, "");
    if (sl_amount_is_total(piece)) {
        const sl_axis_t axis = sl_amount_side(piece);
        const char *side = axis == SL_X ? "length" : "width";
        printf("  (%s up to %.13g, ordered by total %s)", side, (double)piece->max_size[axis] / SL_UNIT,
               side);
    }
    print_classes("  (allows ", piece->allow, piece->allow_count);
    print_classes("  (allows on one face ", piece->allow_one_face, piece->allow_one_face_count);
    if (piece->stack)
        print_text("  (stack ", piece->stack, ")");
    putchar('\n');
}

static void print_columns(const sl_cutlist_t *list)
{
    if (list->sheet)
        print_text("Sheet \"", list->sheet, "\"");
    else
        printf("%s, separated by %s", list->encoding,
               list->separator == '\t' ? "tabs" : (char[]){'"', list->separator, '"', '\0'});
    if (list->header_row > 0)
        printf(", header in row %d", list->header_row);
    printf(", unit %s\n\nColumns\n", list->rows.unit ? list->rows.unit : "not named");
    for (size_t i = 0; i < list->column_count; i++) {
        const sl_column_use_t *column = &list->columns[i];
        char letters[SL_MAX_LETTERS];
        printf("  %-3s%-16s", sl_column_letters((int)i, letters),
               column->role                              ? column->role
               : column->is_ignored || !*column->heading ? "(not used)"
                                                         : "(for labels)");
        print_text("\"", column->heading, "\"\n");
    }
}

static void print_group(const sl_cutlist_t *list, size_t first)
{
    const sl_stock_t *stock = &list->rows.items[first].stock;
    print_text("\n", stock->material ? stock->material : "Any material", ", ");
    if (stock->thickness)
        printf("%.13g thick", (double)stock->thickness / SL_UNIT);
    else
        printf("any thickness");
    printf("\n%10s %10s %9s %11s  %-6s  %s\n", "length", "width", "quantity", "value", "rotate", "id");
    for (size_t i = first; i < list->rows.count; i = sl_cutlist_next_of_stock(list, stock, i + 1))
        print_piece(&list->rows.items[i].piece, list->rows.items[i].ordered);
}

static int print_for_people(const sl_cutlist_t *list)
{
    print_columns(list);
    for (size_t i = 0; i < list->rows.count; i++)
        if (sl_cutlist_starts_group(list, i))
            print_group(list, i);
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

static int print_for_programs(const sl_writer_t *report)
{
    return report->failed ? sl_print_flush(-ENOMEM) : sl_print_reply(sl_writer_bytes(report), SL_FORMAT_JSON);
}

int sl_cutlist_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {0};
    const int result = sl_command_start(&command, argc, argv, &settings, zone);
    if (result != 0)
        return sl_exit_early(result);
    sl_cutlist_t *list = NULL;
    sl_writer_t report = {0};
    int status = EXIT_FAILURE;
    if (sl_cutlist_input_read(settings.file, &settings.reading, command.name, &list, &report) == 0) {
        const int error =
            sl_format_is_text(settings.format) ? print_for_people(list) : print_for_programs(&report);
        status = error ? SL_EXIT_USAGE : EXIT_SUCCESS;
    }
    sl_cutlist_destroy(&list);
    sl_writer_reset(&report);
    return status;
}

#include "clients/report/text.h"

#include <math.h>
#include <string.h>

#include "clients/shared/length_text.h"

enum { MAX_NAME = 320, MAX_CELL = 32, GAP = 2 };

typedef struct {
    const char *over, *heading; /* the two lines at its top */
    const char *group, *key;
} column_t;

static const column_t columns[] = {
    {"Boards", "planned", "boards", "planned"},
    {"", "cut", "boards", "cut"},
    {"", "rejected", "boards", "rejected"},
    {"", "shared", "boards", "shared"},
    {"Pieces", "made", "pieces", "made"},
    {"", "rejected", "pieces", "rejected"},
    {"", "remade", "pieces", "remade"},
    {"Area", "yield", "area", "pieces"},
    {"", "offcuts", "area", "offcuts"},
    {"", "kerf", "area", "kerf"},
    {"", "trim", "area", "trim"},
    {"", "defects", "area", "defects"},
    {"", "waste", "area", "waste"},
    {"", "boards", "traded area", "boards"},
    {"", "pieces", "traded area", "pieces"},
    {"", "boards", "volume", "boards"},
    {"", "pieces", "volume", "pieces"},
};

enum { COLUMNS = sizeof columns / sizeof *columns };

static bool is_area(const column_t *column)
{
    return strcmp(column->group, "area") == 0;
}

/* SL_TRADE_MEASURES for a column that is not in the trade's units. */
static sl_trade_measure_t measure_of(const column_t *column)
{
    return strcmp(column->group, "traded area") == 0 ? SL_TRADE_AREA
           : strcmp(column->group, "volume") == 0    ? SL_TRADE_VOLUME
                                                     : SL_TRADE_MEASURES;
}

static bool has_cell(const sl_report_reply_t *reply, const sl_node_t *row, const column_t *column)
{
    const sl_trade_measure_t measure = measure_of(column);
    return measure < SL_TRADE_MEASURES ? sl_report_has_measure(reply, measure)
                                       : !isnan(sl_report_figure(row, column->group, column->key));
}

static int write_measure(const sl_report_reply_t *reply, const sl_node_t *row, const char *area,
                         sl_trade_measure_t measure, char out[MAX_CELL])
{
    const double figure = sl_report_measure(reply, row, area, measure);
    return isnan(figure) ? snprintf(out, MAX_CELL, "-")
                         : snprintf(out, MAX_CELL, "%.*f", reply->trade->of[measure].decimals, figure);
}

/* Returns the length of the text. An area is shown as its share of the boards. */
static int write_cell(const sl_report_reply_t *reply, const sl_node_t *row, const column_t *column,
                      char out[MAX_CELL])
{
    if (measure_of(column) < SL_TRADE_MEASURES)
        return write_measure(reply, row, column->key, measure_of(column), out);
    const double figure = sl_report_figure(row, column->group, column->key);
    const double boards = sl_report_figure(row, "area", "boards");
    if (!is_area(column))
        return snprintf(out, MAX_CELL, "%.15g", figure);
    return boards > 0 ? snprintf(out, MAX_CELL, "%.1f%%", 100 * figure / boards)
                      : snprintf(out, MAX_CELL, "-");
}

static void print_text(const sl_node_t *map, const char *key)
{
    const msgpack_object_str text = sl_report_text(map, key);
    sl_print_escaped(stdout, text.ptr, text.size);
}

static void print_outcomes(const sl_node_t *total, const char *title, const char *group, const char *done)
{
    printf("%-8s%.0f planned: %.0f %s, %.0f rejected, %.0f not acknowledged", title,
           sl_report_figure(total, group, "planned"), sl_report_figure(total, group, done), done,
           sl_report_figure(total, group, "rejected"), sl_report_figure(total, group, "unacknowledged"));
}

static const char *write_total_area(const sl_report_reply_t *reply, const char *key,
                                    char out[SL_MAX_AREA_TEXT])
{
    if (!reply->trade)
        return sl_report_area_text(reply, sl_report_figure(&reply->total, "area", key), out);
    write_measure(reply, &reply->total, key, SL_TRADE_AREA, out);
    return out;
}

static void print_areas(const sl_report_reply_t *reply)
{
    char area[SL_MAX_AREA_TEXT], share[MAX_CELL];
    const double boards = sl_report_figure(&reply->total, "area", "boards");
    const int width = (int)strlen(write_total_area(reply, "boards", area));
    printf("%-8s%s", "Area", area);
    if (reply->trade)
        printf(" %s", reply->trade->of[SL_TRADE_AREA].name);
    puts(" in the boards that were not rejected");
    for (const column_t *column = columns; boards > 0 && column < columns + COLUMNS; column++) {
        if (!is_area(column))
            continue;
        write_total_area(reply, column->key, area);
        write_cell(reply, &reply->total, column, share);
        printf("%8s%*s %6s %s\n", "", width, area, share, column->key);
    }
}

void sl_report_print_total(const sl_report_reply_t *reply)
{
    fputs("From ", stdout);
    print_text(&reply->root, "from");
    fputs(" to ", stdout);
    print_text(&reply->root, "to");
    puts("\n");
    if (sl_node_count(&reply->rows) == 0) {
        puts("No board was planned in that time.");
        return;
    }
    print_outcomes(&reply->total, "Boards", "boards", "cut");
    putchar('\n');
    print_outcomes(&reply->total, "Pieces", "pieces", "made");
    if (sl_report_figure(&reply->total, "pieces", "spoilt") > 0)
        printf("; %.0f of the rejected were spoilt", sl_report_figure(&reply->total, "pieces", "spoilt"));
    printf("; %.0f remade\n", sl_report_figure(&reply->total, "pieces", "remade"));
    print_areas(reply);
}

/* Returns the columns of a terminal that it fills. */
static int write_name(const sl_report_reply_t *reply, const sl_node_t *row, char out[MAX_NAME])
{
    msgpack_object_str name = sl_report_text(row, "name");
    if (name.size == 0)
        name = sl_text_object("(none)").via.str;
    const double thickness = sl_report_figure(row, NULL, "thickness");
    if (isnan(thickness))
        snprintf(out, MAX_NAME, "%.*s", (int)name.size, name.ptr);
    else
        snprintf(out, MAX_NAME, "%.*s, %s", (int)name.size, name.ptr,
                 sl_length_text(llrint(thickness * SL_UNIT), reply->trade ? reply->trade->unit : NULL).text);
    return sl_text_columns(out, strlen(out));
}

typedef struct {
    int name;
    int of[COLUMNS]; /* 0 for a column that the rows do not have */
} widths_t;

static widths_t find_widths(const sl_report_reply_t *reply, int least_name)
{
    const sl_node_t *rows = &reply->rows;
    widths_t widths = {.name = least_name};
    char text[MAX_NAME];
    for (size_t i = 0; i < sl_node_count(rows); i++) {
        const sl_node_t row = sl_node_element(rows, i);
        const int name = write_name(reply, &row, text);
        widths.name = SL_MAX(widths.name, name);
        for (size_t c = 0; c < COLUMNS; c++) {
            if (!has_cell(reply, &row, &columns[c]))
                continue;
            const int cell = write_cell(reply, &row, &columns[c], text),
                      heading = (int)strlen(columns[c].heading);
            widths.of[c] = SL_MAX(widths.of[c], GAP + SL_MAX(cell, heading));
        }
    }
    return widths;
}

static void print_headings(const sl_report_reply_t *reply, const widths_t *widths)
{
    int place = widths->name, printed = 0;
    for (size_t c = 0; c < COLUMNS; place += widths->of[c++]) {
        const sl_trade_measure_t measure = measure_of(&columns[c]);
        const bool is_measured = measure < SL_TRADE_MEASURES && sl_report_has_measure(reply, measure);
        const char *over = is_measured ? reply->trade->of[measure].heading : columns[c].over;
        if (*over)
            printed +=
                printf("%*s%s", place + widths->of[c] - (int)strlen(columns[c].heading) - printed, "", over);
    }
    putchar('\n');
    print_text(&reply->root, "by");
    printf("%*s", widths->name - (int)sl_report_text(&reply->root, "by").size, "");
    for (size_t c = 0; c < COLUMNS; c++)
        if (widths->of[c] > 0)
            printf("%*s", widths->of[c], columns[c].heading);
    putchar('\n');
}

/* The reply's total has no thickness, so the rows are summed. */
static void print_volume(const sl_report_reply_t *reply)
{
    double boards = 0, pieces = 0, left_out = 0;
    for (size_t i = 0; i < sl_node_count(&reply->rows); i++) {
        const sl_node_t row = sl_node_element(&reply->rows, i);
        if (isnan(sl_report_figure(&row, NULL, "thickness"))) {
            left_out += sl_report_measure(reply, &row, "boards", SL_TRADE_AREA);
        } else {
            boards += sl_report_measure(reply, &row, "boards", SL_TRADE_VOLUME);
            pieces += sl_report_measure(reply, &row, "pieces", SL_TRADE_VOLUME);
        }
    }
    const sl_trade_unit_t *area = &reply->trade->of[SL_TRADE_AREA],
                          *volume = &reply->trade->of[SL_TRADE_VOLUME];
    if (boards == 0 && left_out > 0) {
        printf("\n%-8snot known, since no board had a thickness\n", "Volume");
        return;
    }
    printf("\n%-8s%.*f %s in the boards, and %.*f in the pieces\n", "Volume", volume->decimals, boards,
           volume->name, volume->decimals, pieces);
    if (left_out > 0)
        printf("%8swithout %.*f %s of boards that had no thickness\n", "", area->decimals, left_out,
               area->name);
}

void sl_report_print_rows(const sl_report_reply_t *reply)
{
    if (sl_node_count(&reply->rows) == 0)
        return;
    const widths_t widths = find_widths(reply, (int)strlen("2026-12-24 06:00"));
    putchar('\n');
    print_headings(reply, &widths);
    for (size_t i = 0; i < sl_node_count(&reply->rows); i++) {
        const sl_node_t row = sl_node_element(&reply->rows, i);
        char text[MAX_NAME];
        const int name = write_name(reply, &row, text);
        sl_print_escaped(stdout, text, strlen(text));
        printf("%*s", widths.name - name, "");
        for (size_t c = 0; c < COLUMNS; c++)
            if (widths.of[c] > 0 && write_cell(reply, &row, &columns[c], text) > 0)
                printf("%*s", widths.of[c], text);
        putchar('\n');
    }
    if (sl_report_has_measure(reply, SL_TRADE_VOLUME))
        print_volume(reply);
}

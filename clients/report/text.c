#include "clients/report/text.h"

#include <math.h>
#include <string.h>

#include "core/base/geometry.h"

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
};

enum { COLUMNS = sizeof columns / sizeof *columns };

static bool is_area(const column_t *column)
{
    return strcmp(column->group, "area") == 0;
}

/* Returns the length of the text. An area is shown as its share of the boards. */
static int write_cell(const sl_node_t *row, const column_t *column, char out[MAX_CELL])
{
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

static void print_areas(const sl_report_reply_t *reply)
{
    char area[SL_MAX_AREA_TEXT], share[MAX_CELL];
    const double boards = sl_report_figure(&reply->total, "area", "boards");
    const int width = (int)strlen(sl_report_area_text(reply, boards, area));
    printf("%-8s%s in the boards that were not rejected\n", "Area", area);
    for (const column_t *column = columns; boards > 0 && column < columns + COLUMNS; column++) {
        if (!is_area(column))
            continue;
        sl_report_area_text(reply, sl_report_figure(&reply->total, "area", column->key), area);
        write_cell(&reply->total, column, share);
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
static int write_name(const sl_node_t *row, char out[MAX_NAME])
{
    msgpack_object_str name = sl_report_text(row, "name");
    if (name.size == 0)
        name = sl_text_object("(none)").via.str;
    const double thickness = sl_report_figure(row, NULL, "thickness");
    if (isnan(thickness))
        snprintf(out, MAX_NAME, "%.*s", (int)name.size, name.ptr);
    else
        snprintf(out, MAX_NAME, "%.*s, %.13g", (int)name.size, name.ptr, thickness);
    return sl_text_columns(out, strlen(out));
}

typedef struct {
    int name;
    int of[COLUMNS]; /* 0 for a column that the rows do not have */
} widths_t;

static widths_t measure(const sl_node_t *rows, int least_name)
{
    widths_t widths = {.name = least_name};
    char text[MAX_NAME];
    for (size_t i = 0; i < sl_node_count(rows); i++) {
        const sl_node_t row = sl_node_element(rows, i);
        const int name = write_name(&row, text);
        widths.name = SL_MAX(widths.name, name);
        for (size_t c = 0; c < COLUMNS; c++) {
            const int cell = write_cell(&row, &columns[c], text), heading = (int)strlen(columns[c].heading);
            if (!isnan(sl_report_figure(&row, columns[c].group, columns[c].key)))
                widths.of[c] = SL_MAX(widths.of[c], GAP + SL_MAX(cell, heading));
        }
    }
    return widths;
}

static void print_headings(const sl_report_reply_t *reply, const widths_t *widths)
{
    int place = widths->name, printed = 0;
    for (size_t c = 0; c < COLUMNS; place += widths->of[c++])
        if (*columns[c].over)
            printed += printf("%*s%s", place + widths->of[c] - (int)strlen(columns[c].heading) - printed, "",
                              columns[c].over);
    putchar('\n');
    print_text(&reply->root, "by");
    printf("%*s", widths->name - (int)sl_report_text(&reply->root, "by").size, "");
    for (size_t c = 0; c < COLUMNS; c++)
        if (widths->of[c] > 0)
            printf("%*s", widths->of[c], columns[c].heading);
    putchar('\n');
}

void sl_report_print_rows(const sl_report_reply_t *reply)
{
    if (sl_node_count(&reply->rows) == 0)
        return;
    const widths_t widths = measure(&reply->rows, (int)strlen("2026-12-24 06:00"));
    putchar('\n');
    print_headings(reply, &widths);
    for (size_t i = 0; i < sl_node_count(&reply->rows); i++) {
        const sl_node_t row = sl_node_element(&reply->rows, i);
        char text[MAX_NAME];
        const int name = write_name(&row, text);
        sl_print_escaped(stdout, text, strlen(text));
        printf("%*s", widths.name - name, "");
        for (size_t c = 0; c < COLUMNS; c++)
            if (widths.of[c] > 0 && write_cell(&row, &columns[c], text) > 0)
                printf("%*s", widths.of[c], text);
        putchar('\n');
    }
}

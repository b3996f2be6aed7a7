/* One sheet of a workbook, with each cell as the text that a spreadsheet would show in full. */
#include <ctype.h>
#include <math.h>
#include <time.h>

#include "core/base/array.h"
#include "proto/cutlist/role.h"
#include "proto/cutlist/sheet/runs.h"
#include "proto/cutlist/sheet/workbook.h"

enum { LAST_ROW = 1 << 20, LAST_COLUMN = 1 << 14, LAST_DAY = 2958465 };

typedef struct {
    int row, column; /* from 1 and from 0, as in a sheet */
} place_t;

typedef enum { NUMBER, SHARED, TRUTH, TEXT } type_t;

typedef struct {
    sl_workbook_t *book;
    sl_sheet_t *sheet;
    bool in_data;

    /* The row and the cell in progress. */
    sl_row_t row;
    const char *cells[SL_MAX_COLUMNS];
    uint8_t marks[SL_MAX_COLUMNS];
    int column;
    type_t type;
    sl_number_format_t format;
    bool is_formula;
    sl_runs_t runs;
} reader_t;

static long number_in(const char *text, long most)
{
    const unsigned long number = isdigit((unsigned char)*text) ? strtoul(text, NULL, 10) : 0;
    return (long)SL_MIN(number, (unsigned long)most);
}

/* Such as B7. What it lacks is 0 for the row and -1 for the column. */
static place_t place_of(const char *text)
{
    int column = -1;
    for (; isupper((unsigned char)*text); text++)
        column = SL_MIN((column + 1) * 26 + *text - 'A', LAST_COLUMN);
    return (place_t){(int)number_in(text, LAST_ROW), column};
}

static bool spend(reader_t *self, size_t cells)
{
    self->book->cells += cells;
    if (self->book->cells > SL_MAX_WORKBOOK_CELLS && !self->book->package.error)
        self->book->package.error =
            SL_REFUSE(self->book->package.refusal, SL_TOO_LARGE, "",
                      "is a workbook of over %d cells; save the list alone, or set sheet to its name",
                      SL_MAX_WORKBOOK_CELLS);
    return !self->book->package.error;
}

/* Gives the row the first count of the cells in progress. */
static bool keep_cells(reader_t *self, sl_row_t *row, size_t count)
{
    const size_t bytes = count * sizeof *row->cells;
    char *room = spend(self, count) ? msgpack_zone_malloc(self->sheet->zone, bytes + count) : NULL;
    sl_package_require(&self->book->package, room);
    if (!room)
        return false;
    row->cells = memcpy(room, self->cells, bytes);
    row->marks = memcpy(room + bytes, self->marks, count);
    row->count = count;
    return true;
}

static void put_cell(reader_t *self, int column, const char *text, int marks)
{
    for (; self->row.count <= (size_t)column; self->row.count++) {
        self->cells[self->row.count] = "";
        self->marks[self->row.count] = 0;
    }
    self->cells[column] = text;
    self->marks[column] = (uint8_t)marks;
}

/* A size typed as 3/4 may have become a date, which must not pass for a number. */
static void spell_date(const reader_t *self, double day, char text[32])
{
    const time_t seconds = ((time_t)day - (self->book->counts_from_1904 ? 24107 : 25569)) * 86400;
    struct tm date;
    strftime(text, 32, "%Y-%m-%d", gmtime_r(&seconds, &date));
}

/* Returns its marks. Fifteen digits are all that a spreadsheet shows, and drop the noise of binary fractions.
 */
static int spell_number(const reader_t *self, const char **text, char room[32])
{
    char *end;
    const double number = strtod(*text, &end);
    if (end == *text || *end || !isfinite(number))
        return 0;
    *text = room;
    const sl_number_format_t *format = &self->format;
    if (format->is_date && number >= 1 && number <= LAST_DAY) {
        spell_date(self, number, room);
        return 0;
    }
    if (format->is_percent)
        snprintf(room, 32, "%.15g%%", 100 * number);
    else if (format->unit)
        snprintf(room, 32, "%.15g %s", number, format->unit);
    else
        snprintf(room, 32, "%0*.15g", number == floor(number) ? format->digits : 0, number);
    return SL_CELL_NUMBER;
}

static const char *shared_string(reader_t *self, const char *index)
{
    const size_t count = self->book->strings.count, at = (size_t)number_in(index, (long)count);
    if (at < count && isdigit((unsigned char)*index))
        return self->book->strings.items[at];
    sl_package_damaged(&self->book->package);
    return "";
}

static void close_cell(reader_t *self)
{
    char room[32];
    self->type = self->runs.is_inline ? TEXT : self->type;
    const char *text = sl_runs_take(&self->runs);
    int marks = 0;
    const bool is_void = !*text || (self->book->is_uncalculated && strcmp(text, "0") == 0);
    if (self->is_formula && is_void && self->type != TEXT) {
        text = "=";
        marks = SL_CELL_FORMULA;
    } else if (*text && self->type == NUMBER) {
        marks = spell_number(self, &text, room);
    } else if (*text && self->type != TEXT) {
        text = self->type == SHARED ? shared_string(self, text) : *text == '0' ? "FALSE" : "TRUE";
    }
    if (!*text || self->column < 0 || self->column >= SL_MAX_COLUMNS || !spend(self, strlen(text) / 64))
        return;
    text = sl_zone_text(self->sheet->zone, text, strlen(text));
    if (sl_package_require(&self->book->package, text))
        put_cell(self, self->column, text, marks);
}

static void open_cell(reader_t *self, const char **attributes)
{
    const int column = place_of(sl_xml_attribute(attributes, "r")).column;
    const char *type = sl_xml_attribute(attributes, "t");
    const size_t style = (size_t)number_in(sl_xml_attribute(attributes, "s"), (long)self->book->styles.count);
    self->column = column >= 0 ? column : SL_MIN(self->column + 1, LAST_COLUMN);
    self->type = !*type || strcmp(type, "n") == 0 ? NUMBER
                 : strcmp(type, "s") == 0         ? SHARED
                 : strcmp(type, "b") == 0         ? TRUTH
                                                  : TEXT;
    self->format =
        style < self->book->styles.count ? self->book->styles.items[style] : (sl_number_format_t){0};
    self->is_formula = false;
    sl_runs_take(&self->runs);
}

static void open_row(reader_t *self, const char **attributes)
{
    const int number = place_of(sl_xml_attribute(attributes, "r")).row;
    self->row = (sl_row_t){.number = SL_MAX(number, self->row.number + 1),
                           .is_hidden = sl_xml_is_set(attributes, "hidden")};
    self->column = -1;
}

static void close_row(reader_t *self)
{
    if (self->row.count > 0 && keep_cells(self, &self->row, self->row.count))
        sl_package_require(&self->book->package, SL_APPEND(self->sheet, self->row));
    self->row.count = 0;
}

static int compare_rows(const void *number, const void *row)
{
    return *(const int *)number - ((const sl_row_t *)row)->number;
}

/* A material may be written once for several rows, in a merged cell, of which only the top holds the text. */
static void fill_down(reader_t *self, const char *range)
{
    const place_t top = place_of(range), bottom = place_of(strchr(range, ':') ? strchr(range, ':') + 1 : "");
    sl_sheet_t *sheet = self->sheet;
    sl_row_t *first =
        sheet->count > 0 ? bsearch(&top.row, sheet->items, sheet->count, sizeof *first, compare_rows) : NULL;
    if (!first || !*sl_row_cell(first, top.column))
        return;
    for (sl_row_t *row = first + 1; row < sheet->items + sheet->count && row->number <= bottom.row; row++) {
        self->row.count = 0;
        for (int column = 0; column < (int)row->count; column++)
            put_cell(self, column, row->cells[column], row->marks[column]);
        put_cell(self, top.column, first->cells[top.column], first->marks[top.column] | SL_CELL_MERGED);
        if (!keep_cells(self, row, self->row.count))
            return;
    }
}

static void on_open(void *context, const char *name, const char **attributes)
{
    reader_t *self = context;
    sl_runs_note(&self->runs, name, true);
    if (strcmp(name, "sheetData") == 0)
        self->in_data = true;
    else if (!self->in_data && strcmp(name, "mergeCell") == 0)
        fill_down(self, sl_xml_attribute(attributes, "ref"));
    else if (self->in_data && strcmp(name, "c") == 0)
        open_cell(self, attributes);
    else if (self->in_data && strcmp(name, "row") == 0)
        open_row(self, attributes);
    self->is_formula |= strcmp(name, "f") == 0;
}

static void on_close(void *context, const char *name)
{
    reader_t *self = context;
    sl_runs_note(&self->runs, name, false);
    if (strcmp(name, "sheetData") == 0)
        self->in_data = false;
    else if (self->in_data && strcmp(name, "c") == 0)
        close_cell(self);
    else if (self->in_data && strcmp(name, "row") == 0)
        close_row(self);
}

static void on_text(void *context, const char *text, size_t size)
{
    sl_runs_add(&((reader_t *)context)->runs, text, size);
}

int sl_workbook_read_sheet(sl_workbook_t *self, const sl_tab_t *tab, sl_sheet_t *out)
{
    *out = (sl_sheet_t){.zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE), .ends_line = true};
    reader_t reader = {.book = self, .sheet = out};
    if (sl_package_require(&self->package, out->zone) &&
        !sl_package_read(&self->package, tab->part, &(sl_xml_handlers_t){on_open, on_close, on_text},
                         &reader))
        sl_package_damaged(&self->package);
    size_t widest = 0;
    for (size_t i = 0; i < out->count; i++)
        widest = SL_MAX(widest, out->items[i].count);
    for (size_t i = 0; i < out->count; i++)
        out->items[i].written = widest;
    return self->package.error;
}

/* A caption is a row of words above a section of pieces. It may name their material, or just as well their
 * cabinet, and only a setting says which. */
#include <math.h>

#include "proto/cutlist/header/heading.h"
#include "proto/cutlist/reader/reading.h"
#include "proto/job/pieces.h"

#define DIGITS "0123456789"

static const char ornaments[] = " -=*#_[]:,/";

static bool takes_captions(const sl_reading_t *self)
{
    return sl_takes_material_from(self->settings, "captions");
}

/* Such as "Material:" before its value. */
static bool is_label(const char *text, size_t size)
{
    char label[SL_MAX_FOLDED];
    snprintf(label, sizeof label, "%.*s", (int)size, text);
    const sl_heading_t heading = sl_heading_read(label);
    return !heading.has_unknown_word && heading.rank > SL_RANK_STOCK &&
           (heading.role == SL_COLUMN_MATERIAL || heading.role == SL_COLUMN_THICKNESS);
}

/* The column of the first cell after any label. */
static size_t start_of(const sl_row_t *row)
{
    size_t column = 0;
    while (column + 1 < row->count && !*row->cells[column])
        column++;
    const bool has_label =
        column + 1 < row->count && is_label(row->cells[column], strlen(row->cells[column]));
    return column + has_label;
}

bool sl_row_is_lone_text(const sl_row_t *row)
{
    if (row->count > 2 || start_of(row) + 1 < row->count)
        return false;
    const char *text = row->cells[row->count - 1];
    sl_typed_number_t number;
    if (!sl_typed_number_read(text, &number))
        return row->count == 1 || *row->cells[0];
    return strchr(number.suffix, ' ') && !strpbrk(number.suffix, DIGITS);
}

static void strip(char *text)
{
    const char *start = text + strspn(text, ornaments);
    size_t size = sl_utf8_prefix(start, strlen(start));
    while (size > 0 && strchr(ornaments, start[size - 1]))
        size--;
    memmove(text, start, size);
    text[size] = '\0';
}

/* A caption's only number is the thickness if it has a unit, as in "18 mm ply" and unlike "2x4 pine". */
static const char *take_thickness(sl_reading_t *self, char *text)
{
    char *start = text + strcspn(text, DIGITS), *unit = start + strspn(start, DIGITS ".,/- ");
    start -= start > text && start[-1] == '.';
    char *end = unit + strcspn(unit, " ,)"), size[SL_MAX_FOLDED];
    snprintf(size, sizeof size, "%.*s", (int)(end - start), start);
    sl_typed_number_t number;
    if (strpbrk(end, DIGITS) || !sl_typed_thickness_read(size, &number) || !*number.suffix ||
        sl_unit_in_millimetres(sl_unit_in(number.suffix)) > sl_unit_in_millimetres("in"))
        return NULL;
    if (start > text && start[-1] == '(' && *end == ')') {
        start--;
        end++;
    }
    end += start > text && start[-1] == ' ' && *end == ' ';
    memmove(start, end, strlen(end) + 1);
    strip(text);
    return sl_reading_keep(self, size, strlen(size));
}

static sl_caption_t read_text(sl_reading_t *self, const sl_row_t *row, char *text)
{
    const char *colon = strchr(text, ':');
    if (colon && colon[1] && is_label(text, (size_t)(colon - text)))
        memmove(text, colon, strlen(colon) + 1);
    strip(text);
    sl_caption_t caption = {.row = row, .text = sl_reading_keep(self, text, strlen(text))};
    caption.thickness = take_thickness(self, text);
    caption.material = sl_reading_keep(self, text, strlen(text));
    return caption;
}

/* Of the row's cells before that column. */
static sl_caption_t read_caption(sl_reading_t *self, const sl_row_t *row, size_t end)
{
    char text[SL_MAX_NAME + 1] = "";
    size_t size = 0;
    for (size_t column = end > 1 ? start_of(row) : 0; column < end && size < SL_MAX_NAME; column++)
        if (*row->cells[column])
            size += (size_t)snprintf(text + size, sizeof text - size, "%s ", row->cells[column]);
    return read_text(self, row, text);
}

/* A row with a quantity is rather a part that has no size, such as a hinge. */
static bool may_be_caption(const sl_reading_t *self, const sl_row_t *row)
{
    return sl_row_is_lone_text(row) || isnan(sl_reading_figure(self, row, SL_COLUMN_QUANTITY));
}

/* As "6 mm MDF, length, width" does below "18 mm ply, length, width". */
static bool heads_section(const sl_reading_t *self, const sl_row_t *row)
{
    const sl_column_t *id = &self->header.roles[SL_COLUMN_ID];
    return self->headings->count > 1 && (!self->list.columns[0].role || (id->is_named && id->column == 0)) &&
           sl_row_repeats(row, self->headings, 1) &&
           !sl_is_same_text(row->cells[0], self->headings->cells[0]);
}

void sl_reading_find_first_caption(sl_reading_t *self)
{
    for (const sl_row_t *row = self->first; row < self->end; row++) {
        if (heads_section(self, row)) {
            self->caption = read_caption(self, self->headings, 1);
            self->has_headed_sections = true;
            return;
        }
    }
    if (self->headings->number > self->sheet->items->number)
        self->caption = read_caption(self, self->first - 2, self->first[-2].count);
}

void sl_reading_take_header_as_caption(sl_reading_t *self, const sl_row_t *row)
{
    if (self->has_headed_sections)
        self->caption = read_caption(self, row, 1);
}

bool sl_reading_take_caption(sl_reading_t *self, const sl_row_t *row)
{
    if (!may_be_caption(self, row))
        return false;
    const sl_caption_t caption = read_caption(self, row, row->count);
    if (!*caption.text)
        return false;
    if (takes_captions(self) && self->caption.row && self->caption.row->number > self->headings->number &&
        !self->caption.has_pieces)
        sl_reading_remark(self, SL_WARN, self->caption.row, -1,
                          "is a caption with no pieces, so the one after it names the material");
    self->caption = caption;
    return takes_captions(self);
}

sl_caption_t sl_reading_source_of_stock(sl_reading_t *self, const sl_row_t *row)
{
    self->caption.has_pieces = true;
    self->captions[self->list.rows.count] = self->caption;
    if (!row->sheet)
        return takes_captions(self) ? self->caption : (sl_caption_t){0};
    char text[SL_MAX_NAME + 1];
    snprintf(text, sizeof text, "%s", row->sheet);
    return read_text(self, row, text);
}

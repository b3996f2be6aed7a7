/* What goes where on a label. Each text gets the largest type in which it fits, and is shortened only when
 * the smallest is too large.
 *
 *     name                +----+
 *     length x width      | QR |
 *     ____________________+----+
 *     details, in one column or two
 *     board               number of total
 */
#include <math.h>
#include <utf8proc.h>

#include "clients/export/labels/labels.h"

#define LEADING 1.2
#define SMALLEST_TYPE 2.2
#define SMALLEST_BARCODE 15.0
#define BOLD_WIDTH 1.13
#define ELLIPSIS "..." /* every printer's font has these */

enum { MAX_DETAILS = SL_MAX_EXTRAS + 5, MAX_TEXT = 1100, FOOT_LINES = 3 };

typedef struct {
    sl_label_t *label;
    sl_label_stock_t stock;
    double scale; /* sizes are given for a label of 100 by 50 mm */
} setter_t;

typedef struct {
    double x, y, width, height;
} area_t;

typedef struct {
    double type;
    int most_lines; /* of one text */
    int columns;
} style_t;

typedef struct {
    sl_extra_t items[MAX_DETAILS];
    size_t count;
    sl_length_text_t thickness;
} details_t;

/* In ems. The font is the printer's, so this is a guess on the wide side. */
static double advance(uint32_t character)
{
    if (character < 0x80) {
        const int c = (int)character;
        return strchr(" .,:;'!|ijlI", c)                         ? 0.33
               : strchr("frt()[]/-", c)                          ? 0.42
               : strchr("mwMW@%", c)                             ? 1
               : (c >= 'A' && c <= 'Z') || strchr("#&+<=>^~", c) ? 0.78
                                                                 : 0.64;
    }
    const int columns = utf8proc_charwidth((utf8proc_int32_t)character);
    return columns == 0 ? 0 : columns > 1 ? 1.2 : utf8proc_isupper((utf8proc_int32_t)character) ? 0.85 : 0.7;
}

/* Where the text has to break so as not to pass that many ems: after a space if there is one in the line's
 * second half. */
static const char *line_end(const char *text, double ems, bool at_space)
{
    const char *end = text, *space = NULL;
    for (double used = 0; *end;) {
        const char *next = end;
        const uint32_t character = sl_utf8_next(&next);
        used += advance(character);
        if ((used > ems && end > text) || (size_t)(next - text) >= SL_LABEL_LINE_SIZE - sizeof ELLIPSIS)
            return space ? space : end;
        end = next;
        if (at_space && character == ' ' && used > ems / 2)
            space = end;
    }
    return end;
}

static void add_line(setter_t *self, sl_label_line_t line, const char *text, const char *end,
                     const char *tail)
{
    char *to = line.text;
    while (text < end) {
        const char *start = text;
        const uint32_t character = sl_utf8_next(&text);
        if (character < ' ' || (character >= 0x7f && character < 0xa0) || character == 0x2028 ||
            character == 0x2029)
            *to++ = ' ';
        else
            to = (char *)memcpy(to, start, (size_t)(text - start)) + (text - start);
    }
    memcpy(to, tail, strlen(tail) + 1);
    if (self->label->line_count < SL_LABEL_MAX_LINES)
        self->label->lines[self->label->line_count++] = line;
}

/* Sets lines like the first, one below the other. Returns false if the text had to be shortened. */
static bool set_text(setter_t *self, sl_label_line_t line, const char *text, int most_lines)
{
    const double ems = line.width / (line.type * self->stock.narrowness * (line.is_bold ? BOLD_WIDTH : 1));
    for (int count = 1;; count++) {
        const char *end = line_end(text, ems, true);
        if (*end && count >= most_lines) {
            add_line(self, line, text, line_end(text, ems - 1, false), ELLIPSIS);
            return false;
        }
        add_line(self, line, text, end, "");
        if (!*end)
            return true;
        text = end;
        line.y += LEADING * line.type;
    }
}

static double type_of(const setter_t *self, double size)
{
    return fmax(size * self->scale, SMALLEST_TYPE);
}

static int rows_in(double height, double type)
{
    return (int)fmax(height / (LEADING * type) + 1e-6, 1);
}

/* In bold, halfway up the area. */
static void set_headline(setter_t *self, area_t area, const char *text, double largest)
{
    sl_label_t *label = self->label;
    const size_t first = label->line_count;
    double type = 0;
    bool fits = false;
    for (int step = 0; !fits && largest - 0.5 * step >= 3; step++) {
        type = type_of(self, largest - 0.5 * step);
        label->line_count = first;
        fits = set_text(self, (sl_label_line_t){area.x, area.y, area.width, type, true, ""}, text,
                        rows_in(area.height, type));
    }
    const double spare = area.height - (double)(label->line_count - first) * LEADING * type;
    for (size_t i = first; i < label->line_count; i++)
        label->lines[i].y += spare / 2;
}

static void add_detail(details_t *details, const char *heading, const char *text)
{
    if (text && *text)
        details->items[details->count++] = (sl_extra_t){heading, text};
}

static void find_details(details_t *details, const sl_decoded_plan_t *plan, const sl_mark_t *mark)
{
    if (plan->thickness > 0)
        details->thickness = sl_length_text(plan->thickness, plan->unit);
    add_detail(details, "Order", mark->cutlist);
    add_detail(details, "Material", plan->material);
    add_detail(details, "Thickness", details->thickness.text);
    add_detail(details, "Good face", mark->face == SL_BOTH_FACES ? NULL : sl_face_name(mark->face));
    add_detail(details, "Stack", mark->stack);
    for (size_t i = 0; i < mark->columns.count; i++)
        add_detail(details, mark->columns.items[i].heading, mark->columns.items[i].text);
}

/* Fills each column from the top. Returns false if a detail was left out, or was shortened against the style.
 */
static bool try_details(setter_t *self, area_t area, const details_t *details, style_t style,
                        bool may_shorten)
{
    const double type = type_of(self, style.type), gutter = 2 * self->scale;
    const double width = (area.width + gutter) / style.columns - gutter;
    const int room = (SL_LABEL_MAX_LINES - FOOT_LINES - (int)self->label->line_count) / style.columns;
    const int rows = SL_MIN(rows_in(area.height, type), room);
    bool fits = true;
    int column = 0, row = 0;
    for (size_t i = 0; i < details->count; i++) {
        if (row == rows) {
            row = 0;
            column++;
        }
        const sl_label_line_t line = {
            area.x + column * (width + gutter), area.y + row * LEADING * type, width, type, false, ""};
        const bool is_last_place = column == style.columns - 1 && row == rows - 1;
        char text[MAX_TEXT];
        if (column == style.columns)
            return false;
        if (is_last_place && i + 1 < details->count) {
            snprintf(text, sizeof text, "and %zu more", details->count - i);
            set_text(self, line, text, 1);
            return false;
        }
        snprintf(text, sizeof text, "%s: %s", details->items[i].heading, details->items[i].text);
        const size_t before = self->label->line_count;
        fits &= set_text(self, line, text, SL_MIN(style.most_lines, rows - row)) || may_shorten;
        row += (int)(self->label->line_count - before);
    }
    return fits;
}

static void set_details(setter_t *self, area_t area, const details_t *details)
{
    static const style_t whole[] = {{3.6, 1, 1}, {3.6, 1, 2}, {3, 1, 1},   {3, 1, 2},   {3, 9, 1},
                                    {3, 9, 2},   {2.6, 9, 1}, {2.6, 9, 2}, {2.4, 9, 1}, {2.2, 9, 2}};
    static const style_t shortened[] = {{2.4, 3, 1}, {2.4, 2, 1}, {2.2, 2, 2}, {2.4, 1, 1}, {2.2, 1, 2}};
    const size_t first = self->label->line_count;
    for (size_t i = 0; i < sizeof whole / sizeof *whole; i++) {
        self->label->line_count = first;
        if (try_details(self, area, details, whole[i], false))
            return;
    }
    for (size_t i = 0; i < sizeof shortened / sizeof *shortened; i++) {
        self->label->line_count = first;
        if (try_details(self, area, details, shortened[i], true))
            return;
    }
}

static void set_foot(setter_t *self, sl_label_line_t line, const sl_decoded_plan_t *plan)
{
    char text[MAX_TEXT];
    const sl_label_t *label = self->label;
    const int size = snprintf(text, sizeof text, "%zu of %zu", label->number, label->total);
    sl_label_line_t count = line;
    count.width = fmax(size * 0.75 * line.type, label->barcode.side * 0.8);
    count.x += line.width - count.width;
    count.is_bold = true;
    line.width -= count.width + line.type;
    set_text(self, count, text, 1);
    if (plan->attempt > 1)
        snprintf(text, sizeof text, "Plan %lld of: %s", (long long)plan->attempt, plan->id);
    else
        snprintf(text, sizeof text, "Board: %s", plan->id);
    set_text(self, line, text, 1);
}

void sl_label_lay_out(sl_label_t *label, sl_label_stock_t stock, const sl_decoded_plan_t *plan,
                      const sl_mark_t *mark)
{
    setter_t self = {label, stock, fmin(stock.width / 100, stock.height / 50)};
    const double margin = fmax(3.5 * self.scale, 2), width = stock.width - 2 * margin;
    const double side = fmax(23 * self.scale, SMALLEST_BARCODE), inset = margin / 3;
    const double head = side + inset - margin, head_width = stock.width - inset - side - margin;
    const double foot_type = type_of(&self, 2.8), foot = stock.height - 0.7 * margin - LEADING * foot_type;
    label->line_count = 0;
    label->barcode = (sl_barcode_t){.x = stock.width - inset - side, .y = inset, .side = side};

    const sl_length_text_t size =
        sl_size_text(sl_mark_side(mark, SL_X), sl_mark_side(mark, SL_Y), plan->unit);
    set_headline(&self, (area_t){margin, 0.7 * margin, head_width, 0.6 * head},
                 mark->name ? mark->name : "Offcut", 7.5);
    set_headline(&self, (area_t){margin, 0.7 * margin + 0.6 * head, head_width, 0.4 * head}, size.text, 6.5);

    label->rule.x = margin;
    label->rule.y = inset + side;
    label->rule.width = width;
    const double below_rule = label->rule.y + margin / 4;
    details_t details = {0};
    find_details(&details, plan, mark);
    set_details(&self, (area_t){margin, below_rule, width, foot - below_rule}, &details);
    set_foot(&self, (sl_label_line_t){margin, foot, width, foot_type, false, ""}, plan);
}

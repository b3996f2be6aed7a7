#include <math.h>

#include "core/base/array.h"
#include "proto/codec/message.h"
#include "proto/cutlist/reader/reading.h"
#include "proto/job/pieces.h"

static int column_of(const sl_reading_t *self, sl_column_role_t role)
{
    return self->header.roles[role].column;
}

static void stop_at(sl_reading_t *self, const sl_row_t *row, const char *what)
{
    sl_reading_remark(self, SL_WARN_AND_SKIP, row, -1, "starts %s, so the rest of the %s is skipped", what,
                      self->list.separator ? "file" : "sheet");
    self->has_ended = true;
}

/* Only the user knows which of two tables holds the pieces. */
static void meet_other_table(sl_reading_t *self, const sl_row_t *row)
{
    if (self->settings->header_row)
        stop_at(self, row, "another table");
    else
        sl_reading_refuse(self, row, -1,
                          "is a second header with other columns; set header-row to %d or %d, or put each "
                          "table in a file of its own",
                          self->headings->number, row->number);
}

static bool starts_supply(const sl_reading_t *self, const sl_row_t *row)
{
    if (row + 1 == self->end || !sl_row_names_supply(row) || self->list.rows.count == 0)
        return false;
    const sl_header_t header = sl_header_read(row + 1, &(sl_cutlist_settings_t){0});
    return sl_header_has_sizes(&header);
}

static bool is_header_again(sl_reading_t *self, const sl_row_t *row)
{
    if (sl_row_repeats(row, self->headings, 0))
        return true;
    if (row->count < 2 || self->header.is_by_letter)
        return false;
    const sl_header_t header = sl_header_read(row, self->settings);
    if (!sl_header_has_sizes(&header) || (self->header.is_plain && !header.is_plain && header.known < 3))
        return false;
    self->searched += sl_row_search_cost(self->headings);
    const sl_header_t first = sl_header_read(self->headings, self->settings);
    for (int role = 0; role < SL_COLUMN_ROLES; role++) {
        if (header.roles[role].column == first.roles[role].column)
            continue;
        if (role < SL_COLUMN_SIZE && !header.roles[role].is_rare && !first.roles[role].is_rare) {
            meet_other_table(self, row);
            return true;
        }
        if (column_of(self, role) >= 0 && role > SL_COLUMN_WIDTH) {
            sl_reading_remark(self, SL_WARN, row, column_of(self, role),
                              "has another heading, so it is ignored from here on");
            self->header.roles[role].column = -1;
        }
    }
    for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++) {
        sl_reading_take_unit(self, row, column_of(self, role), header.roles[role].unit);
        if (header.roles[role].unit)
            self->header.roles[role].unit = header.roles[role].unit;
    }
    return true;
}

/* The lower part of a row whose sizes are merged cells. */
static bool is_continuation(const sl_reading_t *self, const sl_row_t *row)
{
    return sl_row_has_mark(row, column_of(self, SL_COLUMN_LENGTH), SL_CELL_MERGED) &&
           sl_row_has_mark(row, column_of(self, SL_COLUMN_WIDTH), SL_CELL_MERGED);
}

static bool is_switched_off(sl_reading_t *self, const sl_row_t *row)
{
    bool enabled = true;
    bool disabled = false;
    const int column = column_of(self, SL_COLUMN_ENABLED);
    if (!sl_reading_choice(self, row, SL_COLUMN_ENABLED, &enabled) && column >= 0)
        sl_reading_remark(self, SL_WARN, row, column, "is empty, so the row stays on");
    sl_reading_choice(self, row, SL_COLUMN_DISABLED, &disabled);
    return !enabled || disabled;
}

static void require_results(sl_reading_t *self, const sl_row_t *row)
{
    for (int column = 0; column < (int)self->list.column_count; column++)
        if (self->list.columns[column].role && sl_row_has_mark(row, column, SL_CELL_FORMULA))
            sl_reading_refuse(
                self, row, column,
                "is a formula with no result; recalculate the workbook in a spreadsheet and save it");
}

static void refuse_errors(const sl_reading_t *self, const sl_row_t *row)
{
    for (size_t column = 0; column < SL_MIN(row->count, self->list.column_count); column++)
        if (self->list.columns[column].role && sl_cell_is_error(row->cells[column]))
            sl_reading_refuse(self, row, (int)column,
                              "\"%.60s\" is the error of a formula; correct it in the spreadsheet",
                              row->cells[column]);
}

static void check_shape(sl_reading_t *self, const sl_row_t *row)
{
    const bool is_last = row + 1 == self->end;
    if (row->count > self->headings->written)
        sl_reading_refuse(self, row, -1,
                          "has more cells than the header; quote any cell that holds the separator");
    else if (is_last && !self->sheet->ends_line && row->written < self->headings->count &&
             row->written < row[-1].written)
        sl_reading_refuse(self, row, -1, "ends the file before its last cell; is the file cut short?");
    for (size_t column = 0; column < SL_MIN(row->count, self->list.column_count); column++) {
        if (strchr(row->cells[column], '\n') && strchr(row->cells[column], self->list.separator)) {
            sl_reading_remark(self, SL_WARN, row, (int)column,
                              "runs over several lines, so a stray quote may have swallowed rows");
            break;
        }
    }
}

#define BETWEEN_CLASSES "|;,\n"

static bool has_underscore(const char *word)
{
    return word[strcspn(word, "_ ")] == '_';
}

/* For want of other separators, a space parts classes beside a word whose underscore shows that it is whole.
 */
static size_t span_of_spaced_class(const char *text)
{
    size_t size = strcspn(text, " ");
    for (const char *next;
         !has_underscore(text) && *(next = text + size + strspn(text + size, " ")) && !has_underscore(next);)
        size = (size_t)(next - text) + strcspn(next, " ");
    return size;
}

static void write_classes(const sl_reading_t *self, const sl_row_t *row, sl_column_role_t role,
                          sl_writer_t *out)
{
    const char *cell = sl_row_cell(row, column_of(self, role));
    if (!*cell)
        return;
    const bool is_spaced = !strpbrk(cell, BETWEEN_CLASSES) && strchr(cell, '_');
    sl_writer_t classes = {0};
    size_t count = 0;
    while (*(cell += strspn(cell, BETWEEN_CLASSES " "))) {
        const size_t span = is_spaced ? span_of_spaced_class(cell) : strcspn(cell, BETWEEN_CLASSES);
        size_t size = span;
        while (cell[size - 1] == ' ')
            size--;
        if (is_spaced && memchr(cell, ' ', size))
            sl_reading_remark(self, SL_WARN, row, column_of(self, role),
                              "\"%.*s\" is read as one class; put | between classes", (int)SL_MIN(size, 60),
                              cell);
        msgpack_pack_str_with_body(SL_PACKER(&classes), cell, size);
        count++;
        cell += span;
    }
    sl_write_member(out, sl_column_role_name(role));
    sl_write_array(out, count);
    if (count > 0)
        sl_write_raw(out, classes.buffer.data, classes.buffer.size);
    out->failed |= classes.failed;
    sl_writer_reset(&classes);
}

static void write_number(sl_writer_t *out, sl_column_role_t role, double number)
{
    sl_write_member(out, sl_column_role_name(role));
    sl_write_number(out, number);
}

static void write_quantity(sl_reading_t *self, const sl_row_t *row, const sl_range_t *range, sl_writer_t *out)
{
    const char *preset = self->settings->default_quantity;
    const int column = column_of(self, SL_COLUMN_QUANTITY);
    double quantity = 0; /* stands in for a total, which is no count */
    if (isnan(range->total) && !sl_reading_amount(self, row, SL_COLUMN_QUANTITY, &quantity)) {
        if (!preset && column >= 0)
            sl_reading_remark(self, SL_WARN, row, column, "is empty, so the piece has no limit");
        if (!preset || !sl_is_whole_number(preset) || range->most > 0)
            return;
        quantity = strtod(preset, NULL);
    }
    write_number(out, SL_COLUMN_QUANTITY, quantity);
    self->list.rows.has_quantities = true;
}

static void write_value(sl_reading_t *self, const sl_row_t *row, sl_writer_t *out)
{
    double value;
    if (sl_reading_amount(self, row, SL_COLUMN_VALUE, &value)) {
        write_number(out, SL_COLUMN_VALUE, value);
        self->list.rows.has_values = true;
    } else if (column_of(self, SL_COLUMN_VALUE) >= 0) {
        sl_reading_remark(self, SL_WARN, row, column_of(self, SL_COLUMN_VALUE),
                          "is empty, so the piece is worth its area");
    }
}

/* Returns the total that is ordered of a variable part, or NAN. */
static double write_piece(sl_reading_t *self, const sl_row_t *row, sl_writer_t *out)
{
    double listed[2] = {0, 0};
    for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++)
        if (!sl_reading_size(self, row, role, (sl_axis_t)role, &listed[role]))
            sl_reading_refuse(self, row, column_of(self, role), "is empty");
    const sl_lie_t lie = sl_reading_lie(self, row);
    self->list.rows.items[self->list.rows.count].lies_across = lie.is_across;
    const double size[2] = {listed[lie.is_across], listed[!lie.is_across]};
    write_number(out, SL_COLUMN_LENGTH, size[SL_X]);
    write_number(out, SL_COLUMN_WIDTH, size[SL_Y]);
    sl_reading_stock(self, row);
    sl_reading_write_id(self, row, listed, out);
    const sl_range_t range = sl_reading_range(self, row, listed);
    if (range.most > 0)
        write_number(out, SL_COLUMN_MAX_LENGTH + (range.axis != lie.is_across), range.most);
    write_quantity(self, row, &range, out);
    write_value(self, row, out);
    sl_write_member(out, "rotate");
    sl_write_bool(out, lie.rotate);
    write_classes(self, row, SL_COLUMN_ALLOW, out);
    write_classes(self, row, SL_COLUMN_ALLOW_ONE_FACE, out);
    const char *stack = sl_reading_stack(self, row);
    if (stack) {
        sl_write_member(out, "stack");
        sl_write_text(out, stack);
    }
    return range.total;
}

static void keep_piece(sl_reading_t *self, const sl_row_t *row, double total)
{
    sl_cutlist_t *list = &self->list;
    sl_piece_t *piece = &list->rows.items[list->rows.count].piece;
    list->rows.items[list->rows.count].ordered = isnan(total) ? piece->quantity : llrint(total * SL_UNIT);
    piece->quantity = sl_amount_as_count(piece, list->rows.items[list->rows.count].ordered);
    self->piece_rows[list->rows.count++] = row;
}

/* The row becomes a message, for the same validator that reads a job's pieces. */
static void add_piece(sl_reading_t *self, const sl_row_t *row)
{
    sl_cutlist_t *list = &self->list;
    sl_writer_t message = {0};
    sl_refusal_t refusal = {0};
    sl_node_t node;
    if (list->rows.count == SL_MAX_PIECE_TYPES) {
        sl_reading_refuse(self, row, -1, "is past the limit of %d pieces", SL_MAX_PIECE_TYPES);
        return;
    }
    const double total = write_piece(self, row, &message);
    int error = message.failed ? SL_REFUSE_NO_MEMORY(&refusal) : 0;
    if (!self->notes->error && !error &&
        (error = sl_message_open(sl_writer_bytes(&message), &refusal, &node)) == 0) {
        sl_node_t piece = node;
        piece.zone = list->zone;
        error = sl_read_piece(&piece, &list->rows.items[list->rows.count].piece);
        if (!error)
            keep_piece(self, row, total);
        sl_message_close(&node);
    }
    sl_writer_reset(&message);
    int column = -1;
    for (int role = 0; role < SL_COLUMN_ROLES; role++)
        if (strstr(refusal.field, sl_column_role_name(role)) == refusal.field)
            column = column_of(self, role);
    if (error)
        sl_reading_refuse(self, row, column, "%s", refusal.message);
}

static void skip_sizeless(sl_reading_t *self, const sl_row_t *row)
{
    self->searched += sl_row_search_cost(row);
    if (self->searched > 4 * (size_t)SL_SEARCH_BUDGET) {
        sl_reading_refuse(self, row, -1, "is one of too many rows of text that have no size");
    } else if (starts_supply(self, row)) {
        stop_at(self, row, "a table of the boards in store");
    } else if (is_header_again(self, row)) {
        if (!self->has_ended)
            sl_reading_remark(self, SL_SKIP, row, -1, "repeats the header");
        sl_reading_take_header_as_caption(self, row);
    } else if (sl_reading_unit_row(self, row)) {
        sl_reading_remark(self, SL_SKIP, row, -1, "gives the units");
    } else if (sl_reading_heads_summary(self, row)) {
        sl_reading_remark(
            self, SL_WARN_AND_SKIP, row, -1,
            "starts a table of other figures, so the list ends here unless its header comes again");
        self->is_in_summary = true;
    } else if (!sl_reading_is_sum(self, row) && sl_reading_take_caption(self, row)) {
        sl_reading_remark(self, SL_SKIP, row, -1, "names the material of the rows under it");
    } else {
        sl_reading_remark(self, SL_WARN_AND_SKIP, row, -1, "has no size, so it is skipped");
    }
}

static void read_row(sl_reading_t *self, const sl_row_t *row)
{
    if (self->list.separator)
        check_shape(self, row);
    else
        require_results(self, row);
    if (is_switched_off(self, row)) {
        sl_reading_remark(self, SL_SKIP, row, -1, "is switched off");
        return;
    }
    const char *goods = sl_reading_other_goods(self, row);
    if (goods) {
        sl_reading_remark(self, SL_WARN_AND_SKIP, row, -1, "is %s, so it is skipped", goods);
        return;
    }
    refuse_errors(self, row);
    const int void_side = sl_reading_void_side(self, row);
    if (void_side >= 0) {
        sl_reading_remark(self, SL_WARN_AND_SKIP, row, void_side, "gives no size, so the row is skipped");
        return;
    }
    if (row->is_hidden)
        sl_reading_remark(self, SL_WARN, row, -1, "is hidden, but hidden rows are read like the others");
    add_piece(self, row);
}

/* The list goes on at its next header, or at the caption above that. */
static bool ends_summary(const sl_reading_t *self, const sl_row_t *row)
{
    const bool is_caption = row + 1 < self->end && sl_row_is_lone_text(row);
    return sl_row_repeats(row + is_caption, self->headings, self->has_headed_sections);
}

static bool make_room(sl_reading_t *self)
{
    sl_cutlist_t *list = &self->list;
    const size_t most = SL_MIN(self->sheet->count, SL_MAX_PIECE_TYPES);
    list->rows.items = sl_array_new(most, sizeof *list->rows.items);
    self->piece_rows = sl_array_new(most, sizeof(const sl_row_t *));
    self->captions = sl_array_new(most, sizeof *self->captions);
    return self->captions && list->rows.items && self->piece_rows;
}

static void refuse_for_no_pieces(sl_reading_t *self)
{
    const size_t count = self->notes->remarks.count;
    const sl_remark_t *last = count > 0 ? &self->notes->remarks.items[count - 1].remark : NULL;
    if (last && last->skips_row && last->row > self->headings->number)
        sl_reading_refuse(self, NULL, -1, "has no row with a piece; row %d %s", last->row, last->message);
    else
        sl_reading_refuse(self, NULL, -1, "has no row with a piece");
}

void sl_reading_read_rows(sl_reading_t *self)
{
    if (!make_room(self))
        sl_reading_lack_memory(self);
    for (const sl_row_t *row = self->first; row < self->end && !self->notes->error; row++) {
        self->has_ended &= !sl_reading_starts_table(self, row);
        self->is_in_summary =
            self->is_in_summary && !sl_reading_starts_table(self, row) && !ends_summary(self, row);
        if (self->has_ended || self->is_in_summary)
            continue;
        if (is_continuation(self, row))
            sl_reading_remark(self, SL_WARN_AND_SKIP, row, -1,
                              "shares its sizes with the row above, so it is skipped");
        else if (sl_reading_has_no_size(self, row) || sl_reading_heads_summary(self, row))
            skip_sizeless(self, row);
        else if (sl_reading_is_sum(self, row))
            sl_reading_remark(self, SL_WARN_AND_SKIP, row, -1, "is a total, so it is skipped");
        else
            read_row(self, row);
    }
    if (self->list.rows.count == 0)
        refuse_for_no_pieces(self);
    else if (!self->notes->error)
        sl_reading_keep_extras(self);
}

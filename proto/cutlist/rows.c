#include <math.h>

#include "proto/codec/message.h"
#include "proto/cutlist/number.h"
#include "proto/cutlist/reading.h"
#include "proto/job/pieces.h"

enum { MAX_ID_STEM = SL_MAX_NAME - 8 };

static int column_of(const sl_reading_t *self, sl_column_role_t role)
{
    return self->header.roles[role].column;
}

/* Empty, a dash, a word, or 0. */
static bool is_no_size(const char *cell)
{
    sl_typed_number_t number;
    return sl_typed_number_read(cell, &number) ? number.if_point_is_decimal == 0
                                               : !strpbrk(cell, "0123456789");
}

static bool has_no_size(const sl_reading_t *self, const sl_row_t *row)
{
    sl_typed_number_t number;
    const char *first = sl_row_cell(row, 0);
    if (row->count == 1 && !sl_typed_number_read(first, &number))
        return true; /* a caption, which may have digits and lie in a column of sizes */
    for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++)
        if (!is_no_size(sl_row_cell(row, column_of(self, role))) ||
            !is_no_size(sl_row_cell(row, self->header.roles[role].second)))
            return false;
    return true;
}

static bool is_sum(const sl_reading_t *self, const sl_row_t *row)
{
    const int columns[] = {0, column_of(self, SL_COLUMN_ID)};
    for (size_t i = 0; i < sizeof columns / sizeof *columns; i++) {
        char word[SL_MAX_FOLDED];
        sl_fold(sl_row_cell(row, columns[i]), word);
        const char *last = word + (strncmp(word, "grand ", strlen("grand ")) == 0 ? strlen("grand ") : 0);
        if (sl_words_have(
                "total totals subtotal sum summe gesamt gesamtsumme somme soma suma totaux totais totales",
                last, strcspn(last, ": ")))
            return true;
    }
    return false;
}

static bool is_header_again(sl_reading_t *self, const sl_row_t *row)
{
    const sl_header_t header = sl_header_read(row);
    if (!sl_header_has_sizes(&header))
        return false;
    for (int role = 0; role < SL_COLUMN_ROLES; role++) {
        const int column = column_of(self, role);
        if (header.roles[role].column != column && role < SL_FIRST_KIND_COLUMN) {
            sl_reading_refuse(self, row, -1,
                              "is a second header with other columns; put each table in a file of its own");
        } else if (header.roles[role].column != column && column >= 0) {
            sl_reading_remark(self, SL_WARN, row, column,
                              "has another heading, so it is ignored from here on");
            self->header.roles[role].column = -1;
        }
    }
    for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++)
        sl_reading_take_unit(self, row, column_of(self, role), header.roles[role].unit);
    return true;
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

static void check_shape(sl_reading_t *self, const sl_row_t *row)
{
    const bool is_last = row == &self->sheet->items[self->sheet->count - 1];
    if (row->count > self->headings->written)
        sl_reading_refuse(self, row, -1,
                          "has more cells than the header; quote any cell that holds the separator");
    else if (is_last && !self->sheet->ends_line && row->written < self->headings->count &&
             row->written < row[-1].written)
        sl_reading_refuse(self, row, -1, "ends the file before its last cell; is the file cut short?");
    for (size_t column = 0; column < SL_MIN(row->count, self->list->column_count); column++)
        if (strchr(row->cells[column], '\n') && strchr(row->cells[column], self->list->separator))
            sl_reading_remark(self, SL_WARN, row, (int)column,
                              "runs over several lines; a stray quote may have swallowed rows");
}

static bool is_same_text(const char *a, const char *b)
{
    sl_typed_number_t numbers[2];
    if (sl_typed_number_read(a, &numbers[0]) && sl_typed_number_read(b, &numbers[1]) &&
        (!*numbers[0].suffix || !*numbers[1].suffix || strcmp(numbers[0].suffix, numbers[1].suffix) == 0))
        return numbers[0].if_point_is_decimal == numbers[1].if_point_is_decimal;
    char folded[2][SL_MAX_FOLDED];
    sl_fold(a, folded[0]);
    sl_fold(b, folded[1]);
    return strcmp(folded[0], folded[1]) == 0;
}

/* All pieces come from the same boards. First is the earliest row that fills the column in. */
static void require_one_kind(sl_reading_t *self, const sl_row_t *row, sl_column_role_t role, int column,
                             const sl_row_t **first)
{
    const char *cell = sl_row_cell(row, column);
    if (*cell && !*first)
        *first = row;
    else if (*cell && !is_same_text(cell, sl_row_cell(*first, column)))
        sl_reading_refuse(
            self, row, column,
            "is \"%.40s\", but row %d has \"%.40s\"; make a list for each %s, or switch rows off", cell,
            (*first)->number, sl_row_cell(*first, column), sl_column_role_name(role));
}

/* With a size, only the keys of pieces of that size are in the way. */
static const char *rival_of(const sl_cutlist_t *list, size_t piece, const double *size)
{
    if (!size)
        return list->pieces[piece].id;
    const sl_length_t *other = list->pieces[piece].size;
    const bool is_alike =
        llrint(size[SL_X] * SL_UNIT) == other[SL_X] && llrint(size[SL_Y] * SL_UNIT) == other[SL_Y];
    return is_alike ? list->keys[piece] : "";
}

static bool is_taken(const sl_cutlist_t *list, const char *name, const double *size)
{
    for (size_t i = 0; i < list->piece_count; i++)
        if (strcmp(rival_of(list, i, size), name) == 0)
            return true;
    return false;
}

/* Returns whether the name needed a number. */
static bool make_unique(const sl_cutlist_t *list, char name[SL_MAX_NAME + 1], const double *size)
{
    const size_t stem = strlen(name);
    int copy = 1;
    for (size_t i = 0; i < list->piece_count; i++) {
        const char *rival = rival_of(list, i, size);
        copy += strncmp(rival, name, stem) == 0 && strncmp(rival + stem, " (", 2) == 0;
    }
    while (is_taken(list, name, size))
        snprintf(name + stem, SL_MAX_NAME + 1 - stem, " (%d)", ++copy);
    return name[stem];
}

/* A piece with no name goes by its size, which unlike its position outlasts edits to other rows. */
static void write_id(sl_reading_t *self, const sl_row_t *row, const double size[2], sl_writer_t *out)
{
    const sl_column_t *role = &self->header.roles[SL_COLUMN_ID];
    const char *name = sl_row_cell(row, *sl_row_cell(row, role->column) ? role->column : role->second);
    char id[SL_MAX_NAME + 1], key[SL_MAX_NAME + 1];
    if (*name)
        snprintf(id, sizeof id, "%.*s", (int)sl_utf8_prefix(name, SL_MIN(strlen(name), MAX_ID_STEM)), name);
    else
        snprintf(id, sizeof id, "%.13gx%.13g", size[SL_X], size[SL_Y]);
    make_unique(self->list, memcpy(key, id, sizeof key), size);
    self->list->keys[self->list->piece_count] = sl_reading_keep(self, key, strlen(key));
    if (make_unique(self->list, id, NULL) && *name)
        sl_reading_remark(self, SL_WARN, row, role->column, "repeats a name, so this piece is \"%.80s\"", id);
    sl_write_member(out, "id");
    sl_write_text(out, id);
}

/* Spaces part classes only where underscores show that they do not part words. */
static void write_classes(const sl_reading_t *self, const sl_row_t *row, sl_column_role_t role,
                          sl_writer_t *out)
{
    const char *cell = sl_row_cell(row, column_of(self, role));
    if (!*cell)
        return;
    const char *separators = strchr(cell, '_') ? "|;,\n " : "|;,\n";
    sl_writer_t classes = {0};
    size_t count = 0;
    while (*(cell += strspn(cell, "|;,\n "))) {
        const size_t span = strcspn(cell, separators);
        size_t size = span;
        while (cell[size - 1] == ' ')
            size--;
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

/* Returns the total that is ordered of a variable part, or NAN. */
static double write_piece(sl_reading_t *self, const sl_row_t *row, sl_writer_t *out)
{
    double size[2] = {0, 0};
    for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++) {
        if (!sl_reading_size(self, row, role, &size[role]))
            sl_reading_refuse(self, row, column_of(self, role), "is empty");
        write_number(out, role, size[role]);
    }
    write_id(self, row, size, out);
    const sl_range_t range = sl_reading_range(self, row, size);
    if (range.most > 0)
        write_number(out, SL_COLUMN_MAX_LENGTH + range.axis, range.most);
    for (sl_column_role_t role = SL_COLUMN_QUANTITY; role <= SL_COLUMN_VALUE; role++) {
        double amount = 0; /* stands in for a total, which is no count */
        if ((role == SL_COLUMN_QUANTITY && !isnan(range.total)) ||
            sl_reading_amount(self, row, role, &amount)) {
            write_number(out, role, amount);
            *(role == SL_COLUMN_VALUE ? &self->list->has_values : &self->list->has_quantities) = true;
        } else if (column_of(self, role) >= 0) {
            sl_reading_remark(self, SL_WARN, row, column_of(self, role), "is empty, so the piece %s",
                              role == SL_COLUMN_VALUE ? "is worth its area" : "has no limit");
        }
    }
    bool rotate = false;
    sl_reading_choice(self, row, SL_COLUMN_ROTATE, &rotate);
    sl_write_member(out, "rotate");
    sl_write_bool(out, rotate);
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
    sl_cutlist_t *list = self->list;
    sl_piece_t *piece = &list->pieces[list->piece_count];
    list->ordered[list->piece_count] = isnan(total) ? piece->quantity : llrint(total * SL_UNIT);
    piece->quantity = sl_amount_as_count(piece, list->ordered[list->piece_count]);
    self->piece_rows[list->piece_count++] = row;
}

/* The row becomes a message, for the same validator that reads a job's pieces. */
static void add_piece(sl_reading_t *self, const sl_row_t *row)
{
    sl_cutlist_t *list = self->list;
    sl_writer_t message = {0};
    sl_refusal_t refusal = {0};
    sl_node_t node;
    if (list->piece_count == SL_MAX_PIECE_TYPES) {
        sl_reading_refuse(self, row, -1, "is past the limit of %d pieces", SL_MAX_PIECE_TYPES);
        return;
    }
    const double total = write_piece(self, row, &message);
    int error = message.failed ? SL_REFUSE_NO_MEMORY(&refusal) : 0;
    if (!self->error && !error &&
        (error = sl_message_open(sl_writer_bytes(&message), &refusal, &node)) == 0) {
        sl_node_t piece = node;
        piece.zone = list->zone;
        error = sl_read_piece(&piece, &list->pieces[list->piece_count]);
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

void sl_reading_read_rows(sl_reading_t *self)
{
    const sl_column_t *material = &self->header.roles[SL_COLUMN_MATERIAL];
    const sl_row_t *first_thickness = NULL, *first_material = NULL, *first_species = NULL;
    for (const sl_row_t *row = self->headings + 1;
         row < self->sheet->items + self->sheet->count && !self->error; row++) {
        if (has_no_size(self, row)) {
            if (is_header_again(self, row))
                sl_reading_remark(self, SL_SKIP, row, -1, "repeats the header");
            else if (sl_reading_unit_row(self, row))
                sl_reading_remark(self, SL_SKIP, row, -1, "gives the units");
            else
                sl_reading_remark(self, SL_WARN_AND_SKIP, row, -1, "has no size, so it is skipped");
            continue;
        }
        if (is_sum(self, row)) {
            sl_reading_remark(self, SL_WARN_AND_SKIP, row, -1, "is a total, so it is skipped");
            continue;
        }
        check_shape(self, row);
        if (is_switched_off(self, row)) {
            sl_reading_remark(self, SL_SKIP, row, -1, "is switched off");
            continue;
        }
        require_one_kind(self, row, SL_COLUMN_THICKNESS, column_of(self, SL_COLUMN_THICKNESS),
                         &first_thickness);
        require_one_kind(self, row, SL_COLUMN_MATERIAL, material->column, &first_material);
        require_one_kind(self, row, SL_COLUMN_MATERIAL, material->second, &first_species);
        add_piece(self, row);
    }
}

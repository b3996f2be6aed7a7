#include <ctype.h>
#include <math.h>

#include "core/base/array.h"
#include "proto/cutlist/header/vocabulary.h"
#include "proto/cutlist/reader/reading.h"

typedef bool test_fn(const sl_reading_t *self, const char *cell);

/* Whether the column has a filled cell beside a length, and each such cell passes. */
static bool holds_only(const sl_reading_t *self, int column, test_fn *passes)
{
    bool has_cell = false;
    for (const sl_row_t *row = self->first; row < self->end; row++) {
        if (!*sl_row_cell(row, column) || isnan(sl_reading_figure(self, row, SL_COLUMN_LENGTH)))
            continue;
        if (!passes(self, sl_row_cell(row, column)))
            return false;
        has_cell = true;
    }
    return has_cell;
}

static bool is_anything(const sl_reading_t *self, const char *cell)
{
    (void)self;
    return *cell;
}

static bool is_choice(const sl_reading_t *self, const char *cell)
{
    return sl_yes_or_no(cell, self->header.is_french) >= 0;
}

static bool is_answer(const sl_reading_t *self, const char *cell)
{
    return isalpha((unsigned char)*cell) && cell[1] && is_choice(self, cell);
}

static bool is_count(const sl_reading_t *self, const char *cell)
{
    (void)self;
    const size_t digits = strspn(cell, "0123456789");
    return digits > 0 && digits < 10 &&
           (!cell[digits] || sl_words_have(".0 ,0 .00 ,00", cell + digits, strlen(cell + digits)));
}

/* Such as A-100, and unlike 2x4 or MDF 18. */
static bool is_article_number(const sl_reading_t *self, const char *cell)
{
    const char *digits = strpbrk(cell, "0123456789");
    return is_count(self, cell) || (digits && digits > cell && !strchr(cell, ' ') && strlen(digits) >= 3 &&
                                    !digits[strspn(digits, "0123456789-.")]);
}

static bool is_thickness(const sl_reading_t *self, const char *cell)
{
    (void)self;
    sl_typed_number_t number;
    return sl_is_blank(cell) || sl_cell_is_error(cell) || sl_typed_thickness_read(cell, &number);
}

/* Such as "various" in every row, which sets no row apart. */
static bool repeats_one_text(const sl_reading_t *self, int column)
{
    const char *text = "";
    for (const sl_row_t *row = self->first; row < self->end; row++) {
        const char *cell = sl_row_cell(row, column);
        if (!*cell || isnan(sl_reading_figure(self, row, SL_COLUMN_LENGTH)))
            continue;
        if (*text && !sl_is_same_text(text, cell))
            return false;
        text = cell;
    }
    return true;
}

/* Why a column as a whole must mean something other than its heading says, or NULL. */
static const char *objection_to(const sl_reading_t *self, sl_column_role_t role)
{
    const sl_column_t *found = &self->header.roles[role];
    const int column = found->column;
    const bool is_kind = role >= SL_FIRST_KIND_COLUMN;
    /* A rare word among common ones counts only if the cells bear it out. */
    const bool is_stray = found->is_rare && !self->header.roles[SL_COLUMN_LENGTH].is_rare;
    if (role == SL_COLUMN_ID || role == SL_COLUMN_TYPE || role <= SL_COLUMN_WIDTH || found->part > 0)
        return NULL;
    if (found->rival >= 0 && role != SL_COLUMN_MATERIAL && (is_kind || is_stray || role == SL_COLUMN_GRAIN))
        return "another column has the same meaning";
    if (role == SL_COLUMN_STACK && self->header.roles[SL_COLUMN_QUANTITY].column < 0)
        return "the pieces of a stack need a quantity";
    if (found->is_named || !holds_only(self, column, is_anything))
        return NULL;
    if ((is_kind || role == SL_COLUMN_MATERIAL) && holds_only(self, column, is_answer))
        return "it holds only yes and no";
    if (role == SL_COLUMN_MATERIAL && found->rank == SL_RANK_STOCK && holds_only(self, column, is_count))
        return "it holds only counts";
    if (role == SL_COLUMN_MATERIAL && found->rank == SL_RANK_STOCK &&
        holds_only(self, column, is_article_number))
        return "it holds only article numbers; if they name materials, set material-column to it";
    if (role == SL_COLUMN_THICKNESS && !holds_only(self, column, is_thickness) &&
        (is_stray || repeats_one_text(self, column)))
        return "not every cell is a thickness";
    if (role == SL_COLUMN_QUANTITY && is_stray && !holds_only(self, column, is_count))
        return "not every cell is a count";
    if (role == SL_COLUMN_ROTATE && is_stray && !holds_only(self, column, is_choice))
        return "not every cell is yes or no";
    return NULL;
}

static void drop_misfits(sl_reading_t *self)
{
    for (int role = 0; role < SL_COLUMN_ROLES; role++) {
        sl_column_t *column = &self->header.roles[role];
        const char *objection = column->column >= 0 ? objection_to(self, role) : NULL;
        if (!objection)
            continue;
        sl_reading_remark(self, SL_WARN_FIRST, self->headings, column->column, "is ignored, since %s",
                          objection);
        const int dropped = column->column;
        *column = SL_NO_COLUMN;
        column->second = role == SL_COLUMN_MATERIAL ? -1 : dropped; /* so that it is not doubted again */
    }
    /* Beside a material, "stock" may say what is in store. */
    sl_column_t *material = &self->header.roles[SL_COLUMN_MATERIAL];
    if (holds_only(self, material->second, is_answer) ||
        (material->second_rank == SL_RANK_STOCK && holds_only(self, material->second, is_article_number)))
        material->second_rank = 0;
}

/* "n" numbers the rows in some lists, and counts the pieces in others. */
static void take_bare_count(sl_reading_t *self)
{
    sl_column_t *id = &self->header.roles[SL_COLUMN_ID], *quantity = &self->header.roles[SL_COLUMN_QUANTITY];
    for (int column = 0; column < (int)SL_MIN(self->headings->count, SL_MAX_COLUMNS) && quantity->column < 0;
         column++) {
        const bool is_free = column == id->second || (column == id->column && !id->is_named);
        if (!is_free || column == 0 || !sl_is_same_text(self->headings->cells[column], "n") ||
            !holds_only(self, column, is_count))
            continue;
        quantity->column = column;
        id->column = column == id->column ? -1 : id->column;
        id->second = -1;
    }
}

static bool is_always_less(const sl_reading_t *self, sl_column_role_t role, sl_column_role_t other)
{
    bool is_less = false;
    for (const sl_row_t *row = self->first; row < self->end; row++) {
        if (sl_reading_figure(self, row, role) > sl_reading_figure(self, row, other))
            return false;
        is_less |= sl_reading_figure(self, row, role) < sl_reading_figure(self, row, other);
    }
    return is_less;
}

static void swap(sl_reading_t *self, sl_column_role_t a, sl_column_role_t b)
{
    const sl_column_t kept = self->header.roles[a];
    self->header.roles[a] = self->header.roles[b];
    self->header.roles[b] = kept;
}

/* Of three sides that are not called length, width and thickness, the thinnest is the thickness. */
static void find_thinnest(sl_reading_t *self)
{
    sl_column_t *roles = self->header.roles;
    if (roles[SL_COLUMN_THICKNESS].part > 0 && !self->header.has_order && roles[SL_COLUMN_LENGTH].part > 0 &&
        is_always_less(self, SL_COLUMN_LENGTH, SL_COLUMN_THICKNESS))
        swap(self, SL_COLUMN_LENGTH, SL_COLUMN_THICKNESS);
    if (!roles[SL_COLUMN_THICKNESS].is_stand_in)
        return;
    for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++) {
        if (!roles[role].is_named && is_always_less(self, role, SL_COLUMN_THICKNESS)) {
            swap(self, role, SL_COLUMN_THICKNESS);
            roles[role].is_stand_in = roles[SL_COLUMN_THICKNESS].is_stand_in = true;
        }
    }
}

/* A heading such as "Dimensions" may stand over several cells, such as 410, x and 950. */
static void spread_size(sl_reading_t *self)
{
    sl_column_t *roles = self->header.roles;
    const int start = roles[SL_COLUMN_SIZE].column;
    const sl_row_t *row = self->first;
    char sizes[SL_MAX_SIZES][SL_MAX_FOLDED];
    sl_typed_number_t number;
    while (row < self->end &&
           (sl_row_is_lone_text(row) || !sl_typed_number_read(sl_row_cell(row, start), &number)))
        row++;
    if (row == self->end || sl_split_sizes(sl_row_cell(row, start), sizes) != 1)
        return;
    int columns[SL_MAX_SIZES] = {start, -1, -1}, count = 1;
    for (int column = start + 1;
         count < SL_MAX_SIZES && column < SL_MAX_COLUMNS && !*sl_row_cell(self->headings, column); column++) {
        const char *cell = sl_row_cell(row, column);
        if (sl_typed_number_read(cell, &number))
            columns[count++] = column;
        else if (!sl_words_have("x X * \u00d7 \u0445 by", cell, strlen(cell)))
            break;
    }
    self->header.is_spread = count > 1;
    for (int role = 0; role < SL_COLUMN_ROLES && count > 1; role++)
        if (roles[role].part > 0)
            roles[role].column = columns[roles[role].part - 1];
}

/* "W" beside "Width" may be the true size, or only a count of edges to band. The cells tell which. */
static void find_rival_sides(sl_reading_t *self)
{
    for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++) {
        sl_column_t *found = &self->header.roles[role];
        if (found->rival < 0 && found->rank - found->second_rank < SL_RANK_STAGE_GAP &&
            !(found->is_raw && found->is_rare) && sl_reading_holds_like(self, found->second, role, 2))
            found->rival = found->second;
    }
}

/* Lists the headings, as far as the message has room. */
static void refuse_header(sl_reading_t *self, const char *fault)
{
    char headings[sizeof self->notes->refusal->message] = "";
    const size_t room = sizeof headings - strlen(fault) - sizeof ". The headings are: ...";
    size_t size = 0;
    for (int column = 0; column < (int)self->headings->count; column++) {
        char entry[64], letters[SL_MAX_LETTERS];
        const char *heading = self->headings->cells[column];
        const size_t more = (size_t)snprintf(entry, sizeof entry, "%s %s \"%.*s\"", size ? "," : "",
                                             sl_column_letters(column, letters),
                                             (int)sl_utf8_prefix(heading, strnlen(heading, 40)), heading);
        const bool fits = size + more <= room;
        size += (size_t)snprintf(headings + size, sizeof headings - size, "%s", fits ? entry : " ...");
        if (!fits)
            break;
    }
    sl_reading_refuse(self, self->headings, -1, "%s%s%s", fault, size ? ". The headings are:" : "", headings);
}

static void require_columns(sl_reading_t *self)
{
    const sl_column_t *roles = self->header.roles;
    const bool has_length = roles[SL_COLUMN_LENGTH].column >= 0,
               has_width = roles[SL_COLUMN_WIDTH].column >= 0;
    char fault[160];
    if (self->header.missing)
        snprintf(fault, sizeof fault, "has no column \"%.*s\", which a setting names",
                 (int)sl_utf8_prefix(self->header.missing, strnlen(self->header.missing, 60)),
                 self->header.missing);
    else if (has_length && has_width)
        return;
    else if (self->headings->number == 0)
        snprintf(fault, sizeof fault,
                 "has no header row; add one such as id,length,width,quantity, or set length-column and "
                 "width-column to letters");
    else
        snprintf(fault, sizeof fault,
                 "has no column for the %s; set %s, as a flag or in the list's .ini file",
                 has_length ? "width" : "length",
                 has_length  ? "width-column"
                 : has_width ? "length-column"
                             : "length-column and width-column");
    refuse_header(self, fault);
}

static void refuse_rivals(sl_reading_t *self)
{
    for (int role = 0; role < SL_FIRST_KIND_COLUMN; role++) {
        const sl_column_t *column = &self->header.roles[role];
        const char *name = sl_column_role_name(role);
        if (column->rival >= 0 && role != SL_COLUMN_ID && role != SL_COLUMN_MATERIAL &&
            role != SL_COLUMN_TYPE)
            sl_reading_refuse(self, self->headings, column->rival,
                              "and column \"%.60s\" may both be the %s; rename one, or set %s-column",
                              sl_row_cell(self->headings, column->column), name, name);
    }
}

static bool list_columns(sl_reading_t *self)
{
    sl_cutlist_t *list = &self->list;
    size_t count =
        self->headings->number > 0 ? self->headings->count : SL_MIN(self->headings->written, SL_MAX_COLUMNS);
    for (int role = 0; role < SL_COLUMN_ROLES; role++)
        count = SL_MAX(
            count, (size_t)(SL_MAX(self->header.roles[role].column, self->header.roles[role].second) + 1));
    if (!(list->columns = sl_array_new(count, sizeof *list->columns)))
        return false;
    list->header_row = self->headings->number;
    list->column_count = count;
    for (size_t i = 0; i < count; i++) {
        const char *heading = sl_row_cell(self->headings, (int)i);
        list->columns[i].heading = sl_reading_keep(self, heading, strlen(heading));
        list->columns[i].is_ignored = i < SL_MAX_COLUMNS && self->header.is_ignored[i];
    }
    return true;
}

/* A column of types has a role only once it has made a row be skipped. */
static void list_roles(sl_reading_t *self)
{
    for (int role = 0; role < SL_COLUMN_ROLES; role++) {
        const sl_column_t *found = &self->header.roles[role];
        if (found->column >= 0 && found->part == 0 && (role != SL_COLUMN_TYPE || found->is_named))
            self->list.columns[found->column].role = sl_column_role_name(role);
        if (found->column >= 0 && found->part > 0)
            self->list.columns[found->column].role = sl_column_role_name(SL_COLUMN_SIZE);
        if (role == SL_COLUMN_MATERIAL && sl_column_joins_second(found))
            self->list.columns[found->second].role = sl_column_role_name(role);
    }
}

void sl_reading_settle_columns(sl_reading_t *self)
{
    spread_size(self);
    if (!list_columns(self)) {
        sl_reading_lack_memory(self);
        return;
    }
    for (const sl_row_t *row = self->sheet->items; row->number < self->headings->number; row++)
        sl_reading_remark(self, SL_SKIP, row, -1, "is above the header");
    require_columns(self);
    if (!self->notes->error) {
        take_bare_count(self);
        drop_misfits(self);
        find_thinnest(self);
        find_rival_sides(self);
        refuse_rivals(self);
        sl_reading_find_common_unit(self);
    }
    for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH && !self->notes->error; role++)
        sl_reading_take_unit(self, self->headings, self->header.roles[role].column,
                             self->header.roles[role].unit);
    list_roles(self);
    if (self->notes->error)
        return;
    sl_reading_settle_grain(self);
    sl_reading_find_decimal_mark(self);
    sl_reading_find_first_caption(self);
}

#include "core/order/identity.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>

#include "core/base/array.h"

/* How much each difference counts. A figure, in a name or a label's cell, is often a mere position, which any
 * edit may change. A row that is still in the list goes before a like one that was removed. */
enum {
    OTHER_NUMBER = 1,
    OTHER_POSITION = 2,
    OTHER_FIGURE = 4,
    OTHER_CELL = 6,
    REMOVED = 8,
    OTHER_LABEL = 12,
    OTHER_NAME = 1000,
    NO_MATCH = INT_MAX
};

/* The headings of the cells that Sawline reads. They sort first. */
enum { QUANTITY, RULES, READ_CELLS };

#define FNV_START 2166136261U

static uint32_t digest(uint32_t sum, const char *text)
{
    do
        sum = (sum ^ (unsigned char)*text) * 16777619U;
    while (*text++);
    return sum;
}

static sl_cell_t cell_of(uint32_t heading, uint32_t text)
{
    sl_cell_t cell;
    for (int i = 0; i < 4; i++) {
        cell.heading[i] = (unsigned char)(heading >> (24 - 8 * i));
        cell.text[i] = (unsigned char)(text >> (24 - 8 * i));
    }
    return cell;
}

static uint32_t digest_rules(const sl_piece_t *piece)
{
    char numbers[96];
    snprintf(numbers, sizeof numbers, "%d %.13g %lld", piece->rotate, piece->value,
             (long long)SL_MAX(piece->max_size[SL_X], piece->max_size[SL_Y]));
    uint32_t sum = digest(digest(FNV_START, numbers), piece->stack ? piece->stack : "");
    for (size_t i = 0; i < piece->allow_count + piece->allow_one_face_count; i++)
        sum = digest(sum, i < piece->allow_count ? piece->allow[i]
                                                 : piece->allow_one_face[i - piece->allow_count]);
    return sum;
}

static int by_heading(const void *a, const void *b)
{
    return memcmp(a, b, sizeof((sl_cell_t *)0)->heading);
}

static bool is_figure(const char *text)
{
    return !text[strspn(text, "0123456789.")];
}

static sl_cell_t label_cell(const sl_extra_t *extra)
{
    return cell_of(digest(FNV_START, extra->heading) | 1U << 31, digest(FNV_START, extra->text));
}

sl_identity_t sl_identity_of(const sl_order_row_t *row)
{
    const sl_piece_t *piece = &row->piece;
    sl_identity_t self = {piece->id,
                          {piece->size[SL_X], piece->size[SL_Y]},
                          row->stock.material ? row->stock.material_key : "",
                          row->stock.thickness,
                          {cell_of(QUANTITY, (uint32_t)row->ordered), cell_of(RULES, digest_rules(piece))},
                          .cell_count = READ_CELLS};
    if (sl_amount_is_total(piece))
        self.size[sl_amount_side(piece)] *= -1;
    for (size_t i = 0; i < row->extras.count; i++)
        self.cells[self.cell_count++] = label_cell(&row->extras.items[i]);
    qsort(self.cells, self.cell_count, sizeof *self.cells, by_heading);
    for (size_t i = 0; i < row->extras.count; i++) {
        const sl_cell_t key = label_cell(&row->extras.items[i]);
        const sl_cell_t *cell = bsearch(&key, self.cells, self.cell_count, sizeof key, by_heading);
        self.is_figure[cell - self.cells] = is_figure(row->extras.items[i].text);
    }
    return self;
}

/* The bytes of an id without its number: "side" of "side (2)", and none of "17". */
static size_t name_size(const char *id)
{
    const char *mark = strrchr(id, '(');
    const bool is_numbered =
        mark && mark > id && mark[-1] == ' ' && strcmp(mark + 1 + strspn(mark + 1, "0123456789"), ")") == 0;
    const size_t size = is_numbered ? (size_t)(mark - 1 - id) : strlen(id);
    return strspn(id, "0123456789.") >= size ? 0 : size;
}

static bool is_same_piece(const sl_identity_t *row, const sl_identity_t *old)
{
    return row->size[SL_X] == old->size[SL_X] && row->size[SL_Y] == old->size[SL_Y] &&
           row->thickness == old->thickness && strcmp(row->material, old->material) == 0;
}

static bool has_text(const sl_cell_t *cell, const sl_cell_t *other)
{
    return memcmp(cell->text, other->text, sizeof cell->text) == 0;
}

static int weight(const sl_identity_t *row, size_t cell, const sl_cell_t *position)
{
    return cell < READ_CELLS                       ? OTHER_CELL
           : has_text(&row->cells[cell], position) ? OTHER_POSITION
           : row->is_figure[cell]                  ? OTHER_FIGURE
                                                   : OTHER_LABEL;
}

/* Under whatever heading, since that may have been respelt. */
static bool has_label(const sl_identity_t *self, const sl_cell_t *cell)
{
    for (size_t i = READ_CELLS; i < self->cell_count; i++)
        if (has_text(&self->cells[i], cell))
            return true;
    return false;
}

/* Or NO_MATCH, if a cell of both rows differs by more than is allowed. */
static int cell_distance(const sl_identity_t *row, const sl_identity_t *old, const sl_cell_t *position,
                         int allowed)
{
    int sum = 0;
    for (size_t i = 0, j = 0; i < row->cell_count || j < old->cell_count;) {
        const int order = i == row->cell_count   ? 1
                          : j == old->cell_count ? -1
                                                 : by_heading(&row->cells[i], &old->cells[j]);
        if (order > 0) {
            sum += has_label(row, &old->cells[j]) ? 0 : OTHER_LABEL;
        } else if (order < 0) {
            sum += has_label(old, &row->cells[i]) ? 0 : OTHER_LABEL;
        } else if (!has_text(&row->cells[i], &old->cells[j])) {
            if (i >= READ_CELLS && weight(row, i, position) > allowed)
                return NO_MATCH;
            sum += weight(row, i, position);
        }
        i += order <= 0;
        j += order >= 0;
    }
    return sum;
}

/* A row that was removed comes back only as it was: a like one for another customer is a new row. So is one
 * with another part number and another label. */
static int distance(const sl_identity_t *row, const sl_identity_t *old, const sl_cell_t *position)
{
    if (!is_same_piece(row, old))
        return NO_MATCH;
    const size_t size = name_size(row->id);
    int name = strcmp(row->id, old->id) == 0 ? 0 : OTHER_NUMBER;
    if (name > 0 &&
        (size != name_size(old->id) || memcmp(row->id, old->id, size) != 0 || (old->is_former && size == 0)))
        name = OTHER_NAME;
    if (name == OTHER_NAME && !(old->doubts & SL_DOUBT_NAME))
        return NO_MATCH;
    const bool is_renumbered = name == OTHER_NUMBER && size == 0 && !(old->doubts & SL_DOUBT_NAME);
    const int allowed = old->is_former ? OTHER_POSITION : is_renumbered ? OTHER_FIGURE : OTHER_LABEL;
    const int cells = cell_distance(row, old, position, allowed);
    return cells == NO_MATCH ? cells : name + cells + REMOVED * old->is_former;
}

static sl_cell_t position_of(size_t place)
{
    char text[24];
    snprintf(text, sizeof text, "%zu", place + 1);
    return cell_of(0, digest(FNV_START, text));
}

int sl_match_rows(const sl_identity_t *rows, size_t count, const sl_identity_t *earlier, size_t earlier_count,
                  size_t *matches)
{
    bool *is_taken = sl_array_new(earlier_count, sizeof *is_taken);
    if (!is_taken)
        return -ENOMEM;
    for (size_t i = 0; i < count; i++)
        if (matches[i] != SIZE_MAX)
            is_taken[matches[i]] = true;
    for (int allowed = 0, next; allowed != NO_MATCH; allowed = next) {
        next = NO_MATCH;
        for (size_t i = 0; i < count; i++) {
            const sl_cell_t position = position_of(i);
            for (size_t j = 0; matches[i] == SIZE_MAX && j < earlier_count; j++) {
                const int apart = is_taken[j] ? NO_MATCH : distance(&rows[i], &earlier[j], &position);
                if (apart <= allowed)
                    is_taken[matches[i] = j] = true;
                else
                    next = SL_MIN(next, apart);
            }
        }
    }
    free(is_taken);
    return 0;
}

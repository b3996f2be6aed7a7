#include "core/order/identity.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>

#include "core/base/array.h"

/* How much each difference counts. A number in a name is often a mere position, which any edit may change. */
enum { OTHER_NUMBER = 1, OTHER_CELL = 2, OTHER_LABEL = 4, OTHER_NAME = 1000, NO_MATCH = INT_MAX };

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
        self.cells[self.cell_count++] = cell_of(digest(FNV_START, row->extras.items[i].heading) | 1U << 31,
                                                digest(FNV_START, row->extras.items[i].text));
    qsort(self.cells, self.cell_count, sizeof *self.cells, by_heading);
    return self;
}

size_t sl_name_size(const char *id)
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

/* A row that was removed comes back only as it was. A like one for another customer is a new row. */
static int distance(const sl_identity_t *row, const sl_identity_t *old)
{
    if (!is_same_piece(row, old))
        return NO_MATCH;
    const size_t size = sl_name_size(row->id);
    int sum = strcmp(row->id, old->id) == 0 ? 0 : OTHER_NUMBER;
    if (sum > 0 && (size != sl_name_size(old->id) || memcmp(row->id, old->id, size) != 0 ||
                    (old->is_former && size == 0)))
        sum = OTHER_NAME;
    if (sum == OTHER_NAME && !(old->doubts & SL_DOUBT_NAME))
        return NO_MATCH;
    size_t in_both = 0;
    for (size_t i = 0, j = 0; i < row->cell_count && j < old->cell_count;) {
        const int order = by_heading(&row->cells[i], &old->cells[j]);
        const bool differs = order == 0 && memcmp(&row->cells[i], &old->cells[j], sizeof(sl_cell_t)) != 0;
        if (differs && i >= READ_CELLS && old->is_former)
            return NO_MATCH;
        sum += !differs ? 0 : i < READ_CELLS ? OTHER_CELL : OTHER_LABEL;
        in_both += order == 0;
        i += order <= 0;
        j += order >= 0;
    }
    return sum + OTHER_LABEL * (int)(row->cell_count + old->cell_count - 2 * in_both);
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
            for (size_t j = 0; matches[i] == SIZE_MAX && j < earlier_count; j++) {
                const int apart = is_taken[j] ? NO_MATCH : distance(&rows[i], &earlier[j]);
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

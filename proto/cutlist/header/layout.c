#include "proto/cutlist/header/layout.h"

enum { MAX_ROWS_ABOVE_HEADER = 100, HAS_SIZES = 1 << 20 };

static bool is_number(const char *cell)
{
    sl_typed_number_t number;
    return sl_typed_number_read(cell, &number);
}

static int count_numbers(const sl_row_t *row)
{
    int count = 0;
    for (size_t column = 0; column < SL_MIN(row->count, SL_MAX_COLUMNS); column++)
        count += is_number(row->cells[column]);
    return count;
}

bool sl_sheet_has_figures(const sl_sheet_t *sheet)
{
    for (size_t row = 0; row < SL_MIN(sheet->count, 2 * MAX_ROWS_ABOVE_HEADER); row++)
        if (count_numbers(&sheet->items[row]) >= 2)
            return true;
    return false;
}

static int count_words(const sl_row_t *row)
{
    int count = 0;
    for (size_t column = 0; column < SL_MIN(row->count, SL_MAX_COLUMNS); column++)
        count += *row->cells[column] && !is_number(row->cells[column]);
    return count;
}

/* Without its spaces and ornaments. Returns its size. */
static size_t fold_title(const char *text, char folded[SL_MAX_FOLDED])
{
    sl_fold(text, folded);
    size_t size = 0;
    for (const char *at = folded; *at; at++)
        if (!strchr(" []#:-=*_", *at))
            folded[size++] = *at;
    folded[size] = '\0';
    return size;
}

static bool names_supply(const char *text)
{
    char folded[SL_MAX_FOLDED];
    const size_t size = fold_title(text, folded);
    return sl_words_have(
        "stock stocks stocklist stocksheets stockpanels sheetstock availablestock inventory offcuts "
        "lager lagerbestand voorraad estoque",
        folded, size);
}

bool sl_row_names_supply(const sl_row_t *row)
{
    return row->count == 1 && names_supply(row->cells[0]);
}

sl_sheet_kind_t sl_sheet_kind(const char *name)
{
    char folded[SL_MAX_FOLDED];
    fold_title(name, folded);
    if (sl_has_stem(folded,
                    "parts cutlist cuttinglist pieces teile zuschnitt stuckliste holzliste debit piezas "
                    "despiece pecas pezzi "
                    "onderdelen zaaglijst kaplista formatki детали",
                    0) ||
        sl_starts_with_phrase(name, "part cuts"))
        return SL_SHEET_OF_PARTS;
    const bool is_supply =
        sl_has_stem(folded, "stock inventory offcut lager voorraad estoque magazzino склад", 0) ||
        sl_is_phrase(name, "sheets boards material materials lumber platten panneaux tableros chapas platen");
    return is_supply ? SL_SHEET_OF_SUPPLY : SL_SHEET_OF_ANYTHING;
}

size_t sl_row_search_cost(const sl_row_t *row)
{
    size_t bytes = 0;
    for (size_t column = 0; column < SL_MIN(row->count, SL_MAX_COLUMNS); column++)
        bytes += 1 + strnlen(row->cells[column], SL_MAX_FOLDED);
    return bytes;
}

static sl_sheet_layout_t layout_at(const sl_row_t *row, const sl_cutlist_settings_t *settings)
{
    sl_sheet_layout_t self = {*row, row + 1, sl_header_read(row, settings), 0};
    const sl_header_t *header = &self.header;
    if (sl_header_has_sizes(header) && !header->is_by_letter)
        self.merit = (1 + header->is_plain) * HAS_SIZES + header->known;
    else /* a row of words looks like headings, even if they are unknown */
        self.merit = sl_header_has_sizes(header) * HAS_SIZES + 2 * header->known + count_words(row);
    return self;
}

static sl_sheet_layout_t layout_without_header(const sl_sheet_t *sheet, const sl_cutlist_settings_t *settings)
{
    sl_row_t headings = {0};
    for (size_t i = 0; i < sheet->count; i++)
        headings.written = SL_MAX(headings.written, sheet->items[i].written);
    sl_sheet_layout_t self = {headings, sheet->items, sl_header_read(&headings, settings), 0};
    self.merit = sl_header_has_sizes(&self.header) * HAS_SIZES + count_numbers(sheet->items);
    return self;
}

static bool holds_a_piece(const sl_sheet_layout_t *self)
{
    const sl_column_t *roles = self->header.roles;
    return is_number(sl_row_cell(&self->headings, roles[SL_COLUMN_LENGTH].column)) &&
           is_number(sl_row_cell(&self->headings, roles[SL_COLUMN_WIDTH].column));
}

static sl_sheet_layout_t search(const sl_sheet_t *sheet, const sl_cutlist_settings_t *settings, size_t budget)
{
    sl_sheet_layout_t best = {.merit = -1};
    for (size_t i = 0; i < SL_MIN(sheet->count, MAX_ROWS_ABOVE_HEADER) && best.merit < 2 * HAS_SIZES; i++) {
        const size_t cost = sl_row_search_cost(&sheet->items[i]);
        if (cost > budget)
            continue;
        budget -= cost;
        sl_sheet_layout_t candidate = layout_at(&sheet->items[i], settings);
        if (candidate.header.is_by_letter && holds_a_piece(&candidate))
            return best.merit >= HAS_SIZES ? best : layout_without_header(sheet, settings);
        if (candidate.merit > HAS_SIZES && i > 0 && sl_row_names_supply(&sheet->items[i - 1]))
            candidate.merit = HAS_SIZES; /* so it yields to any other table */
        if (candidate.merit > best.merit)
            best = candidate;
    }
    const bool is_data =
        best.merit < HAS_SIZES && count_numbers(&best.headings) >= 2 && best.header.known < 2;
    return is_data || !best.first ? layout_without_header(sheet, settings) : best;
}

sl_sheet_layout_t sl_sheet_layout_find(const sl_sheet_t *sheet, const sl_cutlist_settings_t *settings,
                                       size_t budget)
{
    const long wanted = settings->header_row ? strtol(settings->header_row, NULL, 10) : -1;
    if (sheet->count > 0 && wanted <= 0)
        return wanted < 0 ? search(sheet, settings, budget) : layout_without_header(sheet, settings);
    for (size_t i = 0; i < sheet->count; i++)
        if (sheet->items[i].number == wanted && sl_row_search_cost(&sheet->items[i]) <= budget)
            return layout_at(&sheet->items[i], settings);
    return (sl_sheet_layout_t){.header = sl_header_read(&(sl_row_t){0}, settings), .merit = -1};
}

#include <strings.h>

#include "core/base/array.h"
#include "proto/codec/encoding.h"
#include "proto/cutlist/reader/reading.h"
#include "proto/cutlist/sheet/workbook.h"

static char declared_separator(sl_bytes_t text)
{
    const size_t quote = text.size > 0 && text.data[0] == '"';
    const bool declares = text.size > quote + 4 && strncasecmp(text.data + quote, "sep=", 4) == 0;
    return (char)(declares && strchr(",;\t|", text.data[quote + 4]) ? text.data[quote + 4] : 0);
}

/* The separator is the one with which the header makes the most sense. */
static sl_sheet_layout_t split(sl_reading_t *self, sl_bytes_t text, sl_sheet_t *sheet, char *chosen)
{
    const char declared[] = {declared_separator(text), '\0'};
    sl_sheet_layout_t best = {.merit = -1};
    for (const char *separator = *declared ? declared : ",;\t|"; *separator && !self->notes->error;
         separator++) {
        sl_sheet_t trial;
        if (sl_sheet_read_csv(&trial, text, *separator) < 0)
            sl_reading_lack_memory(self);
        const sl_sheet_layout_t layout = sl_sheet_layout_find(&trial, self->settings, SL_SEARCH_BUDGET);
        if (!*chosen || layout.merit > best.merit) {
            sl_sheet_free(sheet);
            *sheet = trial;
            best = layout;
            *chosen = *separator;
        } else {
            sl_sheet_free(&trial);
        }
    }
    return best;
}

/* Returns false if it is no text. */
static bool vet_text(sl_reading_t *self, int error, msgpack_sbuffer *text)
{
    while (text->size > 0 && text->data[text->size - 1] == '\x1a')
        text->size--; /* the end-of-file mark of DOS */
    if (error == -ENOMEM)
        sl_reading_lack_memory(self);
    return !error && (text->size == 0 || !memchr(text->data, '\0', text->size));
}

static bool has_sizes(const sl_sheet_layout_t *layout)
{
    return layout->first && sl_header_has_sizes(&layout->header);
}

/* Excel saves CSV in the code page of its country, and only the headings can tell which that is. */
static void try_code_pages(sl_reading_t *self, sl_bytes_t file, sl_sheet_t *sheet, sl_sheet_layout_t *best)
{
    static const char *const pages[] = {"Windows-1250", "Windows-1251", "Windows-1255", "Windows-1256",
                                        "GBK"};
    for (size_t i = 0; i < sizeof pages / sizeof *pages && !has_sizes(best) && !self->notes->error; i++) {
        sl_writer_t text = {0};
        sl_sheet_t trial = {0};
        char separator = 0;
        sl_sheet_layout_t layout = {.merit = -1};
        if (vet_text(self, sl_encoding_convert(file, (sl_encoding_t){pages[i], 0}, &text), &text.buffer))
            layout = split(self, sl_writer_bytes(&text), &trial, &separator);
        sl_writer_reset(&text);
        sl_sheet_free(has_sizes(&layout) ? sheet : &trial);
        if (has_sizes(&layout)) {
            *sheet = trial;
            *best = layout;
            self->list.encoding = pages[i];
            self->list.separator = separator;
        }
    }
}

static sl_sheet_layout_t open_text(sl_reading_t *self, sl_bytes_t file, sl_sheet_t *sheet)
{
    sl_cutlist_t *list = &self->list;
    sl_writer_t text = {0};
    sl_sheet_layout_t layout = {.merit = -1};
    if (vet_text(self, sl_encoding_decode(file, &text, &list->encoding), &text.buffer))
        layout = split(self, sl_writer_bytes(&text), sheet, &list->separator);
    sl_writer_reset(&text);
    if (strcmp(list->encoding, "Windows-1252") == 0)
        try_code_pages(self, file, sheet, &layout);
    if (!list->separator)
        sl_reading_refuse(self, NULL, -1, "is not text in %s; save it as UTF-8", list->encoding);
    return layout;
}

static bool is_wanted(const sl_reading_t *self, const sl_tab_t *tab)
{
    return tab->part &&
           (self->settings->sheet ? sl_is_same_text(tab->name, self->settings->sheet) : !tab->is_hidden);
}

static bool holds_list(const sl_sheet_layout_t *layout, const sl_sheet_t *sheet)
{
    return layout->first && layout->first < sheet->items + sheet->count &&
           sl_header_has_sizes(&layout->header) && !layout->header.missing;
}

/* Parts under unknown headings outrank the boards in store, so that the refusal shows those headings. */
typedef enum { NO_LIST, SUPPLY, UNKNOWN_PARTS, LIST, PARTS } claim_t;

static claim_t claim_of(const sl_tab_t *tab, const sl_sheet_layout_t *layout, const sl_sheet_t *sheet)
{
    const sl_sheet_kind_t kind = sl_sheet_kind(tab->name);
    if (holds_list(layout, sheet))
        return kind == SL_SHEET_OF_PARTS ? PARTS : kind == SL_SHEET_OF_SUPPLY ? SUPPLY : LIST;
    return kind == SL_SHEET_OF_PARTS && sheet->count > 0 ? UNKNOWN_PARTS : NO_LIST;
}

/* A sheet that is left unread gets a warning if this holds. */
static bool may_hold_parts(claim_t claim, const sl_sheet_t *sheet)
{
    return claim != NO_LIST || sl_sheet_has_figures(sheet);
}

static void pass_over(sl_reading_t *self, const sl_tab_t *tab)
{
    sl_reading_remark(
        self, SL_WARN_FIRST, NULL, -1, "has a sheet \"%.60s\" that is not read%s", tab->name,
        sl_takes_material_from(self->settings, "sheets")
            ? ", since it seems to hold no list of parts"
            : "; the setting sheet chooses one, and material-from = sheets reads one for each material");
}

static size_t budget_of_sheet(const sl_reading_t *self)
{
    enum { SHEETS_IN_FULL = 4 }; /* more than these share their budgets */
    const size_t sheets = self->settings->sheet ? 1 : self->list.sheets.count;
    return (size_t)SL_SEARCH_BUDGET * SHEETS_IN_FULL / SL_MAX(sheets, SHEETS_IN_FULL);
}

/* Takes the first sheet with the best claim, or failing any the one that comes nearest to a list. */
static sl_sheet_layout_t choose_sheet(sl_reading_t *self, sl_workbook_t *book, sl_sheet_t *sheet)
{
    const size_t budget = budget_of_sheet(self);
    sl_sheet_layout_t best = {.merit = -1};
    const sl_tab_t *chosen = NULL;
    claim_t best_claim = NO_LIST;
    bool is_missed[SL_MAX_SHEETS] = {0};
    for (const sl_tab_t *tab = book->tabs; tab < book->tabs + book->tab_count && !self->notes->error; tab++) {
        if (!is_wanted(self, tab))
            continue;
        sl_sheet_t trial;
        const int error = sl_workbook_read_sheet(book, tab, &trial);
        const sl_sheet_layout_t layout =
            error ? (sl_sheet_layout_t){.merit = -1} : sl_sheet_layout_find(&trial, self->settings, budget);
        const claim_t claim = error ? NO_LIST : claim_of(tab, &layout, &trial);
        const bool is_better =
            !chosen || claim > best_claim || (best_claim == NO_LIST && layout.merit > best.merit);
        if (error && (best_claim == NO_LIST || error == -ENOMEM ||
                      sl_sheet_kind(tab->name) > sl_sheet_kind(chosen->name)))
            self->notes->error = error;
        is_missed[tab - book->tabs] = error || may_hold_parts(claim, &trial);
        if (is_better) {
            sl_sheet_free(sheet);
            *sheet = trial;
            best = layout;
            chosen = tab;
            best_claim = claim;
        } else {
            sl_sheet_free(&trial);
        }
        if (error && error != -ENOMEM)
            book->package.error = 0;
    }
    for (size_t i = 0; i < book->tab_count && best_claim != NO_LIST && !self->notes->error; i++)
        if (is_missed[i] && &book->tabs[i] != chosen)
            pass_over(self, &book->tabs[i]);
    if (best_claim == SUPPLY && !self->settings->sheet && self->list.sheets.count > 1)
        sl_reading_remark(self, SL_WARN_FIRST, NULL, -1,
                          "is read from the sheet \"%.60s\", which may hold the boards in store; the setting "
                          "sheet chooses one",
                          chosen->name);
    if (chosen)
        self->list.sheet = sl_reading_keep(self, chosen->name, strlen(chosen->name));
    else if (self->settings->sheet)
        sl_reading_refuse(self, NULL, -1, "has no sheet \"%.60s\"; its first is \"%.60s\"",
                          self->settings->sheet, book->tabs->name);
    return best;
}

static void name_rows(sl_reading_t *self, const sl_tab_t *tab, sl_sheet_t *sheet)
{
    const char *name = sl_reading_keep(self, tab->name, strlen(tab->name));
    for (size_t i = 0; i < sheet->count; i++)
        sheet->items[i].sheet = name;
}

/* Every sheet that holds a list, as one table under the header of the first. */
static sl_sheet_layout_t join_sheets(sl_reading_t *self, sl_workbook_t *book, sl_sheet_t *sheet)
{
    sl_sheet_layout_t joined = {.merit = -1};
    ptrdiff_t first = 0;
    for (const sl_tab_t *tab = book->tabs; tab < book->tabs + book->tab_count && !self->notes->error; tab++) {
        if (!is_wanted(self, tab))
            continue;
        sl_sheet_t next;
        self->notes->error = sl_workbook_read_sheet(book, tab, &next);
        name_rows(self, tab, &next);
        const sl_sheet_layout_t layout =
            self->notes->error ? joined : sl_sheet_layout_find(&next, self->settings, budget_of_sheet(self));
        const claim_t claim = self->notes->error ? NO_LIST : claim_of(tab, &layout, &next);
        if (self->notes->error || (!self->settings->sheet && claim < LIST)) {
            if (may_hold_parts(claim, &next))
                pass_over(self, tab);
        } else if (!self->list.sheet) {
            self->list.sheet = sl_reading_keep(self, tab->name, strlen(tab->name));
            first = layout.first ? layout.first - next.items : -1;
            joined = layout;
            *sheet = next;
            continue;
        } else if (!sl_row_repeats(&layout.headings, &joined.headings, 0)) {
            sl_reading_refuse(
                self, &layout.headings, -1,
                "has other headings than the sheet \"%.60s\"; make them the same, or hide the sheet",
                self->list.sheet);
        } else if (sl_sheet_join(sheet, &next, layout.first) < 0) {
            sl_reading_lack_memory(self);
        }
        sl_sheet_free(&next);
    }
    if (!self->list.sheet && !self->notes->error) { /* the refusal is to show the likeliest headings */
        self->notes->remarks.count = 0;
        return choose_sheet(self, book, sheet);
    }
    joined.first = self->notes->error || first < 0 ? NULL : sheet->items + first;
    return joined;
}

static sl_sheet_layout_t open_workbook(sl_reading_t *self, sl_bytes_t file, sl_sheet_t *sheet)
{
    sl_workbook_t book;
    self->list.encoding = "xlsx";
    self->notes->error = sl_workbook_open(&book, file, self->notes->refusal);
    for (const sl_tab_t *tab = book.tabs; tab < book.tabs + book.tab_count && !self->notes->error; tab++) {
        const char *name = sl_reading_keep(self, tab->name, strlen(tab->name));
        if (tab->part && !tab->is_hidden && !SL_APPEND(&self->list.sheets, name))
            sl_reading_lack_memory(self);
    }
    sl_sheet_layout_t layout = {.merit = -1};
    if (!self->notes->error)
        layout = (sl_takes_material_from(self->settings, "sheets") ? join_sheets : choose_sheet)(self, &book,
                                                                                                 sheet);
    sl_workbook_close(&book);
    return layout;
}

static bool starts_with(sl_bytes_t file, const char magic[4])
{
    return file.size >= 4 && memcmp(file.data, magic, 4) == 0;
}

sl_sheet_layout_t sl_reading_open(sl_reading_t *self, sl_bytes_t file, sl_sheet_t *sheet)
{
    if (file.size > SL_MAX_CUTLIST_BYTES)
        self->notes->error =
            SL_REFUSE(self->notes->refusal, SL_TOO_LARGE, "", "is over %zu MiB", SL_MAX_CUTLIST_BYTES >> 20);
    else if (starts_with(file, "\xd0\xcf\x11\xe0")) /* .xls, or a workbook with a password */
        sl_reading_refuse(self, NULL, -1, "is a workbook; save it as CSV, or as .xlsx with no password");
    else if (sl_is_workbook(file))
        return open_workbook(self, file, sheet);
    else
        return open_text(self, file, sheet);
    return (sl_sheet_layout_t){.merit = -1};
}

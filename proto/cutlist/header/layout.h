/* Where the header of a sheet is. */
#ifndef SL_PROTO_CUTLIST_HEADER_LAYOUT_H
#define SL_PROTO_CUTLIST_HEADER_LAYOUT_H

#include "proto/cutlist/header/header.h"

typedef struct {
    sl_row_t headings;     /* numbered 0 and without cells if the sheet has none */
    const sl_row_t *first; /* under them; NULL if the sheet is empty, or lacks the row that a setting names */
    sl_header_t header;
    int merit; /* the higher, the more sense the sheet makes */
} sl_sheet_layout_t;

/* Whether the row is a caption that says that its table holds the boards in store, which have sizes too. */
bool sl_row_names_supply(const sl_row_t *row);

/* What a sheet of a workbook holds, by its name. The later, the likelier it is to be the list. */
typedef enum { SL_SHEET_OF_SUPPLY, SL_SHEET_OF_ANYTHING, SL_SHEET_OF_PARTS } sl_sheet_kind_t;

sl_sheet_kind_t sl_sheet_kind(const char *name);

/* Whether some row has numbers enough for a piece's sides, whatever the headings say. */
bool sl_sheet_has_figures(const sl_sheet_t *sheet);

/* Trying a row as a header is slow, so a search has a budget, in bytes of text. The widest row fits this one.
 */
enum { SL_SEARCH_BUDGET = 128 << 10 };

size_t sl_row_search_cost(const sl_row_t *row);

sl_sheet_layout_t sl_sheet_layout_find(const sl_sheet_t *sheet, const sl_cutlist_settings_t *settings,
                                       size_t budget);

#endif

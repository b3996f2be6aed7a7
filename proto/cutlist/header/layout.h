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

/* Whether a caption or a sheet's name says that the table holds the boards in store, which have sizes too. */
bool sl_names_supply(const char *text);

/* Whether the row is such a caption. */
bool sl_row_names_supply(const sl_row_t *row);

sl_sheet_layout_t sl_sheet_layout_find(const sl_sheet_t *sheet, const sl_cutlist_settings_t *settings);

#endif

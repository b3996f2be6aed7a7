/* What the columns of a cut list mean, by their headings and by the settings. */
#ifndef SL_PROTO_CUTLIST_HEADER_HEADER_H
#define SL_PROTO_CUTLIST_HEADER_HEADER_H

#include "proto/cutlist/header/vocabulary.h"
#include "proto/cutlist/settings.h"
#include "proto/cutlist/sheet/sheet.h"
#include "proto/cutlist/text/number.h"

typedef struct {
    int column; /* the best for its role, or -1 */
    int rival;  /* one that is just as good, or -1 */
    int second; /* the next best, such as the finished size beside the raw one, or -1 */
    int unsure; /* one that has a word of this role among unknown ones, or -1 */
    int rank, second_rank;
    int part; /* from 1, where its cells hold several sizes; or 0 */
    bool is_raw;
    bool is_named;    /* by a setting */
    bool is_rare;     /* as the word in its heading is */
    bool is_stand_in; /* such as a height that is taken as the length */
    const char *unit; /* that its heading names, or NULL */
} sl_column_t;

#define SL_NO_COLUMN ((sl_column_t){.column = -1, .rival = -1, .second = -1, .unsure = -1})

typedef struct {
    sl_column_t roles[SL_COLUMN_ROLES];
    int known; /* roles that have a column */
    bool is_french;
    bool is_plain;     /* it has headings for both length and width, and needs no stand-in */
    bool is_by_letter; /* a setting gives a size's column by its letter, which fits any row */
    bool has_order;    /* the heading of a cell of sizes says which is which */
    bool is_spread;    /* the parts of a size have a cell each, under one heading */
    bool is_ignored[SL_MAX_COLUMNS];
    bool is_withheld[SL_MAX_COLUMNS]; /* by unknown_headings alone */
    const char *missing;              /* what a setting calls a column that the row does not have, or NULL */
} sl_header_t;

sl_header_t sl_header_read(const sl_row_t *row, const sl_cutlist_settings_t *settings);

static inline bool sl_header_has_sizes(const sl_header_t *self)
{
    return self->roles[SL_COLUMN_LENGTH].column >= 0 && self->roles[SL_COLUMN_WIDTH].column >= 0;
}

/* Of the material, whose name two columns may make. */
static inline bool sl_column_joins_second(const sl_column_t *self)
{
    return self->second >= 0 && (self->is_named || self->second_rank >= SL_RANK_STOCK);
}

#endif

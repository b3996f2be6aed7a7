/* A cut list is read in three passes: find the table, read its rows, and look for doubts. The files of the
 * reader are declared here from the bottom up, and each calls only those before it. */
#ifndef SL_PROTO_CUTLIST_READER_READING_H
#define SL_PROTO_CUTLIST_READER_READING_H

#include "proto/cutlist/cutlist.h"
#include "proto/cutlist/header/layout.h"

enum { SL_MAX_REMARKS = 5000 };

/* What the column for the grain says as a whole, which decides what a 0 or a yes in it means. */
typedef struct {
    bool names_a_way;  /* in its heading, such as "along grain" */
    bool is_across;    /* and that way is across the piece */
    bool has_codes;    /* 0 for none, 1 for length and 2 for width */
    bool has_initials; /* for yes, such as Y or X, that are not axes or sides */
    int doubted;       /* a column that speaks of grain but is not read, or -1 */
} sl_grain_column_t;

/* The words above a section of pieces, or the name of its sheet. All zero is none. */
typedef struct {
    const sl_row_t *row;
    const char *text;
    const char *material, *thickness; /* the parts of the text; the second may be NULL */
    bool has_pieces;
} sl_caption_t;

/* In the order in which they are listed. */
typedef enum {
    SL_WARN_FIRST, /* the list as a whole may be cut wrongly, as when a column is left out */
    SL_WARN,       /* a guess that changes what is cut */
    SL_WARN_AND_SKIP,
    SL_SKIP,      /* which the file plainly meant */
    SL_WARN_LAST, /* of names, labels and the like */
} sl_remark_kind_t;

typedef struct {
    sl_remark_t remark;
    sl_remark_kind_t kind;
} sl_note_t;

enum { SL_MAX_ROWS_NAMED = 4 };

/* A warning about a row, with the later rows for which it holds too. */
typedef struct {
    const char *format;
    int column;
    size_t remark; /* its place among them all */
    size_t repeats;
    int rows[SL_MAX_ROWS_NAMED]; /* the first of those */
    bool spans_sheets;
} sl_refrain_t;

/* All that a const reading can add to. Its error sticks, so that only the first is reported. */
typedef struct {
    struct {
        sl_note_t *items;
        size_t count;
        size_t capacity;
    } remarks;
    struct {
        sl_refrain_t *items;
        size_t count;
        size_t capacity;
    } refrains;
    sl_refusal_t *refusal;
    int error;
} sl_notes_t;

typedef struct {
    sl_cutlist_t list;
    sl_notes_t *notes;
    const sl_cutlist_settings_t *settings;

    /* The table, as the first pass finds it. */
    const sl_sheet_t *sheet;
    const sl_row_t *headings;
    const sl_row_t *first, *end; /* of the rows under them */
    sl_header_t header;
    sl_grain_column_t grain;
    char decimal_mark; /* if the file's numbers agree on one, or 0 */
    bool has_three_decimals;
    bool has_likely_point;   /* in a number like 23.375 */
    const char *common_unit; /* to which sizes are converted, or NULL */
    const char *bare_unit;   /* as the setting names it, or NULL */

    /* What the second pass has met so far. */
    size_t searched; /* bytes of the rows under the header that were tried as headers */
    bool has_converted;
    bool has_ended;              /* at another table */
    bool is_in_summary;          /* which lasts until the header is repeated */
    unsigned said;               /* the warnings that are given only once */
    const sl_row_t **piece_rows; /* one for each piece so far */
    sl_caption_t *captions;      /* likewise */
    sl_caption_t caption;        /* the latest */
    bool has_headed_sections;    /* each has a header, whose first cell is its caption */
    const sl_row_t *bare_row;    /* and column, of the first size that has no unit; or NULL */
    int bare_column;
} sl_reading_t;

/* notes.c. Column -1 is the row as a whole, and a NULL row the file. */
SL_PRINTF(4, 5)
void sl_reading_refuse(const sl_reading_t *self, const sl_row_t *row, int column, const char *format, ...);

void sl_reading_lack_memory(const sl_reading_t *self);

/* A warning that holds for several rows is given once. */
SL_PRINTF(5, 6)
void sl_reading_remark(const sl_reading_t *self, sl_remark_kind_t kind, const sl_row_t *row, int column,
                       const char *format, ...);

/* A copy in the list's zone; "" once memory is short. */
const char *sl_reading_keep(const sl_reading_t *self, const char *text, size_t size);

/* Its heading, or else its letter. */
const char *sl_reading_column_name(const sl_reading_t *self, int column);

/* Whether a remark has been made on that heading. */
bool sl_reading_is_doubted(const sl_reading_t *self, int column);

/* Gives the list its remarks in their order, and frees the notes. */
void sl_reading_close_notes(sl_reading_t *self);

typedef enum {
    SL_ONCE_CONVERTED,
    SL_ONCE_THICKNESS_UNIT,
    SL_ONCE_EXTRAS,

} sl_once_t;

static inline bool sl_reading_is_first(sl_reading_t *self, sl_once_t warning)
{
    const unsigned before = self->said;
    self->said |= 1U << warning;
    return self->said != before;
}

static inline void sl_reading_note_bare(sl_reading_t *self, const sl_row_t *row, int column)
{
    self->bare_column = self->bare_row ? self->bare_column : column;
    self->bare_row = self->bare_row ? self->bare_row : row;
}

/* Whether a column has no role, although no setting says so. */
static inline bool sl_reading_is_unread(const sl_reading_t *self, int column)
{
    return !self->list.columns[column].role && !self->list.columns[column].is_ignored &&
           !(column < SL_MAX_COLUMNS && self->header.is_withheld[column]);
}

/* Whether it is the first row under the header of its sheet. */
static inline bool sl_reading_starts_table(const sl_reading_t *self, const sl_row_t *row)
{
    return row == self->first || row->sheet != row[-1].sheet;
}

/* reading.c */

/* The row's text for a role. Where that is a part of a cell, it is put into the room. */
const char *sl_reading_cell(const sl_reading_t *self, const sl_row_t *row, sl_column_role_t role,
                            char room[SL_MAX_FOLDED]);

/* A first look at its number, in whatever unit, that refuses nothing; or NaN. */
double sl_reading_figure(const sl_reading_t *self, const sl_row_t *row, sl_column_role_t role);

/* Whether the column's numbers differ from that side's, but in most rows by no more than the factor. */
bool sl_reading_holds_like(const sl_reading_t *self, int column, sl_column_role_t side, double factor);

bool sl_is_blank(const char *cell); /* empty, a dash, n/a or the like */

/* units.c. A unit may be NULL. */

/* By the cell, or else by its column. */
const char *sl_reading_stated_unit(const sl_reading_t *self, const sl_row_t *row, sl_column_role_t role);

void sl_reading_find_common_unit(sl_reading_t *self);
void sl_reading_take_unit(sl_reading_t *self, const sl_row_t *row, int column, const char *unit);
double sl_reading_convert(sl_reading_t *self, const sl_row_t *row, int column, double size, const char *unit);

bool sl_heads_units(const char *heading);

/* That of the row's column of units. */
const char *sl_reading_row_unit(sl_reading_t *self, const sl_row_t *row);

/* Takes the units of a row that has nothing else under the sizes. Returns whether it is one. */
bool sl_reading_unit_row(sl_reading_t *self, const sl_row_t *row);

/* cells.c: one cell as a number or a choice. Each returns false if the cell is empty or was refused. */

void sl_reading_find_decimal_mark(sl_reading_t *self);
bool sl_reading_amount(sl_reading_t *self, const sl_row_t *row, sl_column_role_t role, double *amount);
bool sl_reading_choice(sl_reading_t *self, const sl_row_t *row, sl_column_role_t role, bool *choice);

/* Returns 1 for yes, 0 for no and -1 for anything else, and refuses nothing. */
int sl_reading_answer(const sl_reading_t *self, const sl_row_t *row, sl_column_role_t role);

/* A size that lies along that side of the piece, and failing any other unit is in that of the side. */
bool sl_reading_size(sl_reading_t *self, const sl_row_t *row, sl_column_role_t role, sl_axis_t side,
                     double *size);

/* goods.c: "edge banding" or "hardware" for a row that clearly is that, or else NULL. Warns of one that may
 * be. */

const char *sl_reading_other_goods(sl_reading_t *self, const sl_row_t *row);

/* captions.c */

bool sl_row_is_lone_text(const sl_row_t *row); /* and so no size, even if it starts with a number */
void sl_reading_find_first_caption(sl_reading_t *self);
void sl_reading_take_header_as_caption(sl_reading_t *self, const sl_row_t *row);

/* Takes a row that has no size. Returns whether it names the material of those under it. */
bool sl_reading_take_caption(sl_reading_t *self, const sl_row_t *row);

/* Notes the next piece's caption. Returns the one that gives its stock, by the setting material-from. */
sl_caption_t sl_reading_source_of_stock(sl_reading_t *self, const sl_row_t *row);

/* sorting.c: rows that are no pieces. */

bool sl_reading_has_no_size(const sl_reading_t *self, const sl_row_t *row);
int sl_reading_void_side(const sl_reading_t *self,
                         const sl_row_t *row); /* the column of a side of 0, or -1 */
bool sl_reading_is_sum(const sl_reading_t *self, const sl_row_t *row);

/* Whether it holds the headings of figures that lie in the columns of the sizes, such as areas. */
bool sl_reading_heads_summary(const sl_reading_t *self, const sl_row_t *row);

/* stock.c: what the next piece is cut from. */

void sl_reading_stock(sl_reading_t *self, const sl_row_t *row);

/* grain.c */

typedef struct {
    bool rotate;
    bool is_across; /* so its width lies along the board */
} sl_lie_t;

void sl_reading_settle_grain(sl_reading_t *self);
sl_lie_t sl_reading_lie(sl_reading_t *self, const sl_row_t *row);

/* names.c: writes the next piece's id. That of a piece with no name is its listed size. */

void sl_reading_write_id(sl_reading_t *self, const sl_row_t *row, const double listed[2], sl_writer_t *out);

/* extras.c: gives each piece the cells that had no use. */

void sl_reading_keep_extras(sl_reading_t *self);

/* kinds.c: the columns for stacks, variable parts and faces. */

typedef struct {
    sl_axis_t axis;
    double most;  /* or 0 for a piece of one size */
    double total; /* that is ordered, or NAN */
} sl_range_t;

const char *sl_reading_stack(sl_reading_t *self, const sl_row_t *row); /* or NULL */
sl_range_t sl_reading_range(sl_reading_t *self, const sl_row_t *row, const double size[2]);

/* withheld.c: the columns that stay unread, since the list's order began without them. */

enum { SL_MAX_WITHHELD = 2 * SL_COLUMN_ROLES };

/* All zero is none. */
typedef struct {
    sl_writer_t headings; /* in the form of unknown_headings */
    struct {
        const char *heading, *role;
    } lost[SL_MAX_WITHHELD]; /* those of them that have a role when none is withheld */
    size_t lost_count;
} sl_withheld_t;

/* Adds the given unknown headings that the reading has made use of. Returns whether there are any. */
bool sl_withheld_extend(sl_withheld_t *self, const sl_reading_t *reading, const sl_cutlist_settings_t *given);
void sl_withheld_warn(const sl_withheld_t *self, const sl_reading_t *reading);
void sl_reading_mark_unknown(sl_reading_t *self, const sl_cutlist_settings_t *given);

/* The first pass. source.c finds the sheet that holds the list, which the caller frees. columns.c checks its
 * header against the cells under it, and fills in the list's columns. */

sl_sheet_layout_t sl_reading_open(sl_reading_t *self, sl_bytes_t file, sl_sheet_t *sheet);
void sl_reading_settle_columns(sl_reading_t *self);

/* The second pass, in rows.c: from the rows under the header to the list's pieces. */

void sl_reading_read_rows(sl_reading_t *self);

/* The third pass warns of what a list that was read without a fault may yet have meant otherwise. pooling.c
 * looks for rows that would be cut from the same boards, although the file tells them apart. */

void sl_reading_doubt_column(const sl_reading_t *self, int column,
                             sl_column_role_t role); /* that is not read */
void sl_reading_raise_doubts(const sl_reading_t *self);
void sl_reading_doubt_pooling(const sl_reading_t *self);

/* report.c */

void sl_reading_report(const sl_reading_t *self, sl_writer_t *out);

#endif

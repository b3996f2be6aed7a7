/* What the columns of a cut list mean, by their headings in English, German, French, Portuguese or Spanish.
 */
#ifndef SL_PROTO_CUTLIST_HEADER_H
#define SL_PROTO_CUTLIST_HEADER_H

#include "proto/cutlist/sheet.h"

typedef enum {
    SL_COLUMN_LENGTH,
    SL_COLUMN_WIDTH,
    SL_COLUMN_ID,
    SL_COLUMN_QUANTITY,
    SL_COLUMN_VALUE,
    SL_COLUMN_ROTATE,
    SL_COLUMN_ALLOW,
    SL_COLUMN_ENABLED,
    SL_COLUMN_DISABLED,
    SL_COLUMN_THICKNESS,
    SL_COLUMN_MATERIAL,
    SL_COLUMN_MAX_LENGTH,
    SL_COLUMN_MAX_WIDTH,
    SL_COLUMN_ALLOW_ONE_FACE,
    SL_COLUMN_STACK,
    SL_COLUMN_ROLES,
    SL_FIRST_KIND_COLUMN = SL_COLUMN_MAX_LENGTH, /* from here on, a column is ignored rather than refused */
} sl_column_role_t;

typedef struct {
    int column; /* the best for its role, or -1 */
    int rival;  /* one that is just as good, or -1 */
    int second; /* the next best, such as the finished size beside the raw one, or -1 */
    int unsure; /* one that has a word of this role among unknown ones, or -1 */
    bool is_raw;
    const char *unit; /* that its heading names, or NULL */
} sl_column_t;

typedef struct {
    sl_column_t roles[SL_COLUMN_ROLES];
    int known; /* roles that have a column */
    bool is_french;
} sl_header_t;

sl_header_t sl_header_read(const sl_row_t *row);

static inline bool sl_header_has_sizes(const sl_header_t *self)
{
    return self->roles[SL_COLUMN_LENGTH].column >= 0 && self->roles[SL_COLUMN_WIDTH].column >= 0;
}

const char *sl_column_role_name(sl_column_role_t role);

#endif

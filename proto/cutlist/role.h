/* What a column of a cut list may mean. */
#ifndef SL_PROTO_CUTLIST_ROLE_H
#define SL_PROTO_CUTLIST_ROLE_H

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
    SL_COLUMN_SIZE, /* two or three in one cell */
    SL_COLUMN_TYPE, /* of material, which tells edge banding from wood */
    SL_COLUMN_GRAIN,
    SL_COLUMN_MAX_LENGTH,
    SL_COLUMN_MAX_WIDTH,
    SL_COLUMN_ALLOW_ONE_FACE,
    SL_COLUMN_STACK,
    SL_COLUMN_ROLES,
    SL_FIRST_KIND_COLUMN = SL_COLUMN_MAX_LENGTH, /* from here on, a column is ignored rather than refused */
} sl_column_role_t;

const char *sl_column_role_name(sl_column_role_t role);

enum { SL_MAX_COLUMNS = 512, SL_MAX_LETTERS = 8 };

/* As a spreadsheet shows them: A for 0, AA for 26. Returns the text. */
const char *sl_column_letters(int column, char text[SL_MAX_LETTERS]);

#endif

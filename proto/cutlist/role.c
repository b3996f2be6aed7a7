#include "proto/cutlist/role.h"

const char *sl_column_role_name(sl_column_role_t role)
{
    static const char *const names[] = {
        [SL_COLUMN_LENGTH] = "length",
        [SL_COLUMN_WIDTH] = "width",
        [SL_COLUMN_ID] = "id",
        [SL_COLUMN_QUANTITY] = "quantity",
        [SL_COLUMN_VALUE] = "value",
        [SL_COLUMN_ROTATE] = "rotate",
        [SL_COLUMN_ALLOW] = "allow",
        [SL_COLUMN_ENABLED] = "enabled",
        [SL_COLUMN_DISABLED] = "disabled",
        [SL_COLUMN_THICKNESS] = "thickness",
        [SL_COLUMN_MATERIAL] = "material",
        [SL_COLUMN_SIZE] = "size",
        [SL_COLUMN_TYPE] = "type",
        [SL_COLUMN_GRAIN] = "grain",
        [SL_COLUMN_MAX_LENGTH] = "max_length",
        [SL_COLUMN_MAX_WIDTH] = "max_width",
        [SL_COLUMN_ALLOW_ONE_FACE] = "allow_one_face",
        [SL_COLUMN_STACK] = "stack",
    };
    return names[role];
}

const char *sl_column_letters(int column, char text[SL_MAX_LETTERS])
{
    int size = 0;
    for (int rest = column; rest >= 0; rest = rest / 26 - 1)
        size++;
    text[size] = '\0';
    for (int rest = column; size > 0; rest = rest / 26 - 1)
        text[--size] = (char)('A' + rest % 26);
    return text;
}

#include "proto/cutlist/reader/reading.h"
#include "proto/job/pieces.h"

enum { MAX_ID_STEM = SL_MAX_NAME - 8 };

static bool is_taken(const sl_cutlist_t *list, const char *name)
{
    for (size_t i = 0; i < list->rows.count; i++)
        if (strcmp(list->rows.items[i].piece.id, name) == 0)
            return true;
    return false;
}

/* Returns whether the name needed a number. */
static bool make_unique(const sl_cutlist_t *list, char name[SL_MAX_NAME + 1])
{
    const size_t stem = strlen(name);
    int copy = 1;
    for (size_t i = 0; i < list->rows.count; i++) {
        const char *rival = list->rows.items[i].piece.id;
        copy += strncmp(rival, name, stem) == 0 && strncmp(rival + stem, " (", 2) == 0;
    }
    while (is_taken(list, name))
        snprintf(name + stem, SL_MAX_NAME + 1 - stem, " (%d)", ++copy);
    return name[stem];
}

/* A piece with no name goes by its size, which unlike its position outlasts edits to other rows. */
static void spell(char id[SL_MAX_NAME + 1], const char *name, const double size[2])
{
    if (*name)
        snprintf(id, SL_MAX_NAME + 1, "%.*s", (int)sl_utf8_prefix(name, strnlen(name, MAX_ID_STEM)), name);
    else
        snprintf(id, SL_MAX_NAME + 1, "%.13gx%.13g", size[SL_X], size[SL_Y]);
}

void sl_reading_write_id(sl_reading_t *self, const sl_row_t *row, const double listed[2], sl_writer_t *out)
{
    const sl_column_t *role = &self->header.roles[SL_COLUMN_ID];
    const char *name = sl_row_cell(row, *sl_row_cell(row, role->column) ? role->column : role->second);
    char id[SL_MAX_NAME + 1];
    spell(id, name, listed);
    if (strlen(name) > MAX_ID_STEM)
        sl_reading_remark(self, SL_WARN_LAST, row, role->column,
                          "is a name of over %d bytes, so it is shortened", MAX_ID_STEM);
    if (make_unique(&self->list, id) && *name)
        sl_reading_remark(self, SL_WARN_LAST, row, role->column, "repeats a name, so this piece is \"%.80s\"",
                          id);
    sl_write_member(out, "id");
    sl_write_text(out, id);
}

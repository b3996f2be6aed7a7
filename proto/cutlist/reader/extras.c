#include "proto/cutlist/reader/reading.h"
#include "proto/job/pieces.h"

/* Of one piece's headings and texts. Every plan that places the piece repeats them. */
enum { MAX_BYTES = 1024, LONGEST_HEADING = 80 };

/* A repeated heading gets its letter. Returns NULL for a column that does not travel. */
static const char *heading_for(sl_reading_t *self, int column)
{
    const sl_column_use_t *columns = self->list.columns;
    if (columns[column].role || columns[column].is_ignored || !*columns[column].heading)
        return NULL;
    const char *heading = columns[column].heading;
    const size_t size = sl_utf8_prefix(heading, strnlen(heading, LONGEST_HEADING));
    char letters[SL_MAX_LETTERS], marked[LONGEST_HEADING + SL_MAX_LETTERS + sizeof " ()"],
        suffix[SL_MAX_LETTERS + sizeof " ()"];
    snprintf(suffix, sizeof suffix, " (%s)", sl_column_letters(column, letters));
    bool is_plain = !heading[size];
    for (int other = 0; other < column && is_plain; other++)
        is_plain = strcmp(columns[other].heading, heading) != 0;
    snprintf(marked, sizeof marked, "%.*s%s", (int)size, heading, is_plain ? "" : suffix);
    return sl_reading_keep(self, marked, strlen(marked));
}

static bool has_heading(const sl_extra_t *items, size_t count, const char *heading)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(items[i].heading, heading) == 0)
            return true;
    return false;
}

static sl_extras_t extras_of(sl_reading_t *self, const sl_row_t *row, const char *const *headings,
                             int columns)
{
    sl_extra_t items[SL_MAX_EXTRAS];
    size_t count = 0, bytes = 0;
    for (int column = 0; column < columns; column++) {
        const char *cell = sl_row_cell(row, column);
        if (!headings[column] || !*cell || sl_row_has_mark(row, column, SL_CELL_FORMULA))
            continue;
        const size_t size = strnlen(cell, SL_MAX_NAME), more = size + strlen(headings[column]);
        const bool fits = count < SL_MAX_EXTRAS && bytes + more <= MAX_BYTES &&
                          !has_heading(items, count, headings[column]);
        if (fits) {
            items[count++] = (sl_extra_t){headings[column], sl_reading_keep(self, cell, size)};
            bytes += more;
        }
        if ((!fits || cell[size]) && sl_reading_is_first(self, SL_ONCE_EXTRAS))
            sl_reading_remark(self, SL_WARN_LAST, row, column,
                              "does not fit on a label whole; ignore-column leaves a column out");
    }
    sl_extra_t *kept = count > 0 ? msgpack_zone_malloc(self->list.zone, count * sizeof *kept) : NULL;
    if (count > 0 && !kept)
        sl_reading_lack_memory(self);
    return kept ? (sl_extras_t){memcpy(kept, items, count * sizeof *kept), count} : (sl_extras_t){0};
}

void sl_reading_keep_extras(sl_reading_t *self)
{
    const char *headings[SL_MAX_COLUMNS];
    const int columns = (int)SL_MIN(self->list.column_count, SL_MAX_COLUMNS);
    for (int column = 0; column < columns; column++)
        headings[column] = heading_for(self, column);
    for (size_t i = 0; i < self->list.rows.count && !self->notes->error; i++)
        self->list.rows.items[i].extras = extras_of(self, self->piece_rows[i], headings, columns);
}

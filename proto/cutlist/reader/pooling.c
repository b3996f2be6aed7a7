/* A part of the wrong material is spoilt, but a wrong guess at a material makes the line refuse boards. So
 * what only looks like a material is not read as one: it gets a warning that names the setting. */
#include "proto/cutlist/header/heading.h"
#include "proto/cutlist/reader/reading.h"
#include "proto/job/pieces.h"

/* A short word counts only whole, since a dashboard is not of ash. */
enum { SHORTEST_STEM = 5 };

/* The first that the cell names, as its place in the list; or NULL. */
static const char *material_in(const char *cell)
{
    char folded[SL_MAX_FOLDED];
    sl_fold(cell, folded);
    for (const char *at = folded; *(at += strspn(at, "0123456789"));) {
        const size_t letters = strcspn(at, "0123456789"), size = SL_MIN(sl_word_at(at), letters);
        for (const char *word = sl_material_words; size >= 3 && *word; word += strspn(word, " ")) {
            const size_t stem = strcspn(word, " ");
            if ((stem == size || (stem < size && stem >= SHORTEST_STEM)) && memcmp(word, at, stem) == 0)
                return word;
            word += stem;
        }
        at += SL_MAX(size, 1);
        while ((*at & 0xc0) == 0x80)
            at++;
    }
    return NULL;
}

/* Whether rows of one stock differ in the column. Each piece has the first of its stock in leaders. */
static bool splits_a_group(const sl_reading_t *self, const size_t *leaders, int column)
{
    for (size_t i = 0; i < self->list.rows.count; i++) {
        const char *cell = sl_row_cell(self->piece_rows[i], column),
                   *first = sl_row_cell(self->piece_rows[leaders[i]], column);
        if (strcmp(cell, first) != 0 && !sl_is_same_text(cell, first))
            return true;
    }
    return false;
}

typedef struct {
    bool are_materials; /* at least half of those that are filled name one */
    bool mix_materials; /* two rows of one stock name different ones */
    bool name_parts;
} cells_t;

static cells_t survey(const sl_reading_t *self, const size_t *leaders, int column)
{
    enum { ENOUGH_MISSES = 200 }; /* to give up, since a list may have a million cells */
    const char *first_named[SL_MAX_PIECE_TYPES] = {0};
    size_t hits = 0, misses = 0;
    cells_t cells = {0};
    for (size_t i = 0; i < self->list.rows.count && misses < hits + ENOUGH_MISSES; i++) {
        const char *cell = sl_row_cell(self->piece_rows[i], column);
        const char *material = *cell ? material_in(cell) : NULL, **first = &first_named[leaders[i]];
        hits += material != NULL;
        misses += *cell && !material;
        cells.mix_materials |= material && *first && material != *first;
        *first = material ? material : *first;
        cells.name_parts |= *cell && sl_is_phrase(cell, sl_part_words);
    }
    cells.are_materials = hits > 0 && hits >= misses;
    return cells;
}

/* By its heading: the material, the thickness, or neither. */
static int stock_role_of(const sl_reading_t *self, int column)
{
    const sl_column_t *roles = self->header.roles;
    const char *text = self->list.columns[column].heading;
    if (column == roles[SL_COLUMN_MATERIAL].second) /* unless it was found to say what is in store */
        return roles[SL_COLUMN_MATERIAL].second_rank > 0 ? SL_COLUMN_MATERIAL : SL_COLUMN_UNKNOWN;
    if (column == roles[SL_COLUMN_THICKNESS].second) /* the finished one, or one that was dropped aloud */
        return SL_COLUMN_UNKNOWN;
    if (sl_heading_hints_at(text, SL_COLUMN_THICKNESS) ||
        (roles[SL_COLUMN_THICKNESS].column < 0 && sl_starts_with_phrase(text, "s gauge mm")))
        return SL_COLUMN_THICKNESS;
    char folded[SL_MAX_FOLDED];
    sl_fold(text, folded);
    const sl_heading_t heading = sl_heading_read(text);
    const bool is_figure = heading.unit || *heading.sides || heading.mentions[SL_COLUMN_VALUE] ||
                           heading.mentions[SL_COLUMN_QUANTITY] ||
                           sl_has_stem(folded, "cost kost weight area", 0);
    return !is_figure &&
                   (sl_heading_hints_at(text, SL_COLUMN_MATERIAL) || sl_heading_has_stem(text, SL_WORD_GRADE))
               ? SL_COLUMN_MATERIAL
               : SL_COLUMN_UNKNOWN;
}

static bool names_any_material(const sl_reading_t *self)
{
    for (size_t i = 0; i < self->list.rows.count; i++)
        if (*sl_row_cell(self->piece_rows[i], self->header.roles[SL_COLUMN_MATERIAL].column))
            return true;
    return false;
}

/* No word list has every material. So where nothing else names them, a type is one unless it is a part. */
static bool holds_materials(const sl_reading_t *self, const size_t *leaders, int column, bool are_named)
{
    const char *text = self->list.columns[column].heading;
    const sl_heading_t heading = sl_heading_read(text);
    const bool is_type = heading.role == SL_COLUMN_TYPE && !heading.has_unknown_word;
    if (sl_heading_has_stem(text, SL_WORD_EDGE) || (are_named && !is_type))
        return false;
    const cells_t cells = survey(self, leaders, column);
    return cells.mix_materials || (is_type && !are_named && !cells.name_parts) ||
           (cells.are_materials && column != self->header.roles[SL_COLUMN_ID].second);
}

static void doubt_columns(const sl_reading_t *self, const size_t *leaders, bool are_named)
{
    const sl_column_t *roles = self->header.roles;
    for (int column = 0; column < (int)SL_MIN(self->list.column_count, SL_MAX_COLUMNS); column++) {
        const bool only_skips_rows = column == roles[SL_COLUMN_TYPE].column && !are_named;
        if (!(sl_reading_is_unread(self, column) || only_skips_rows) ||
            !splits_a_group(self, leaders, column) || sl_reading_is_doubted(self, column))
            continue;
        int role = stock_role_of(self, column);
        if (role == SL_COLUMN_UNKNOWN && holds_materials(self, leaders, column, are_named))
            role = SL_COLUMN_MATERIAL;
        if (role == SL_COLUMN_MATERIAL && are_named)
            sl_reading_remark(
                self, SL_WARN_FIRST, self->headings, column,
                "is ignored, but may be part of the material; if so, set material-column to \"%.60s,%.60s\"",
                sl_reading_column_name(self, roles[SL_COLUMN_MATERIAL].column),
                sl_reading_column_name(self, column));
        else if (role != SL_COLUMN_UNKNOWN)
            sl_reading_doubt_column(self, column, role);
    }
}

/* Such as "oak top" and "pine leg". */
static void doubt_names(const sl_reading_t *self, const size_t *leaders)
{
    const int names = self->header.roles[SL_COLUMN_ID].column;
    if (survey(self, leaders, names).mix_materials)
        sl_reading_remark(self, SL_WARN_FIRST, self->headings, names,
                          "speaks of several materials, but its rows are cut from the same boards; to keep "
                          "them apart, add a column of materials");
}

/* Beside a column of materials, captions may still give the thicknesses. */
static void doubt_captions(const sl_reading_t *self, const size_t *leaders, bool are_named)
{
    for (size_t i = 0; i < self->list.rows.count && !self->settings->material_from; i++) {
        const sl_caption_t *caption = &self->captions[i], *first = &self->captions[leaders[i]];
        if (!caption->text || (first->text && sl_is_same_text(caption->text, first->text)) ||
            (!first->text && i == leaders[i]) ||
            (are_named && (!caption->thickness || self->list.rows.items[i].stock.thickness > 0)))
            continue;
        sl_reading_remark(
            self, SL_WARN_FIRST, caption->row, -1,
            "starts a section \"%.40s\" that is cut from the same boards as one above it; if such "
            "captions name materials or thicknesses, set material-from = captions, or else "
            "material-from = columns",
            caption->text);
        return;
    }
}

static void doubt_gaps(const sl_reading_t *self)
{
    const sl_cutlist_t *list = &self->list;
    const sl_column_t *roles = self->header.roles;
    size_t named = 0, thicknesses = 0, no_material = 0, no_thickness = 0;
    for (size_t i = list->rows.count; i-- > 0;) {
        named += list->rows.items[i].stock.material != NULL;
        thicknesses += list->rows.items[i].stock.thickness > 0;
        no_material = list->rows.items[i].stock.material ? no_material : i;
        no_thickness = list->rows.items[i].stock.thickness > 0 ? no_thickness : i;
    }
    if (named > 0 && named < list->rows.count)
        sl_reading_remark(
            self, SL_WARN_FIRST, self->piece_rows[no_material], roles[SL_COLUMN_MATERIAL].column,
            "gives no material, so such rows are cut from any; default-material gives them one");
    if (thicknesses > 0 && thicknesses < list->rows.count)
        sl_reading_remark(
            self, SL_WARN_FIRST, self->piece_rows[no_thickness], roles[SL_COLUMN_THICKNESS].column,
            "gives no thickness, so such rows are cut from any; default-thickness gives them one");
}

void sl_reading_doubt_pooling(const sl_reading_t *self)
{
    const sl_cutlist_t *list = &self->list;
    size_t leaders[SL_MAX_PIECE_TYPES] = {0};
    for (size_t i = 0; i < list->rows.count; i++)
        leaders[i] = sl_cutlist_next_of_stock(list, &list->rows.items[i].stock, 0);
    const bool are_named = names_any_material(self);
    doubt_columns(self, leaders, are_named);
    if (!are_named)
        doubt_names(self, leaders);
    doubt_captions(self, leaders, are_named);
    doubt_gaps(self);
}

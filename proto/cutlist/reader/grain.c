/* A board's grain runs along its length, so a piece's grain says how it lies. A piece that is turned
 * wrongly is spoilt, so one in doubt lies as given. */
#include <math.h>

#include "proto/cutlist/header/heading.h"
#include "proto/cutlist/reader/reading.h"

typedef enum { UNKNOWN, ALONG, ACROSS, NONE } grain_t;

static bool is_heading_of(const sl_reading_t *self, const char *cell, sl_column_role_t role)
{
    return sl_is_same_text(cell, sl_row_cell(self->headings, self->header.roles[role].column));
}

static bool is_upright(const sl_reading_t *self)
{
    const sl_column_t *length = &self->header.roles[SL_COLUMN_LENGTH];
    return *sl_heading_read(sl_row_cell(self->headings, length->column)).sides == 'h';
}

/* Only a whole cell counts, since "across length" and "ohne Drehung" start like their opposites. */
static grain_t grain_by_words(const sl_reading_t *self, const char *cell)
{
    static const char along[] =
        "l length lengthwise lengthways length_wise long long_grain long_side long_edge longitudinal along "
        "along_grain along_the_grain along_length along_the_length with with_grain with_the_grain "
        "with_length "
        "parallel langs pa_langs lange longueur comprimento largo lunghezza lengte pitkittain wzdluz podel "
        "вдоль";
    static const char across[] =
        "w b width widthwise widthways width_wise short short_grain short_side short_edge across "
        "across_grain "
        "across_the_grain across_width across_the_width cross cross_grain crosswise along_width "
        "along_the_width "
        "with_width against against_grain perpendicular quer breite largeur travers transversal largura "
        "ancho "
        "larghezza breedte dwars tvars tvers pa_tvars pa_tvers poikittain w_poprzek napric поперек";
    static const char none[] =
        "none any either free both no_grain na n_a keine kein ohne egal keine_maserung ohne_maserung sans "
        "sans_fil aucun sem sem_veio sin sin_veta nessuna geen ingen brak";
    if (is_heading_of(self, cell, SL_COLUMN_LENGTH) || is_heading_of(self, cell, SL_COLUMN_WIDTH))
        return is_heading_of(self, cell, SL_COLUMN_LENGTH) ? ALONG : ACROSS;
    if (sl_is_phrase(cell, along))
        return ALONG;
    if (sl_is_phrase(cell, across))
        return ACROSS;
    /* Up and down mean something only beside a height. */
    if (sl_starts_with_phrase(cell, "v vertical height horizontal") && is_upright(self))
        return sl_starts_with_phrase(cell, "horizontal") ? ACROSS : ALONG;
    return sl_is_phrase(cell, none) ? NONE : UNKNOWN;
}

/* The number that is all of the cell, or NaN. */
static double code_in(const char *cell)
{
    sl_typed_number_t number;
    return sl_typed_number_read(cell, &number) && !*number.suffix ? number.if_point_is_decimal : NAN;
}

static bool is_initial(const char *cell)
{
    return sl_is_phrase(cell, "x y s t");
}

static grain_t grain_in(const sl_reading_t *self, const sl_row_t *row, const char *cell)
{
    if (sl_starts_with_phrase(cell, "long short") &&
        sl_reading_figure(self, row, SL_COLUMN_LENGTH) < sl_reading_figure(self, row, SL_COLUMN_WIDTH))
        return UNKNOWN; /* the long side is not the length */
    const sl_grain_column_t *column = &self->grain;
    const int answer = sl_yes_or_no(cell, self->header.is_french);
    if (column->is_across)
        return answer < 0 ? UNKNOWN : answer ? ACROSS : ALONG;
    const grain_t grain = grain_by_words(self, cell);
    const double code = code_in(cell);
    if (grain != UNKNOWN || column->names_a_way)
        return grain;
    if (!isnan(code))
        return !column->has_codes ? UNKNOWN : code == 0 ? NONE : code == 1 ? ALONG : ACROSS;
    if (answer < 0 || *cell == '-' || (is_initial(cell) && !column->has_initials))
        return UNKNOWN;
    return answer ? ALONG : NONE;
}

/* A 0 is no grain in some programs, and in others 0 degrees or the first of two directions. */
static void survey_cells(sl_reading_t *self, int column, bool is_direction)
{
    bool has_zero = false, has_code = false, has_angle = false, has_side = false;
    const char *initial = NULL;
    for (const sl_row_t *row = self->first; row < self->end; row++) {
        const char *cell = sl_row_cell(row, column);
        if (!*cell || isnan(sl_reading_figure(self, row, SL_COLUMN_LENGTH)))
            continue;
        const double code = code_in(cell);
        const grain_t grain = grain_by_words(self, cell);
        has_zero |= code == 0;
        has_code |= code == 1 || code == 2;
        has_angle |= !isnan(code) && code != 0 && code != 1 && code != 2;
        has_side |= grain == ALONG || grain == ACROSS ||
                    (initial && is_initial(cell) && !sl_is_same_text(initial, cell));
        initial = is_initial(cell) ? cell : initial;
    }
    self->grain.has_codes = has_code && !has_angle && !(has_zero && is_direction);
    self->grain.has_initials = !has_side && !is_direction;
}

static void read_heading(sl_reading_t *self, int column)
{
    char folded[SL_MAX_FOLDED];
    sl_fold(sl_row_cell(self->headings, column), folded);
    const bool along = sl_has_stem(folded, "along langs", 0), across = sl_has_stem(folded, "cross quer", 0),
               length = sl_has_stem(folded, "length lange", 0),
               width = sl_has_stem(folded, "width breite", 0);
    self->grain.names_a_way = along || across || length || width;
    self->grain.is_across = !length && (across ? !along : width) && !strpbrk(folded, "=/");
    survey_cells(
        self, column,
        sl_has_stem(
            folded,
            "dir richt rikt retn verlauf suunta sens sentido kierunek smer irany направ angle deg \u00b0 =",
            0));
    if (self->grain.is_across)
        sl_reading_remark(self, SL_WARN, self->headings, column,
                          "is read so that yes lays the piece's width along the board, and no its length");
}

static bool has_cells(const sl_reading_t *self, int column)
{
    for (const sl_row_t *row = self->first; row < self->end; row++)
        if (*sl_row_cell(row, column))
            return true;
    return false;
}

/* As "length along grain" is, beside a raw length. */
static bool is_spare_size(const sl_reading_t *self, int column)
{
    sl_typed_number_t number;
    return self->first < self->end && sl_typed_number_read(sl_row_cell(self->first, column), &number) &&
           (column == self->header.roles[SL_COLUMN_LENGTH].second ||
            column == self->header.roles[SL_COLUMN_WIDTH].second);
}

void sl_reading_settle_grain(sl_reading_t *self)
{
    self->grain.doubted = -1;
    if (self->header.roles[SL_COLUMN_GRAIN].column >= 0)
        read_heading(self, self->header.roles[SL_COLUMN_GRAIN].column);
    for (int column = 0; column < (int)SL_MIN(self->list.column_count, SL_MAX_COLUMNS); column++) {
        if (!sl_reading_is_unread(self, column) || is_spare_size(self, column) ||
            !sl_heading_hints_at(self->list.columns[column].heading, SL_COLUMN_GRAIN) ||
            !has_cells(self, column))
            continue;
        self->grain.doubted = self->grain.doubted < 0 ? column : self->grain.doubted;
        sl_reading_remark(
            self, SL_WARN_FIRST, self->headings, column,
            "is not understood, so it turns no piece; if it is the grain, head it \"grain\" and "
            "write length, width or none");
    }
}

/* Some programs have a code or a word that leaves the choice to the material. */
static bool is_third_choice(const char *cell)
{
    return !isnan(code_in(cell)) ||
           sl_starts_with_phrase(cell, "same_as as_material default auto automatic inherit");
}

sl_lie_t sl_reading_lie(sl_reading_t *self, const sl_row_t *row)
{
    const char *preset = self->settings->default_rotate;
    sl_lie_t lie = {.rotate =
                        preset && sl_yes_or_no(preset, false) > 0 && !*sl_row_cell(row, self->grain.doubted)};
    const int column = self->header.roles[SL_COLUMN_GRAIN].column;
    const char *cell = sl_row_cell(row, column);
    const grain_t grain = *cell ? grain_in(self, row, cell) : UNKNOWN;
    if (*cell) {
        lie = (sl_lie_t){.rotate = grain == NONE, .is_across = grain == ACROSS};
        if (grain == UNKNOWN)
            sl_reading_remark(self, SL_WARN, row, column,
                              "\"%.60s\" is not length, width or none, so the piece lies as given", cell);
    }
    const int rotations = self->header.roles[SL_COLUMN_ROTATE].column;
    if (is_third_choice(sl_row_cell(row, rotations)) && sl_reading_answer(self, row, SL_COLUMN_ROTATE) < 0) {
        lie.rotate = false;
        sl_reading_remark(self, SL_WARN, row, rotations,
                          "\"%.60s\" is neither yes nor no, so the piece lies as given",
                          sl_row_cell(row, rotations));
    } else if (sl_reading_choice(self, row, SL_COLUMN_ROTATE, &lie.rotate) && lie.rotate &&
               (grain == ALONG || grain == ACROSS)) {
        sl_reading_remark(self, SL_WARN, row, column,
                          "is ignored, since the row says that the piece may turn");
    }
    lie.is_across &= !lie.rotate;
    return lie;
}

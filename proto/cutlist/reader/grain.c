/* A board's grain runs along its length, so a piece's grain says how it lies. */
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
    return *sl_heading_read(sl_row_cell(self->headings, length->column), SL_FURTHER_WORDS).sides == 'h';
}

static grain_t grain_in(const sl_reading_t *self, const char *cell)
{
    static const char *const words[] = {
        [ALONG] = "l length lengthwise lengthways long longitudinal along_length along_the_length with "
                  "parallel langs lange longueur comprimento largo lunghezza lengte вдоль",
        [ACROSS] = "w b 2 width widthwise short across cross crosswise along_width along_the_width "
                   "against perpendicular quer breite largeur travers transversal largura ancho "
                   "larghezza breedte поперек",
        [NONE] = "none any either free both no_grain na n_a keine kein ohne egal sans aucun sem sin "
                 "nessuna geen",
    };
    if (is_heading_of(self, cell, SL_COLUMN_LENGTH) || is_heading_of(self, cell, SL_COLUMN_WIDTH))
        return is_heading_of(self, cell, SL_COLUMN_LENGTH) ? ALONG : ACROSS;
    for (grain_t grain = ALONG; grain <= NONE; grain++)
        if (sl_starts_with_phrase(cell, words[grain]))
            return grain;
    /* Up and down mean something only beside a height. */
    if (is_upright(self) && sl_starts_with_phrase(cell, "v vertical height horizontal"))
        return sl_starts_with_phrase(cell, "horizontal") ? ACROSS : ALONG;
    const int has_grain = sl_yes_or_no(cell, self->header.is_french);
    if (has_grain < 0)
        return sl_is_same_text(cell, "along") ? ALONG : UNKNOWN;
    return has_grain ? ALONG : NONE;
}

sl_lie_t sl_reading_lie(sl_reading_t *self, const sl_row_t *row)
{
    const char *preset = self->settings->default_rotate;
    sl_lie_t lie = {.rotate = preset && sl_yes_or_no(preset, false) > 0};
    const int column = self->header.roles[SL_COLUMN_GRAIN].column;
    const char *cell = sl_row_cell(row, column);
    const grain_t grain = *cell ? grain_in(self, cell) : UNKNOWN;
    if (*cell) {
        lie = (sl_lie_t){.rotate = grain == NONE, .is_across = grain == ACROSS};
        if (grain == UNKNOWN)
            sl_reading_remark(self, SL_WARN, row, column,
                              "\"%.60s\" is not length, width or none, so the piece lies as given", cell);
    }
    if (sl_reading_choice(self, row, SL_COLUMN_ROTATE, &lie.rotate) && lie.rotate &&
        (grain == ALONG || grain == ACROSS))
        sl_reading_remark(self, SL_WARN, row, column,
                          "is ignored, since the row says that the piece may turn");
    lie.is_across &= !lie.rotate;
    return lie;
}

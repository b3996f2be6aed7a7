/* The rules for one piece, or one offcut. */
#include <string.h>

#include "core/check/checker.h"

static sl_sawn_t *claim(sl_checker_t *self, const sl_rect_t *rect)
{
    sl_sawn_t *claimed = sl_checker_take(self, rect);
    for (sl_sawn_t *panel = claimed; panel && !panel->is_useful; panel = panel->parent)
        panel->is_useful = true;
    return claimed;
}

static bool is_among(const char *name, const char *const *names, size_t count)
{
    for (size_t i = 0; name && i < count; i++)
        if (strcmp(names[i], name) == 0)
            return true;
    return false;
}

static bool tolerates(const sl_piece_t *piece, sl_face_t good_face, const sl_defect_t *defect)
{
    bool is_hidden = defect->face != SL_BOTH_FACES && defect->face != good_face;
    return is_among(defect->class_name, piece->allow, piece->allow_count) ||
           (is_hidden && is_among(defect->class_name, piece->allow_one_face, piece->allow_one_face_count));
}

const char *sl_checker_take_piece(sl_checker_t *self, const sl_placement_t *placement)
{
    if (placement->piece >= self->job->piece_count)
        return "a placement is of no known piece";
    const sl_piece_t *piece = &self->job->pieces[placement->piece];
    if (placement->rotated && !piece->rotate)
        return "a piece is turned that may not be";
    if (piece->allow_one_face_count > 0 && placement->good_face == SL_BOTH_FACES)
        return "a piece has no good face";
    for (int axis = 0; axis < 2; axis++) {
        sl_length_t low = placement->rect.low[axis];
        sl_length_t high = placement->rect.high[axis];
        int side = placement->rotated ? 1 - axis : axis;
        sl_length_t listed = piece->size[side];
        if (high - low < listed || high - low > SL_MAX(listed, piece->max_size[side]))
            return "a piece has the wrong size";
        if (low < self->usable.low[axis] || high > self->usable.high[axis])
            return "a piece reaches into the trim";
        if (high - low > listed)
            self->growth += piece->value * ((double)(high - low - listed) / (double)listed);
    }
    sl_sawn_t *panel = claim(self, &placement->rect);
    if (!panel)
        return "the cuts do not free a piece";
    panel->placement = placement;
    for (sl_sawn_t *holder = panel; holder && !holder->holds_piece; holder = holder->parent)
        holder->holds_piece = true;
    for (size_t i = 0; i < panel->defect_count; i++)
        if (!tolerates(piece, placement->good_face, panel->defects[i]))
            return "a piece lies on a defect";
    return ++self->copies[placement->piece] > piece->quantity ? "a piece is cut more often than its quantity"
                                                              : NULL;
}

const char *sl_checker_take_offcut(sl_checker_t *self, const sl_rect_t *offcut)
{
    const sl_saw_t *saw = &self->job->saw;
    const sl_sawn_t *panel = claim(self, offcut);
    if (!panel)
        return "the cuts do not free an offcut";
    if (!saw->keeps_offcuts || offcut->high[SL_X] - offcut->low[SL_X] < saw->min_offcut[SL_X] ||
        offcut->high[SL_Y] - offcut->low[SL_Y] < saw->min_offcut[SL_Y])
        return "an offcut is not worth keeping";
    return panel->defect_count > 0 ? "an offcut has a defect" : NULL;
}

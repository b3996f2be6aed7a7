#include "core/model/classes.h"

#include <string.h>

static sl_class_t *find(sl_class_table_t *self, const char *name)
{
    for (int i = 0; name && i < self->count; i++)
        if (strcmp(self->classes[i].name, name) == 0)
            return &self->classes[i];
    return NULL;
}

static void learn(sl_class_table_t *self, const char *name, bool on_both_faces)
{
    sl_class_t *known = find(self, name);
    if (!known && self->count == SL_MAX_CLASSES) {
        self->overflowed = true;
        return;
    }
    if (!known) {
        known = &self->classes[self->count++];
        known->name = name;
    }
    *(on_both_faces ? &known->on_both_faces : &known->on_one_face) = true;
}

void sl_class_table_learn(sl_class_table_t *self, const sl_piece_t *piece)
{
    for (size_t i = 0; i < piece->allow_count; i++)
        learn(self, piece->allow[i], true);
    for (size_t i = 0; i < piece->allow_one_face_count; i++)
        learn(self, piece->allow_one_face[i], false);
}

sl_classes_t sl_class_table_meet(sl_class_table_t *self, const sl_defect_t *defect)
{
    sl_class_t *known = find(self, defect->class_name);
    sl_face_t face = known && known->on_one_face ? defect->face : SL_BOTH_FACES;
    if (!known || (face == SL_BOTH_FACES && !known->on_both_faces))
        return 0;
    if (!known->bits[face] && self->bit_count < SL_MAX_CLASSES)
        known->bits[face] = (sl_classes_t)1 << self->bit_count++;
    self->overflowed |= !known->bits[face];
    return known->bits[face];
}

sl_classes_t sl_class_table_allowed(sl_class_table_t *self, const sl_piece_t *piece, sl_face_t good_face)
{
    sl_classes_t allows = 0;
    for (size_t i = 0; i < piece->allow_count; i++) {
        const sl_class_t *known = find(self, piece->allow[i]);
        allows |= known ? known->bits[SL_BOTH_FACES] | known->bits[SL_FRONT] | known->bits[SL_BACK] : 0;
    }
    for (size_t i = 0; i < piece->allow_one_face_count; i++) {
        const sl_class_t *known = find(self, piece->allow_one_face[i]);
        allows |= known ? known->bits[good_face == SL_FRONT ? SL_BACK : SL_FRONT] : 0;
    }
    return allows;
}

#include "proto/job/face.h"

const char *sl_face_name(sl_face_t face)
{
    static const char *const names[] = {[SL_BOTH_FACES] = NULL, [SL_FRONT] = "front", [SL_BACK] = "back"};
    return names[face];
}

int sl_read_face(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    *(sl_face_t *)out = SL_BOTH_FACES;
    for (sl_face_t face = SL_FRONT; face <= SL_BACK; face++)
        if (sl_node_is_text(node, sl_face_name(face)))
            *(sl_face_t *)out = face;
    return 0;
}

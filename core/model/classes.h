/* Numbers the kinds of defect that some piece allows, so that a set of them is one word. A kind is a class,
 * and also a face where a piece cares about faces. */
#ifndef SL_CORE_MODEL_CLASSES_H
#define SL_CORE_MODEL_CLASSES_H

#include "core/model/job.h"

typedef uint64_t sl_classes_t;

enum { SL_MAX_CLASSES = 64 };

typedef struct {
    const char *name;
    bool on_both_faces, on_one_face; /* as some piece allows it */
    sl_classes_t bits[3];            /* by face; 0 until such a defect is met */
} sl_class_t;

/* All zero knows no class. */
typedef struct {
    sl_class_t classes[SL_MAX_CLASSES];
    int count;
    int bit_count;
    bool overflowed; /* so some piece is kept off a defect that it allows */
} sl_class_table_t;

/* First for each piece. */
void sl_class_table_learn(sl_class_table_t *self, const sl_piece_t *piece);

/* Then for each defect on the board. Returns its bit, or 0 if no piece may contain it. */
sl_classes_t sl_class_table_meet(sl_class_table_t *self, const sl_defect_t *defect);

/* The bits that the piece may contain when it shows the given face. */
sl_classes_t sl_class_table_allowed(sl_class_table_t *self, const sl_piece_t *piece, sl_face_t good_face);

#endif

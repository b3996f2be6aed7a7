/* The faces of a board, by name. */
#ifndef SL_PROTO_JOB_FACE_H
#define SL_PROTO_JOB_FACE_H

#include "core/model/job.h"
#include "proto/codec/field.h"

/* NULL for both faces. */
const char *sl_face_name(sl_face_t face);

/* Into an sl_face_t. It never fails: scanners send a `face` of their own, and that means both. */
sl_read_fn sl_read_face;

#endif

/* Piece types, as a job, a cut list and a plan hold them. */
#ifndef SL_PROTO_JOB_PIECES_H
#define SL_PROTO_JOB_PIECES_H

#include "core/model/job.h"
#include "proto/codec/field.h"
#include "proto/codec/writer.h"

/* Bytes in a piece's id or a class. An id is repeated in each placement, so this bounds the size of a plan.
 */
#define SL_MAX_NAME 256

int sl_read_piece(const sl_node_t *node, sl_piece_t *piece);

sl_read_fn sl_read_pieces; /* into an sl_job_t */

/* Adds the member `pieces`. */
void sl_write_pieces(sl_writer_t *out, const sl_piece_t *pieces, size_t count);

/* Whether it is a key of a piece, in any case. */
bool sl_is_piece_key(msgpack_object_str key);

#endif

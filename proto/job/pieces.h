/* Piece types, as a job, a cut list and a plan hold them. */
#ifndef SL_PROTO_JOB_PIECES_H
#define SL_PROTO_JOB_PIECES_H

#include "core/model/plan.h"
#include "proto/job/listing.h"

/* Bytes in a piece's id or a class. An id is repeated in each placement, so this bounds the size of a plan.
 */
#define SL_MAX_NAME 256

/* Empty if it names none. */
static inline const char *sl_cutlist_of(const sl_piece_t *piece)
{
    return piece->listing && piece->listing->cutlist ? piece->listing->cutlist : "";
}

int sl_read_piece(const sl_node_t *node, sl_piece_t *piece);

sl_read_fn sl_read_pieces; /* into an sl_job_t */

/* Each run of pieces from one cut list is served before the next. */
void sl_rank_pieces(sl_piece_t *pieces, size_t count);

/* Adds a piece's fields, but for its listing, to an inner map. */
void sl_put_piece(sl_writer_t *out, const sl_piece_t *piece);

/* Adds the member `pieces`. */
void sl_write_pieces(sl_writer_t *out, const sl_piece_t *pieces, size_t count);

/* The same, but to keep a plan small only the pieces that it places have their `columns`. */
void sl_write_offered_pieces(sl_writer_t *out, const sl_job_t *job, const sl_plan_t *plan);

/* Whether it is a key of a piece, in any case. */
bool sl_is_piece_key(msgpack_object_str key);

#endif

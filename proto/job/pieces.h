/* Piece types, as a job, a cut list and a plan hold them. */
#ifndef SL_PROTO_JOB_PIECES_H
#define SL_PROTO_JOB_PIECES_H

#include "core/model/plan.h"
#include "proto/job/listing.h"

int sl_read_piece(const sl_node_t *node, sl_piece_t *piece);

sl_read_fn sl_read_pieces; /* into an sl_job_t */

/* Adds a piece's fields, but for its listing, to an inner map. */
void sl_put_piece(sl_writer_t *out, const sl_piece_t *piece);

/* Adds the member `pieces`. */
void sl_write_pieces(sl_writer_t *out, const sl_piece_t *pieces, size_t count);

/* The same, but to keep a plan small only the pieces that it places have their `columns`. */
void sl_write_offered_pieces(sl_writer_t *out, const sl_job_t *job, const sl_plan_t *plan);

/* Whether it is a key of a piece, in any case. */
bool sl_is_piece_key(msgpack_object_str key);

#endif

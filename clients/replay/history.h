/* The boards to replay, from a journal or a file. */
#ifndef SL_CLIENTS_REPLAY_HISTORY_H
#define SL_CLIENTS_REPLAY_HISTORY_H

#include "proto/codec/refusal.h"
#include "proto/codec/writer.h"

/* All MessagePack, and owned by the history until the next one. */
typedef struct {
    sl_writer_t job;
    sl_writer_t plan; /* empty if the board has none */
} sl_past_board_t;

typedef struct sl_history sl_history_t;

/* Each returns 0 and a history that the caller owns, or a negative errno and the refusal. The journal is only
 * read, a board at a time, so that its daemon is never held up; `last` keeps to the latest boards unless it
 * is 0. */
int sl_history_of_journal(const char *state_dir, int64_t last, sl_history_t **out, sl_refusal_t *refusal);
int sl_history_of_file(const char *path, sl_history_t **out, sl_refusal_t *refusal);
void sl_history_destroy(sl_history_t **self);

/* How many boards there are, or 0 if that cannot be known beforehand. */
int64_t sl_history_size(const sl_history_t *self);

/* Returns 1 and a board, 0 at the end, -EINVAL and the refusal for a board that cannot be read, or another
 * negative errno and the refusal if no more can be. */
int sl_history_next(sl_history_t *self, const sl_past_board_t **board, sl_refusal_t *refusal);

#endif

/* A file or a pipe as UTF-8 with plain line ends, whatever Unicode encoding it was saved in. */
#ifndef SL_CLIENTS_SHARED_TEXT_INPUT_H
#define SL_CLIENTS_SHARED_TEXT_INPUT_H

#include <stdbool.h>

#include "proto/codec/wire.h"

typedef struct sl_text_input sl_text_input_t;

/* "-" is standard input. Returns 0 and an input that the caller owns, or a negative errno. */
int sl_text_input_new(const char *path, sl_text_input_t **out);
void sl_text_input_destroy(sl_text_input_t **self);

/* Waits for up to that long, and returns whether a read would still have to wait. */
bool sl_text_input_is_quiet(const sl_text_input_t *self, int for_ms);

/* Returns 1 and some text that lasts until the next call, 0 at the end, or a negative errno. */
int sl_text_input_read(sl_text_input_t *self, sl_bytes_t *text);

#endif

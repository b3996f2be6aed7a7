/* Messages on standard output: readable at a terminal, a line of JSON each in a pipe. */
#ifndef SL_CLIENTS_SHARED_PRINT_H
#define SL_CLIENTS_SHARED_PRINT_H

#include "proto/codec/wire.h"
#include "proto/settings/option.h"

typedef enum { SL_FORMAT_AUTO, SL_FORMAT_JSON, SL_FORMAT_TEXT } sl_format_t;

/* --format, for an sl_format_t. */
extern const sl_option_t sl_format_options[];

bool sl_format_is_text(sl_format_t format);

/* Flushes standard output. Returns its error, or else the one given, after saying what it is. */
int sl_print_flush(int error);

/* An answer is a plan, a refusal, or the receipt for a job. Each flushes, and returns 0 or a negative errno
 * after saying why. */
int sl_print_answer(sl_bytes_t answer, sl_format_t format);
int sl_print_reply(sl_bytes_t reply, sl_format_t format);

#endif

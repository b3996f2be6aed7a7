/* A writer as a buffer for a text file. */
#ifndef SL_CLIENTS_SHARED_EMIT_H
#define SL_CLIENTS_SHARED_EMIT_H

#include "proto/codec/text.h"
#include "proto/codec/writer.h"

/* Appends text of up to 1 KiB. */
SL_PRINTF(2, 3) void sl_emit(sl_writer_t *out, const char *format, ...);

/* Appends a user's text as a quoted cell of a CSV file, which no spreadsheet takes for a formula. */
void sl_emit_cell(sl_writer_t *out, const char *text, size_t size);

#endif

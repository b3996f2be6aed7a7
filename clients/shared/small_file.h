/* Reads a file of settings whole. */
#ifndef SL_CLIENTS_SHARED_SMALL_FILE_H
#define SL_CLIENTS_SHARED_SMALL_FILE_H

#include "proto/codec/writer.h"

/* Appends the file and a NUL. Returns 0, -EFBIG for one of over 1 MiB, or another negative errno. */
int sl_small_file_read(const char *path, sl_writer_t *out);

#endif

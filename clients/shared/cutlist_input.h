/* A cut list that a command is given, with its side file and flags. */
#ifndef SL_CLIENTS_SHARED_CUTLIST_INPUT_H
#define SL_CLIENTS_SHARED_CUTLIST_INPUT_H

#include "proto/cutlist/cutlist.h"

/* The flags outrank the side file. Says the list's warnings, or why it is refused, on standard error. Returns
 * 0 and a list that the caller owns, or a negative errno. The flags and the report of sl_cutlist_read may be
 * NULL. */
int sl_cutlist_input_read(const char *path, const sl_cutlist_settings_t *flags, const char *command,
                          sl_cutlist_t **out, sl_writer_t *report);

#endif

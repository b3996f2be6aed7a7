/* The daemon's status without the rows of its orders, which are most of it and seldom change. A digest stands
 * in their place, so that a page fetches an order's rows only when they have changed. */
#ifndef SL_CLIENTS_MONITOR_BRIEF_H
#define SL_CLIENTS_MONITOR_BRIEF_H

#include "proto/codec/writer.h"

/* Writes the status as one value. Each order has `digest` in place of `pieces`, and no `warnings`. */
void sl_brief_write_status(sl_bytes_t status, sl_writer_t *out);

/* Adds an order's `pieces` and their `digest` to the outermost map. Returns false if the status has none. */
bool sl_brief_write_pieces(sl_bytes_t status, const char *cutlist, sl_writer_t *out);

#endif

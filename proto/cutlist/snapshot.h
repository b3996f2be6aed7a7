/* A cut list as it was understood, in MessagePack. The journal keeps this and not the file, so that a later
 * reader of CSV, however strict, cannot take a list from the jobs that were accepted for it. */
#ifndef SL_PROTO_CUTLIST_SNAPSHOT_H
#define SL_PROTO_CUTLIST_SNAPSHOT_H

#include "proto/cutlist/cutlist.h"

/* Adds members to the outermost map. Journals hold them, so they may only be added to. */
void sl_cutlist_write_snapshot(sl_writer_t *out, const sl_cutlist_t *list);

/* Returns 0 and a list that the caller owns, with its pieces and warnings but nothing about its file; or a
 * negative errno and the refusal. */
int sl_cutlist_read_snapshot(sl_bytes_t snapshot, sl_cutlist_t **out, sl_refusal_t *refusal);

#endif

/* Made-up scans in millimetres, with parts to cut from them. */
#ifndef SL_CLIENTS_SHARED_DEMO_BOARDS_H
#define SL_CLIENTS_SHARED_DEMO_BOARDS_H

#include "proto/codec/writer.h"

/* In place of a cut list's name, for a job that has neither that nor parts. */
#define SL_OPEN_ORDERS ""

/* Each writes a whole job, which names the cut list in place of the parts unless that is NULL. The same seed
 * and number give the same board on any machine. */

/* Hardwood with knots, end splits and wane, for furniture. */
void sl_write_demo_plank(sl_writer_t *out, int64_t seed, int64_t number, const char *cutlist);

/* Float glass with bubbles, stones and scratches, for windows. It leaves the saw's rules to its station. */
void sl_write_demo_plate(sl_writer_t *out, int64_t seed, int64_t number, const char *cutlist);

#endif

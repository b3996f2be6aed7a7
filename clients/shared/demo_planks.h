/* Made-up scans of hardwood planks in millimetres, with knots, end splits and wane, and a list of furniture
 * parts to cut from them. */
#ifndef SL_CLIENTS_SHARED_DEMO_PLANKS_H
#define SL_CLIENTS_SHARED_DEMO_PLANKS_H

#include "proto/codec/writer.h"

/* Writes a whole job, which names the cut list in place of the parts unless that is NULL. The same seed and
 * number give the same plank on any machine. */
void sl_write_demo_plank(sl_writer_t *out, int64_t seed, int64_t number, const char *cutlist);

#endif

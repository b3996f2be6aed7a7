/* The optimum of a tiny job in whole units, by trying every cut in the board's real coordinates. It follows
 * the protocol's wording, and shares nothing with the engines. */
#ifndef SL_TESTS_BRUTE_FORCE_H
#define SL_TESTS_BRUTE_FORCE_H

#include "core/model/job.h"

/* The sides may be at most 255, the pieces 8, and the quantities may allow at most 64 different inventories.
 */
double brute_force(const sl_job_t *job);

#endif

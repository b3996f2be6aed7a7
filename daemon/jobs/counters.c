#include "daemon/jobs/counters.h"

void sl_counters_write_status(const sl_counters_t *self, sl_writer_t *out)
{
    static const char *const names[SL_COUNTERS] = {
        [SL_COUNT_RECEIVED] = "received",
        [SL_COUNT_REFUSED] = "refused",
        [SL_COUNT_DROPPED] = "dropped",
        [SL_COUNT_DUPLICATES] = "duplicates",
        [SL_COUNT_RECOVERED] = "recovered",
        [SL_COUNT_PLANNED] = "planned",
        [SL_COUNT_FALLBACK] = "fallback",
        [SL_COUNT_FEASIBLE] = "feasible",
        [SL_COUNT_OPTIMAL] = "optimal",
        [SL_COUNT_LATE] = "late",
        [SL_COUNT_CHECK_FAILURES] = "check_failures",
        [SL_COUNT_REJECTED] = "rejected",
        [SL_COUNT_ALREADY_CUT] = "already_cut",
        [SL_COUNT_SPOILT] = "spoilt",
    };
    sl_write_member(out, "counters");
    sl_write_map_begin(out);
    for (sl_counter_t counter = 0; counter < SL_COUNTERS; counter++)
        sl_put_int(out, names[counter], self->of[counter]);
    sl_write_map_end(out);
}

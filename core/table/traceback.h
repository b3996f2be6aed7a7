/* Turns scores back into pieces. */
#ifndef SL_CORE_TABLE_TRACEBACK_H
#define SL_CORE_TABLE_TRACEBACK_H

#include "core/base/random.h"
#include "core/table/table_set.h"

/* Scores know no quantities. At the first piece that has run out a traceback stops placing, and lists all
 * that it has not reached as pending, the innermost region first. */
typedef struct {
    sl_layout_t *layout;
    int *inventory;
    sl_regions_t *pending;
    sl_random_t *random;
    bool ran_out;
    int64_t work;
} sl_traceback_t;

/* If the traceback has run out, puts the region off and returns true. */
bool sl_traceback_defers(sl_traceback_t *self, const sl_region_t *region);

/* Lays the table's pattern into a random corner of a region that is wood of the grade's grade. */
void sl_traceback_table(sl_traceback_t *self, const sl_grade_table_t *grade_table, const sl_region_t *region);

/* Lays one piece that fills the region. */
void sl_traceback_piece(sl_traceback_t *self, const sl_shape_t *shape, const sl_region_t *region);

#endif

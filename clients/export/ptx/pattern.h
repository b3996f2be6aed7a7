/* A plan as PTX sees it: strips within strips, each known by its size alone. The strips of a panel start at
 * its low edge and follow each other a kerf apart, so waste before a strip has to be a strip too. */
#ifndef SL_CLIENTS_EXPORT_PTX_PATTERN_H
#define SL_CLIENTS_EXPORT_PTX_PATTERN_H

#include "proto/job/plan_decoder.h"

enum { SL_PTX_MAX_LEVEL = 9 };

typedef struct {
    int level; /* from 1 */
    sl_length_t size;
    size_t sequence;       /* its place in the order of cutting, from 1 */
    const sl_mark_t *mark; /* the piece or the offcut that it is; NULL for waste, or if it has strips */
} sl_ptx_strip_t;

typedef struct {
    sl_axis_t first_axis; /* of the odd levels */
    sl_length_t trim[2];  /* off the board's low edges, with the kerf */
    int depth;
    struct {
        sl_ptx_strip_t *items; /* the caller's to free; each is followed by those within it */
        size_t count, capacity;
    } strips;
} sl_ptx_pattern_t;

/* Returns 0, -ENOMEM, or -EINVAL and a refusal if no pattern puts the pieces where the plan has them. */
int sl_ptx_pattern_make(const sl_decoded_plan_t *plan, sl_ptx_pattern_t *out, sl_refusal_t *refusal);

#endif

/* A saw's rules as a job or a station gives them: some may be left out. */
#ifndef SL_PROTO_JOB_SAW_RULES_H
#define SL_PROTO_JOB_SAW_RULES_H

#include "core/model/job.h"
#include "proto/codec/field.h"
#include "proto/codec/writer.h"

/* All zero gives no rule. */
typedef struct {
    sl_saw_t saw;
    unsigned given;       /* a bit for each key of `saw` */
    bool gives_offcut[2]; /* a file gives the sides one at a time */
} sl_saw_rules_t;

sl_read_fn sl_read_saw_rules; /* sl_saw_rules_t */

/* Sets one rule from a configuration file. Keys are those of a job's `saw`, such as kerf or trim.left,
 * but stages count from 1, as in stages.1.min_strip, and the arbor is its widths with spaces or commas
 * between. */
int sl_saw_rules_set(sl_saw_rules_t *self, const char *key, const char *text, sl_refusal_t *refusal);

/* The key that a file must give along with those that it gave, or NULL. */
const char *sl_saw_rules_missing(const sl_saw_rules_t *self);

/* The rules that self gives, and the station's for the rest. */
sl_saw_t sl_saw_rules_merge(const sl_saw_rules_t *self, const sl_saw_rules_t *station);

void sl_write_saw(sl_writer_t *out, const sl_saw_t *saw);

/* Whether it is a key of `saw`, in any case. */
bool sl_is_saw_rule(msgpack_object_str key);

/* The same for a key of an entry of `stages`. */
bool sl_is_stage_limit(msgpack_object_str key);

#endif

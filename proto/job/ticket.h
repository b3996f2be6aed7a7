/* A job as it travels: the core's problem, and all that its sender said about how to handle it. */
#ifndef SL_PROTO_JOB_TICKET_H
#define SL_PROTO_JOB_TICKET_H

#include "proto/job/saw_rules.h"
#include "proto/job/stock.h"
#include "proto/settings/search_settings.h"

#define SL_MAX_WARNINGS 8

/* Owns all that it points to, and nothing of the message that it came from. */
typedef struct {
    const char *id;
    const char *station; /* or NULL */
    const char *cutlist; /* that the job names, or NULL */
    const char *unit;    /* the line's, a static text that the receiver sets; or NULL */
    sl_job_t job;     /* its saw is set by sl_ticket_fit; it has no pieces if a cut list is to supply them */
    sl_stock_t stock; /* of the board */
    bool is_from_cutlist;
    sl_saw_rules_t rules;
    double time_limit_ms;
    sl_solve_options_t options;
    sl_writer_t meta; /* packed, or empty */
    const char *warnings[SL_MAX_WARNINGS];
    size_t warning_count;
    msgpack_zone *zone;
} sl_ticket_t;

/* Returns 0 and a ticket that the caller owns, or a negative errno and the refusal. The refusal gets the
 * job's id either way, if it can be read, for a later step may yet turn the job down. */
int sl_ticket_decode(sl_bytes_t message, const sl_search_settings_t *defaults, sl_ticket_t **out,
                     sl_refusal_t *refusal);
void sl_ticket_destroy(sl_ticket_t **self);

/* For the plan and the log. Past the limit it is dropped. */
__attribute__((format(printf, 2, 3))) void sl_ticket_warn(sl_ticket_t *self, const char *format, ...);

/* Adds a warning for each key that stands beside the job in a `submit`, and was meant for the job. */
void sl_ticket_review_request(sl_ticket_t *self, const sl_node_t *request);

/* Readies the job for the core: fills in the rules that it leaves to its station, and then refuses a job
 * with no pieces, rules that contradict each other, pieces of another stock, or too many for one board. */
int sl_ticket_fit(sl_ticket_t *self, const sl_saw_rules_t *station, sl_refusal_t *refusal);

int sl_require_capacity(const sl_job_t *job, sl_refusal_t *refusal);

static inline int64_t sl_ticket_time_limit(const sl_ticket_t *self)
{
    return (int64_t)(self->time_limit_ms * SL_NS_PER_MS);
}

#endif

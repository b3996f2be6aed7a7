/* Plans and refusals, encoded. Each function adds members to the writer's outermost map. */
#ifndef SL_PROTO_JOB_ANSWER_H
#define SL_PROTO_JOB_ANSWER_H

#include "proto/job/ticket.h"

/* sl_write_plan takes about 500 ns for a placement and one cut; a piece may need two. */
#define SL_ENCODE_NS_PER_PIECE 1000

const char *sl_status_name(sl_status_t status);

static inline const char *sl_cut_kind(const sl_cut_t *cut)
{
    return cut->axis == SL_X ? "cross" : "rip";
}

/* All of a plan that is known when the search ends. */
void sl_write_plan(sl_writer_t *out, const sl_ticket_t *ticket, const sl_plan_t *plan);

/* What is added as the plan leaves. */
void sl_write_elapsed(sl_writer_t *out, int64_t elapsed_ns);
void sl_write_destination(sl_writer_t *out, const char *station, int64_t seq);

/* `error` alone, as in a reply to a request; and with the job's `id`. */
void sl_write_error(sl_writer_t *out, const sl_refusal_t *refusal);
void sl_write_refusal(sl_writer_t *out, const sl_refusal_t *refusal);

/* The `board` and `defects` of a job. */
void sl_write_scan(sl_writer_t *out, const sl_job_t *job);

#endif

/* A job's way in: decode, route, journal, queue. It is on disk before a solver sees it, so one that crashes
 * the daemon is known at the next start. */
#ifndef SL_DAEMON_STEPS_INTAKE_H
#define SL_DAEMON_STEPS_INTAKE_H

#include "daemon/jobs/counters.h"
#include "daemon/net/inbox.h"
#include "daemon/net/ports.h"
#include "daemon/net/request.h"
#include "daemon/steps/routing.h"

typedef struct {
    const sl_live_config_t *config;
    const sl_routing_t *routing;
    sl_in_progress_t *jobs;
    sl_counters_t *counters;
    sl_journal_t *journal;
    sl_ports_t *ports;
} sl_intake_t;

/* A job from `pull` or `subscribe`. A refusal is published. */
void sl_intake_message(const sl_intake_t *intake, const sl_inbound_t *inbound);

/* Refuses such a job as busy. */
void sl_intake_shed(const sl_intake_t *intake, zmsg_t *message);

/* The job of a `submit`. This takes the request, and answers it once the job is on disk or refused. */
void sl_intake_request(const sl_intake_t *intake, const sl_node_t *submit, sl_bytes_t job, int64_t arrival,
                       sl_request_t request);

typedef struct {
    sl_job_state_t rejected;
    sl_bytes_t board;    /* as the rejected plan has it; valid until the job is decoded */
    const char *station; /* in place of the job's own, or NULL; it outlives the job */
} sl_replan_t;

/* The same for the job of a rejected plan. */
void sl_intake_replan(const sl_intake_t *intake, sl_bytes_t job, const sl_replan_t *replan,
                      sl_request_t request);

/* The reply to a job that is on disk. The warning may be NULL. */
void sl_intake_acknowledge(sl_request_t *request, const char *id, bool is_duplicate, const char *warning);

#endif

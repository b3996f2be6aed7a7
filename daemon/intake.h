/* A job's way in: decode, route, journal, queue. It is on disk before a solver sees it, so one that crashes
 * the daemon is known at the next start. */
#ifndef SL_DAEMON_INTAKE_H
#define SL_DAEMON_INTAKE_H

#include "daemon/inbox.h"
#include "daemon/line.h"
#include "daemon/request.h"

/* A job from `pull` or `subscribe`. A refusal is published. */
void sl_intake_letter(sl_line_t *line, const sl_letter_t *letter);

/* Refuses such a job as busy. */
void sl_intake_shed(sl_line_t *line, zmsg_t *message);

/* The job of a `submit`. This takes the request, and answers it once the job is on disk or refused. */
void sl_intake_request(sl_line_t *line, sl_bytes_t job, int64_t arrival, sl_request_t request);

#endif

/* A job's way in: decode, route, journal, queue. It is on disk before a solver sees it, so one that crashes
 * the daemon is known at the next start. */
#ifndef SL_DAEMON_INTAKE_H
#define SL_DAEMON_INTAKE_H

#include "daemon/line.h"
#include "daemon/request.h"

/* A job from the pull socket, or with no gate, from a scanner that the daemon chose. A refusal is published.
 */
void sl_intake_message(sl_line_t *line, zmsg_t *message, const sl_gate_t *gate);

/* The job of a `submit`. This takes the request, and answers it once the job is on disk or refused. */
void sl_intake_request(sl_line_t *line, sl_bytes_t job, sl_request_t request);

#endif

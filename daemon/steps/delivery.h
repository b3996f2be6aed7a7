/* A plan's way out: it is numbered, stored and given its reservation in one transaction, and only then
 * published. */
#ifndef SL_DAEMON_STEPS_DELIVERY_H
#define SL_DAEMON_STEPS_DELIVERY_H

#include "daemon/line.h"

/* Takes a solved task. Its plan waits for those of its saw's earlier boards, and for as long as the disk
 * fails. */
void sl_deliver(sl_line_t *line, sl_task_t **task);

#endif

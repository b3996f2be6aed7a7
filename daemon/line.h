/* A job's way through the daemon: decode, route, queue; and once it is solved, number and publish.
 * Only the socket thread calls these. */
#ifndef SL_DAEMON_LINE_H
#define SL_DAEMON_LINE_H

#include "daemon/config.h"
#include "daemon/socket.h"

typedef struct sl_line sl_line_t;

/* Borrows both arguments. Returns 0 and a line that the caller owns, or a negative errno. */
int sl_line_new(const sl_config_t *config, zsock_t *publisher, sl_line_t **out);
void sl_line_destroy(sl_line_t **self);

/* Queues the job in a scanner's message, or publishes its refusal. */
void sl_line_accept(sl_line_t *self, zmsg_t *message);

/* Readable when there are plans for sl_line_deliver to publish. */
int sl_line_fd(const sl_line_t *self);
void sl_line_deliver(sl_line_t *self);

void sl_line_publish_heartbeat(sl_line_t *self);

/* Refuses new jobs from now on, and gives those in hand a second at most. */
void sl_line_wind_down(sl_line_t *self);
bool sl_line_has_stopped(const sl_line_t *self);

/* Adds the line's members to a status reply. */
void sl_line_write_status(sl_line_t *self, sl_writer_t *out);

#endif

/* libsawline: a scanner's, a saw's and an operator's side of a Sawline daemon.
 *
 * A call that returns an int returns 0 or a negative errno. On failure it leaves its outputs untouched, and
 * sawline_client_error says why. Each _destroy takes the address of a pointer, which may be NULL, and clears
 * it. Texts are UTF-8, and are copied.
 *
 * A client, with all that is made from it, is for one thread at a time; separate clients share
 * nothing. The library prints nothing and leaves signals alone. */
#ifndef SAWLINE_H
#define SAWLINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Of the library in use, such as "1.2.3". */
const char *sawline_version(void);

/* ---- Client: keys, patience, and the last error. It must outlive all that is made from it. */

typedef struct sawline_client sawline_client_t;

/* Fails only with -ENOMEM. */
int sawline_client_new(sawline_client_t **out);
void sawline_client_destroy(sawline_client_t **self);

/* Why the last call on the client, or on anything made from it, failed. For people. */
const char *sawline_client_error(const sawline_client_t *self);

/* Turns on CURVE for all that is made afterwards. The files are those of `sawline keygen`: this
 * client's NAME.key_secret, and the daemon's NAME.key. */
int sawline_client_set_keys(sawline_client_t *self, const char *secret_file, const char *server_file);

/* How long to wait for the daemon before asking again. The default is 5000. */
int sawline_client_set_timeout_ms(sawline_client_t *self, int timeout_ms);

/* How often to ask before failing with -EAGAIN (no answer) or -EBUSY (`busy` or `storage`). The default, 0,
 * never gives up. */
int sawline_client_set_tries(sawline_client_t *self, int tries);

/* Hears, from within a call, of what the client outlasts by itself, such as a daemon that is away. */
typedef void sawline_notice_fn(const char *text, void *context);
void sawline_client_set_notice(sawline_client_t *self, sawline_notice_fn *notice, void *context);

/* ---- Message: a plan or a reply. All that is read from one lasts as long as it does. */

typedef struct sawline_message sawline_message_t;
typedef struct sawline_value sawline_value_t;

void sawline_message_destroy(sawline_message_t **self);

/* The whole message as one line of JSON, with no line end; NULL if memory is short. */
const char *sawline_message_json(sawline_message_t *self);

/* The whole message as MessagePack. */
const void *sawline_message_msgpack(const sawline_message_t *self, size_t *size);

/* A field by its name in the protocol, such as "id" or "cuts"; NULL if it is absent or nil. */
const sawline_value_t *sawline_message_member(const sawline_message_t *self, const char *key);

/* These take NULL, so they can be chained. For NULL or a value of another type they give what is noted. */
const sawline_value_t *sawline_value_member(const sawline_value_t *map, const char *key); /* NULL */
const sawline_value_t *sawline_value_item(const sawline_value_t *list, size_t index);     /* NULL */
size_t sawline_value_count(const sawline_value_t *list);                                  /* 0 */
const char *sawline_value_text(const sawline_value_t *value);                             /* NULL */
double sawline_value_number(const sawline_value_t *value);                                /* NaN */
bool sawline_value_is_true(const sawline_value_t *value);                                 /* false */

/* ---- Scanner: sends each job until the daemon has it on disk. */

typedef struct sawline_scanner sawline_scanner_t;

/* `control` is the daemon's control endpoint, or NULL for the default. The daemon need not be up yet. */
int sawline_scanner_new(sawline_client_t *client, const char *control, sawline_scanner_t **out);
void sawline_scanner_destroy(sawline_scanner_t **self);

/* Each submits one job. After 0 it gets exactly one plan, however often it was sent. -EINVAL: the job is
 * refused for good. -EACCES: the handshake is refused. */
int sawline_scanner_submit_json(sawline_scanner_t *self, const char *job, size_t size);
int sawline_scanner_submit_msgpack(sawline_scanner_t *self, const void *job, size_t size);

/* The reply to the last job: `id`, `duplicate` and any `warning` after 0, `error` after -EINVAL, and
 * otherwise NULL. It is the scanner's, and lasts until the next job. */
sawline_message_t *sawline_scanner_reply(sawline_scanner_t *self);

/* ---- Station: a saw's plans, in order, across gaps and restarts of either side. */

typedef struct sawline_station sawline_station_t;
typedef enum { SAWLINE_CUT = 1, SAWLINE_REJECTED = 2 } sawline_result_t;

#define SAWLINE_FOREVER (-1)

/* With both endpoints NULL, they are the defaults. With only `control` the station polls. With only `publish`
 * it gets just what is published while it listens, and cannot acknowledge. */
int sawline_station_new(sawline_client_t *client, const char *name, const char *control, const char *publish,
                        sawline_station_t **out);
void sawline_station_destroy(sawline_station_t **self);

/* Goes on after this seq. Otherwise a station begins after the highest that has been acknowledged. */
int sawline_station_set_after(sawline_station_t *self, int64_t seq);

/* Waits for the next plan, which the caller owns. `wait_ms` may be SAWLINE_FOREVER; a request that is under
 * way when it ends is given the client's timeout. -ETIMEDOUT: no plan yet. -EINVAL or -ENOENT: the daemon has
 * no such station, or forbids it. -EACCES: the handshake is refused. -ESTALE: the daemon's journal was
 * replaced. */
int sawline_station_next(sawline_station_t *self, int wait_ms, sawline_message_t **plan);

/* Reports what became of a plan, and returns once that is on disk. Acknowledge plans in order. */
int sawline_station_ack(sawline_station_t *self, const sawline_message_t *plan, sawline_result_t result);

/* The same for a plan that was cut but for some spoilt pieces, which alone are made again. They are given by
 * their places in `placements`, from 0. A later call for the same plan may add more. */
int sawline_station_ack_spoilt(sawline_station_t *self, const sawline_message_t *plan,
                               const size_t *placements, size_t count);

/* The same for a rejected plan, with a reason for the daemon's log, or NULL. A rejection for which the board
 * is at fault does not count against the saw. */
int sawline_station_reject(sawline_station_t *self, const sawline_message_t *plan, const char *reason,
                           bool board_at_fault);

/* Tells the daemon that the saw is there. sawline_station_next does so by itself; call this in a long cut. */
int sawline_station_keep_contact(sawline_station_t *self);

/* ---- Operator: looks at the line, and steers it. A call that is refused returns -EINVAL. */

typedef struct sawline_operator sawline_operator_t;

/* `control` is the daemon's control endpoint, or NULL for the default. The daemon need not be up yet. */
int sawline_operator_new(sawline_client_t *client, const char *control, sawline_operator_t **out);
void sawline_operator_destroy(sawline_operator_t **self);

/* Each gives the daemon's reply, which the caller owns. That of a lookup has `plan`, `pending` and `result`.
 */
int sawline_operator_status(sawline_operator_t *self, sawline_message_t **reply);
int sawline_operator_lookup(sawline_operator_t *self, const char *id, sawline_message_t **reply);

/* Each returns once the change is on disk. One call acts once, however often it has to ask. */
int sawline_operator_pause(sawline_operator_t *self, const char *station);
int sawline_operator_resume(sawline_operator_t *self, const char *station);
int sawline_operator_set_priority(sawline_operator_t *self, const char *cutlist, int priority);
int sawline_operator_remake(sawline_operator_t *self, const char *cutlist, const char *piece, int count);

#ifdef __cplusplus
}
#endif

#endif

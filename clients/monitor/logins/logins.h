/* Who is logged in, for all of the connections' threads. The users' file is read at each use, so a change to
 * it holds at once. */
#ifndef SL_CLIENTS_MONITOR_LOGINS_LOGINS_H
#define SL_CLIENTS_MONITOR_LOGINS_LOGINS_H

#include "clients/monitor/logins/sessions.h"

typedef struct sl_logins sl_logins_t;

/* Borrows the path. Returns 0, or a negative errno after saying why. */
int sl_logins_new(const char *path, sl_logins_t **out);
void sl_logins_destroy(sl_logins_t **self);

/* Returns 0 and a new session, -EACCES for a wrong name or password, -EAGAIN and the seconds to wait, or -EIO
 * if the file cannot be read. */
int sl_logins_enter(sl_logins_t *self, const char *name, const char *password, const char *address,
                    sl_session_t *out, int64_t *wait_s);

/* Returns 0 and the session with its user as the file now has it, -EACCES if there is none, or -EIO. A
 * session ends when its user is removed or gets another password. The cookie may be NULL. */
int sl_logins_identify(sl_logins_t *self, const char *cookie, sl_session_t *out);

void sl_logins_leave(sl_logins_t *self, const char *cookie);

#endif

/* The browsers that are logged in. It takes no lock and reads no clock; times are in seconds. */
#ifndef SL_CLIENTS_MONITOR_LOGINS_SESSIONS_H
#define SL_CLIENTS_MONITOR_LOGINS_SESSIONS_H

#include "clients/monitor/logins/users.h"

enum {
    SL_MAX_SESSIONS = 1024,
    SL_MAX_SESSIONS_OF_A_USER = 32,
    SL_SESSION_IDLE_S = 12 * 3600,
    SL_SESSION_LIFE_S = 30 * 24 * 3600,
    SL_SECRET_LENGTH = 64, /* hexadecimal digits */
};

typedef struct {
    char cookie[SL_SECRET_LENGTH + 1]; /* empty if the place is free */
    char token[SL_SECRET_LENGTH + 1];  /* which only our own pages can read, and so send */
    sl_user_t user;                    /* as at the login */
    int64_t began, last_used;
} sl_session_t;

/* Starts out zeroed. */
typedef struct {
    sl_session_t items[SL_MAX_SESSIONS];
} sl_sessions_t;

/* Where there is no room, the session that has lain unused the longest ends: the user's own, if the user has
 * too many. */
const sl_session_t *sl_sessions_begin(sl_sessions_t *self, const sl_user_t *user, int64_t now);

/* Finds a live session and counts this as a use of it; or NULL. The cookie may be NULL. */
sl_session_t *sl_sessions_use(sl_sessions_t *self, const char *cookie, int64_t now);

void sl_session_end(sl_session_t *self);

/* In constant time. What was given may be NULL. */
bool sl_secret_matches(const char secret[SL_SECRET_LENGTH + 1], const char *given);

#endif

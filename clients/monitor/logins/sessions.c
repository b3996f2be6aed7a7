#include "clients/monitor/logins/sessions.h"

static void make_secret(char out[SL_SECRET_LENGTH + 1])
{
    unsigned char bytes[SL_SECRET_LENGTH / 2];
    randombytes_buf(bytes, sizeof bytes);
    sodium_bin2hex(out, SL_SECRET_LENGTH + 1, bytes, sizeof bytes);
}

bool sl_secret_matches(const char secret[SL_SECRET_LENGTH + 1], const char *given)
{
    return given && strlen(given) == SL_SECRET_LENGTH && sodium_memcmp(secret, given, SL_SECRET_LENGTH) == 0;
}

static bool is_live(const sl_session_t *session, int64_t now)
{
    return *session->cookie && now - session->last_used < SL_SESSION_IDLE_S &&
           now - session->began < SL_SESSION_LIFE_S;
}

static sl_session_t *staler(sl_session_t *so_far, sl_session_t *session)
{
    return so_far && so_far->last_used <= session->last_used ? so_far : session;
}

static sl_session_t *find_room(sl_sessions_t *self, const char *name, int64_t now)
{
    sl_session_t *vacant = NULL, *stalest = NULL, *stalest_own = NULL;
    int own = 0;
    for (sl_session_t *session = self->items; session < self->items + SL_MAX_SESSIONS; session++) {
        if (!is_live(session, now)) {
            vacant = session;
            continue;
        }
        stalest = staler(stalest, session);
        if (strcmp(session->user.name, name) == 0) {
            stalest_own = staler(stalest_own, session);
            own++;
        }
    }
    return own >= SL_MAX_SESSIONS_OF_A_USER ? stalest_own : vacant ? vacant : stalest;
}

const sl_session_t *sl_sessions_begin(sl_sessions_t *self, const sl_user_t *user, int64_t now)
{
    sl_session_t *session = find_room(self, user->name, now);
    *session = (sl_session_t){.user = *user, .began = now, .last_used = now};
    make_secret(session->cookie);
    make_secret(session->token);
    return session;
}

sl_session_t *sl_sessions_use(sl_sessions_t *self, const char *cookie, int64_t now)
{
    for (sl_session_t *session = self->items; session < self->items + SL_MAX_SESSIONS; session++) {
        if (is_live(session, now) && sl_secret_matches(session->cookie, cookie)) {
            session->last_used = now;
            return session;
        }
    }
    return NULL;
}

void sl_session_end(sl_session_t *self)
{
    sodium_memzero(self, sizeof *self);
}

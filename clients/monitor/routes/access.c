#include "clients/monitor/routes/access.h"

#include <inttypes.h>

#include "proto/codec/message.h"

enum { MAX_COOKIE_NAME = 32 };

/* A browser shares a host's cookies among its ports, and a host may have a monitor for each of its lines. */
static const char *cookie_name(const sl_site_t *site, char buffer[MAX_COOKIE_NAME])
{
    snprintf(buffer, MAX_COOKIE_NAME, "sawline-%u", site->http->port);
    return buffer;
}

static const char *cookie_of(const sl_site_t *site, const sl_exchange_t *exchange, char buffer[SL_MAX_COOKIE])
{
    char name[MAX_COOKIE_NAME];
    return sl_exchange_cookie(exchange, cookie_name(site, name), buffer);
}

/* With no Path it goes only to api/, under whatever prefix a proxy adds. That proxy may also add the TLS. */
static void set_cookie(const sl_site_t *site, sl_exchange_t *exchange, const char *value, int life_s)
{
    const char *origin = sl_exchange_header(exchange, "Origin");
    const bool has_tls = exchange->has_tls || (origin && strncmp(origin, "https:", strlen("https:")) == 0);
    char name[MAX_COOKIE_NAME];
    sl_exchange_set_header(exchange, MHD_HTTP_HEADER_SET_COOKIE,
                           "%s=%s; Max-Age=%d; HttpOnly; SameSite=Strict%s", cookie_name(site, name), value,
                           life_s, has_tls ? "; Secure" : "");
}

static bool refuse_for_file(sl_exchange_t *exchange)
{
    return sl_exchange_refuse(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, sl_code_name(SL_STORAGE),
                              "The monitor cannot read its file of users; its log says why.");
}

static bool check_post(const sl_site_t *site, sl_exchange_t *exchange)
{
    if (!site->logins)
        return sl_exchange_refuse(exchange, MHD_HTTP_FORBIDDEN, "read_only",
                                  "This monitor only reads, since it was started without --users.");
    if (sl_exchange_is_cross_origin(exchange))
        return sl_exchange_refuse(exchange, MHD_HTTP_FORBIDDEN, "cross_origin",
                                  "The request came from another site's page.");
    return true;
}

static bool has_token(const sl_exchange_t *exchange, const sl_session_t *session)
{
    return sl_secret_matches(session->token, sl_exchange_header(exchange, "X-Sawline-Token"));
}

static bool check_token(sl_exchange_t *exchange, const sl_session_t *session)
{
    return has_token(exchange, session) ||
           sl_exchange_refuse(exchange, MHD_HTTP_FORBIDDEN, "bad_token",
                              "X-Sawline-Token must be the token of api/session.");
}

bool sl_access_identify(const sl_site_t *site, sl_exchange_t *exchange, sl_user_t *out)
{
    if (!check_post(site, exchange))
        return false;
    sl_session_t session;
    const int error =
        sl_logins_identify(site->logins, cookie_of(site, exchange, (char[SL_MAX_COOKIE]){0}), &session);
    if (error == -EIO)
        return refuse_for_file(exchange);
    if (error)
        return sl_exchange_refuse(exchange, MHD_HTTP_UNAUTHORIZED, "not_logged_in", "Log in first.");
    if (!check_token(exchange, &session))
        return false;
    *out = session.user;
    return true;
}

bool sl_access_check_size(sl_exchange_t *exchange)
{
    return !exchange->is_too_large ||
           sl_exchange_refuse(exchange, MHD_HTTP_CONTENT_TOO_LARGE, sl_code_name(SL_TOO_LARGE),
                              "That is over the limit of %zu bytes.", exchange->max_content);
}

size_t sl_access_max_upload(const sl_site_t *site, const sl_exchange_t *exchange)
{
    sl_session_t session;
    const bool is_operator =
        site->logins &&
        sl_logins_identify(site->logins, cookie_of(site, exchange, (char[SL_MAX_COOKIE]){0}), &session) ==
            0 &&
        has_token(exchange, &session) && session.user.role == SL_USER_OPERATOR;
    return is_operator ? SL_MAX_UPLOAD : 0;
}

/* The session may be NULL. */
static void describe(const sl_site_t *site, sl_exchange_t *exchange, const sl_session_t *session)
{
    sl_writer_t reply = {0};
    sl_write_map_begin(&reply);
    sl_put_bool(&reply, "ok", true);
    sl_put_bool(&reply, "logins", site->logins);
    sl_write_key(&reply, "user");
    if (session) {
        sl_write_map_begin(&reply);
        sl_put_user(&reply, &session->user);
        sl_write_map_end(&reply);
    } else {
        sl_write_text(&reply, NULL);
    }
    sl_put_text(&reply, "token", session ? session->token : NULL);
    sl_put_int(&reply, "max_upload_bytes", SL_MAX_UPLOAD);
    sl_write_map_end(&reply);
    sl_exchange_answer(exchange, &reply);
}

void sl_serve_session(const sl_site_t *site, sl_exchange_t *exchange)
{
    sl_session_t session;
    const int error =
        site->logins
            ? sl_logins_identify(site->logins, cookie_of(site, exchange, (char[SL_MAX_COOKIE]){0}), &session)
            : -EACCES;
    if (error == -EIO)
        refuse_for_file(exchange);
    else
        describe(site, exchange, error ? NULL : &session);
}

typedef struct {
    const char *name, *password;
} credentials_t;

static void log_in(const sl_site_t *site, sl_exchange_t *exchange, const credentials_t *given)
{
    char address[INET6_ADDRSTRLEN];
    sl_session_t session;
    int64_t wait_s;
    sl_exchange_address(exchange, address);
    const int error = sl_logins_enter(site->logins, given->name, given->password, address, &session, &wait_s);
    if (error == -EAGAIN) {
        sl_exchange_refuse(exchange, MHD_HTTP_TOO_MANY_REQUESTS, "too_many_tries",
                           "Too many logins have failed. Try again in %" PRId64 " s.", wait_s);
        sl_exchange_set_header(exchange, MHD_HTTP_HEADER_RETRY_AFTER, "%" PRId64, wait_s);
    } else if (error == -EACCES) {
        /* The name is left out, since people type their password there. */
        sl_say("a login from %s failed", address);
        sl_exchange_refuse(exchange, MHD_HTTP_UNAUTHORIZED, "wrong_password",
                           "The name or the password is wrong.");
    } else if (error) {
        refuse_for_file(exchange);
    } else {
        sl_say("%s logged in from %s", session.user.name, address);
        sl_logins_leave(site->logins, cookie_of(site, exchange, (char[SL_MAX_COOKIE]){0}));
        set_cookie(site, exchange, session.cookie, SL_SESSION_LIFE_S);
        describe(site, exchange, &session);
    }
}

void sl_serve_login(const sl_site_t *site, sl_exchange_t *exchange)
{
    static const sl_field_t fields[] = {
        {SL_FIELD("name", sl_read_text, credentials_t, name), .required = true, .max = SL_MAX_USER_NAME},
        {SL_FIELD("password", sl_read_text, credentials_t, password), .required = true,
         .max = SL_MAX_PASSWORD},
        {0},
    };
    sl_writer_t form = {0};
    if (!check_post(site, exchange) || !sl_access_check_size(exchange) || !sl_site_read_form(exchange, &form))
        return;
    sl_refusal_t refusal = {0};
    sl_node_t root;
    int error = sl_message_open(sl_writer_bytes(&form), &refusal, &root);
    if (!error) {
        credentials_t given;
        error = sl_read_known(&root, fields, &given);
        if (!error)
            log_in(site, exchange, &given);
        sl_message_close(&root);
    }
    if (error)
        sl_exchange_refuse(exchange, MHD_HTTP_BAD_REQUEST, sl_code_name(refusal.code), "%s%s%s",
                           refusal.field, *refusal.field ? " " : "", refusal.message);
    sl_writer_reset(&form);
}

void sl_serve_logout(const sl_site_t *site, sl_exchange_t *exchange)
{
    if (!check_post(site, exchange))
        return;
    const char *cookie = cookie_of(site, exchange, (char[SL_MAX_COOKIE]){0});
    sl_session_t session;
    if (sl_logins_identify(site->logins, cookie, &session) == 0) {
        if (!check_token(exchange, &session))
            return;
        sl_say("%s logged out", session.user.name);
    }
    sl_logins_leave(site->logins, cookie);
    set_cookie(site, exchange, "", 0);
    describe(site, exchange, NULL);
}

#include "clients/monitor/routes/actions.h"

#include "clients/lib/request.h"
#include "clients/monitor/routes/access.h"
#include "clients/monitor/routes/upload.h"
#include "proto/codec/node.h"
#include "proto/codec/token.h"

/* SAWS may name any station, and the daemon keeps each to its own boards. */
enum { OWN_SAW = 1 << 0, OPERATORS = 1 << 1, SAWS = 1 << 2 };
enum { MAX_FIELDS = 5 };

struct sl_action {
    const char *path;
    const char *op;
    const char *fields[MAX_FIELDS]; /* of the form, to pass on for the daemon to judge; none for a file */
    const char *result;             /* of an ack */
    unsigned roles;
    enum { CHANGE, CONTACT, PREVIEW, QUERY } kind; /* only a change is logged */
};

static const sl_action_t actions[] = {
    {"/api/done", "ack", {"station", "seq", "spoilt"}, "cut", .roles = OWN_SAW},
    {"/api/reject", "ack", {"station", "seq", "reason", "board_at_fault"}, "rejected", .roles = OWN_SAW},
    {"/api/replan", "replan", {"id", "station", "missed_defects"}, .roles = SAWS | OPERATORS},
    {"/api/contact", "fetch", {"station"}, .roles = OWN_SAW | OPERATORS, .kind = CONTACT},
    {"/api/pause", "pause", {"station"}, .roles = OWN_SAW | OPERATORS},
    {"/api/resume", "resume", {"station"}, .roles = OWN_SAW | OPERATORS},
    {"/api/priority", "set_priority", {"cutlist", "priority", "version"}, .roles = OPERATORS},
    {"/api/remake", "remake", {"cutlist", "piece", "count", "request_id", "version"}, .roles = OPERATORS},
    {"/api/withdraw", "withdraw", {"cutlist", "version"}, .roles = OPERATORS},
    {"/api/upload", "put_cutlist", .roles = OPERATORS},
    {"/api/preview", "put_cutlist", .roles = OPERATORS, .kind = PREVIEW},
    {"/api/compare", "compare_cutlist", .roles = OPERATORS, .kind = QUERY},
};

const sl_action_t *sl_action_find(const char *path)
{
    for (size_t i = 0; i < sizeof actions / sizeof *actions; i++)
        if (strcmp(actions[i].path, path) == 0)
            return &actions[i];
    return NULL;
}

bool sl_action_takes_file(const sl_action_t *self)
{
    return !self->fields[0];
}

static bool has_role(const sl_action_t *self, const sl_user_t *user)
{
    return (user->role == SL_USER_SAW && self->roles & (OWN_SAW | SAWS)) ||
           (user->role == SL_USER_OPERATOR && self->roles & OPERATORS);
}

static bool forbid(sl_exchange_t *exchange, const sl_user_t *user)
{
    return sl_exchange_refuse(exchange, MHD_HTTP_FORBIDDEN, sl_code_name(SL_FORBIDDEN),
                              "The user %s (%s%s%s) may not do that.", user->name,
                              sl_user_role_names[user->role], *user->station ? " of " : "", user->station);
}

/* Adds the action's fields to the request. Returns false after refusing it. */
static bool take_form(const sl_action_t *self, sl_exchange_t *exchange, const sl_user_t *user,
                      sl_writer_t *request)
{
    sl_writer_t form = {0};
    if (!sl_site_read_form(exchange, &form))
        return false;
    for (size_t i = 0; i < MAX_FIELDS && self->fields[i]; i++) {
        const sl_bytes_t value = sl_token_find(sl_writer_bytes(&form), self->fields[i]);
        if (value.size > 0) {
            sl_write_member(request, self->fields[i]);
            sl_write_raw(request, value.data, value.size);
        }
    }
    if (self->result) {
        sl_write_member(request, "result");
        sl_write_text(request, self->result);
    }
    if (self->kind == CONTACT) {
        sl_write_member(request, "limit");
        sl_write_int(request, 0);
    }
    const msgpack_object station = sl_token_member(sl_writer_bytes(&form), "station");
    const bool is_for_another_saw = user->role == SL_USER_SAW && self->roles & OWN_SAW &&
                                    station.type == MSGPACK_OBJECT_STR &&
                                    !sl_str_equals(station.via.str, user->station);
    sl_writer_reset(&form);
    return !is_for_another_saw || forbid(exchange, user);
}

static unsigned status_of_refusal(sl_bytes_t reply)
{
    static const struct {
        sl_code_t code;
        unsigned status;
    } statuses[] = {
        {SL_FORBIDDEN, MHD_HTTP_FORBIDDEN},
        {SL_CONFLICT, MHD_HTTP_CONFLICT},
        {SL_BUSY, MHD_HTTP_SERVICE_UNAVAILABLE},
        {SL_STORAGE, MHD_HTTP_SERVICE_UNAVAILABLE},
    };
    const msgpack_object code = sl_token_member(sl_token_find(reply, "error"), "code");
    for (size_t i = 0; code.type == MSGPACK_OBJECT_STR && i < sizeof statuses / sizeof *statuses; i++)
        if (sl_str_equals(code.via.str, sl_code_name(statuses[i].code)))
            return statuses[i].status;
    return MHD_HTTP_BAD_REQUEST;
}

static void relay(const sl_site_t *site, sl_exchange_t *exchange, const sl_user_t *user, sl_writer_t *request)
{
    sl_write_member(request, "on_behalf_of");
    sl_write_map_begin(request);
    sl_put_user(request, user);
    sl_write_map_end(request);

    char trouble[SL_MAX_TROUBLE];
    sl_writer_t reply = {0};
    const int error = sl_site_ask(site, request, &reply, trouble);
    const bool is_refusal = sl_token_find(sl_writer_bytes(&reply), "error").size > 0;
    if (error && !is_refusal) {
        sl_exchange_refuse(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, "no_daemon", "%s", trouble);
    } else {
        exchange->status = error ? status_of_refusal(sl_writer_bytes(&reply)) : MHD_HTTP_OK;
        sl_exchange_answer(exchange, &reply);
    }
    sl_writer_reset(&reply);
}

/* The daemon logs what was asked. This adds from where, and what came of it. */
static void log_outcome(const sl_exchange_t *exchange, const sl_user_t *user)
{
    char address[INET6_ADDRSTRLEN];
    sl_say("%s from %s: %s: %u %s", user->name, sl_exchange_address(exchange, address), exchange->path + 1,
           exchange->status, MHD_get_reason_phrase_for(exchange->status));
}

/* So that the page's next look at the line shows what it has just done, or what was in its way. */
static void refresh_view(const sl_site_t *site)
{
    char trouble[SL_MAX_TROUBLE];
    sl_writer_t request = sl_request_new("status"), status = {0};
    if (sl_site_ask(site, &request, &status, trouble) == 0)
        sl_view_take_status(site->view, sl_writer_bytes(&status));
    sl_writer_reset(&status);
}

static void act(const sl_action_t *self, const sl_site_t *site, sl_exchange_t *exchange,
                const sl_user_t *user)
{
    sl_writer_t request = sl_request_new(self->op);
    const bool is_taken = sl_action_takes_file(self) ? sl_upload_take(exchange, &request)
                                                     : take_form(self, exchange, user, &request);
    if (is_taken && self->kind == PREVIEW)
        sl_upload_preview(site, exchange, &request);
    else if (is_taken)
        relay(site, exchange, user, &request);
    sl_writer_reset(&request);
}

void sl_action_serve(const sl_action_t *self, const sl_site_t *site, sl_exchange_t *exchange)
{
    sl_user_t user;
    if (!sl_access_identify(site, exchange, &user))
        return;
    if (!has_role(self, &user))
        forbid(exchange, &user);
    else if (sl_access_check_size(exchange))
        act(self, site, exchange, &user);
    if (self->kind != CHANGE)
        return;
    log_outcome(exchange, &user);
    if (exchange->status == MHD_HTTP_OK || exchange->status == MHD_HTTP_CONFLICT)
        refresh_view(site);
}

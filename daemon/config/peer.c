#include "daemon/config/peer.h"

#include "proto/settings/option.h"

enum { MAX_USER_NAME = 64 };

static int read_role(const sl_node_t *node, const sl_field_t *field, void *out)
{
    int choice;
    const int error = sl_read_choice(node, field, &choice);
    if (!error)
        *(sl_role_t *)out = (sl_role_t)(SL_SCANNER + choice);
    return error;
}

static const char *const role_names[] = {"scanner", "saw", "observer", "operator", "monitor", NULL};

const sl_field_t sl_client_fields[] = {
    {SL_FIELD("public-key", sl_read_key, sl_peer_t, key)},
    {SL_FIELD("file", sl_read_public_key_file, sl_peer_t, key)},
    {SL_FIELD("role", read_role, sl_peer_t, role), .choices = role_names},
    {SL_FIELD("station", sl_read_station, sl_peer_t, station)},
    {0},
};

const sl_field_t sl_scanner_fields[] = {
    {SL_FIELD("endpoint", sl_read_text, sl_peer_t, endpoint), SL_PATH_RANGE},
    {SL_FIELD("public-key", sl_read_key, sl_peer_t, key)},
    {SL_FIELD("file", sl_read_public_key_file, sl_peer_t, key)},
    {0},
};

bool sl_peer_acts_as(const sl_peer_t *self, sl_role_t role, const char *station)
{
    if (self && (self->role == SL_OPERATOR || self->role == SL_MONITOR) && role == SL_OBSERVER)
        return true;
    if (!self || (self->role != role && self->role != SL_ANY_ROLE))
        return false;
    return self->role != SL_SAW || !station || strcmp(self->station, station) == 0;
}

int sl_peer_read_user(const sl_node_t *node, sl_peer_t *out)
{
    static const sl_field_t fields[] = {
        {SL_FIELD("name", sl_read_text, sl_peer_t, name), .required = true, .min = 1, .max = MAX_USER_NAME},
        {SL_FIELD("role", read_role, sl_peer_t, role), .required = true, .choices = role_names},
        {SL_FIELD("station", sl_read_station, sl_peer_t, station)},
        {0},
    };
    sl_peer_t user = {0};
    const int error = sl_read_map(node, &(sl_field_t){.members = fields}, &user);
    if (error)
        return error;
    const sl_node_t role = sl_node_member(node, "role"), station = sl_node_member(node, "station");
    if (user.role == SL_SCANNER || user.role == SL_MONITOR)
        return SL_BLAME(&role, SL_INVALID_JOB, "must be saw, observer or operator");
    if ((user.role == SL_SAW) != (user.station != NULL))
        return SL_BLAME(&station, SL_INVALID_JOB,
                        user.station ? "is only for a saw" : "is required of a saw");
    *out = user;
    return 0;
}

const char *sl_peer_title(const sl_peer_t *self, char buffer[SL_MAX_PEER_TITLE])
{
    snprintf(buffer, SL_MAX_PEER_TITLE, "%s (%s%s%s)", self->name, role_names[self->role - SL_SCANNER],
             self->station ? " of " : "", self->station ? self->station : "");
    return buffer;
}

int sl_peer_forbid(const sl_peer_t *self, const char *deed, sl_refusal_t *refusal)
{
    if (!self)
        return SL_REFUSE(refusal, SL_FORBIDDEN, "", "the key is no longer known");
    char title[SL_MAX_PEER_TITLE];
    return SL_REFUSE(refusal, SL_FORBIDDEN, "", "the %s %s may not %s",
                     sl_key_is_set(&self->key) ? "key" : "user", sl_peer_title(self, title), deed);
}

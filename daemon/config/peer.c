#include "daemon/config/peer.h"

#include "proto/settings/option.h"

static int read_role(const sl_node_t *node, const sl_field_t *field, void *out)
{
    int choice;
    const int error = sl_read_choice(node, field, &choice);
    if (!error)
        *(sl_role_t *)out = (sl_role_t)(SL_SCANNER + choice);
    return error;
}

static const char *const role_names[] = {"scanner", "saw", "observer", "operator", NULL};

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
    if (self && self->role == SL_OPERATOR && role == SL_OBSERVER)
        return true;
    if (!self || (self->role != role && self->role != SL_ANY_ROLE))
        return false;
    return self->role != SL_SAW || !station || strcmp(self->station, station) == 0;
}

int sl_peer_forbid(const sl_peer_t *self, const char *deed, sl_refusal_t *refusal)
{
    if (!self)
        return SL_REFUSE(refusal, SL_FORBIDDEN, "", "the key is no longer known");
    return SL_REFUSE(refusal, SL_FORBIDDEN, "", "the key %s (%s%s%s) may not %s", self->name,
                     role_names[self->role - SL_SCANNER], self->station ? " of " : "",
                     self->station ? self->station : "", deed);
}

/* Those whom the daemon knows by a key, and what they may do. */
#ifndef SL_DAEMON_CONFIG_PEER_H
#define SL_DAEMON_CONFIG_PEER_H

#include "proto/settings/key.h"

typedef enum { SL_NO_ROLE, SL_SCANNER, SL_SAW, SL_OBSERVER, SL_OPERATOR, SL_MONITOR, SL_ANY_ROLE } sl_role_t;

/* A [key NAME] or [scanner NAME] section, or the user on whose behalf a request is made. */
typedef struct {
    const char *name;
    sl_key_t key;
    sl_role_t role;
    const char *station;  /* of a saw */
    const char *endpoint; /* of a scanner that the daemon connects to */
    int line;             /* of the section in the file */
} sl_peer_t;

/* The settings of those sections. */
extern const sl_field_t sl_client_fields[], sl_scanner_fields[];

/* Whether the peer, which may be NULL, has the role; and if it is a saw and a station is named, that station.
 * Operators and monitors are observers too. */
bool sl_peer_acts_as(const sl_peer_t *self, sl_role_t role, const char *station);

/* Reads a request's `on_behalf_of`. Returns 0, or a negative errno and the node's refusal. */
int sl_peer_read_user(const sl_node_t *node, sl_peer_t *out);

enum { SL_MAX_PEER_TITLE = 160 };

/* Its name and role, such as "north (saw of saw-1)". Returns the buffer. */
const char *sl_peer_title(const sl_peer_t *self, char buffer[SL_MAX_PEER_TITLE]);

/* Fills in the refusal and returns a negative errno. */
int sl_peer_forbid(const sl_peer_t *self, const char *deed, sl_refusal_t *refusal);

#endif

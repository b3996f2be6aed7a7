/* CURVE keys, from settings to sockets. They are checked as they are read, since czmq aborts on a bad one. */
#ifndef SL_PROTO_SETTINGS_KEY_H
#define SL_PROTO_SETTINGS_KEY_H

#include <czmq.h>

#include "proto/codec/field.h"

#define SL_KEY_TEXT_SIZE 40

/* In Z85. All zero is no key. */
typedef struct {
    char text[SL_KEY_TEXT_SIZE + 1];
} sl_key_t;

typedef struct {
    sl_key_t public_key;
    sl_key_t secret_key;
} sl_key_pair_t;

sl_read_fn sl_read_key;             /* sl_key_t, from its Z85 text */
sl_read_fn sl_read_public_key_file; /* sl_key_t, from the path of a czmq certificate */
sl_read_fn sl_read_secret_key_file; /* sl_key_pair_t, from the path of a secret one */

static inline bool sl_key_is_set(const sl_key_t *self)
{
    return self->text[0] != '\0';
}

/* Each comes before the socket binds or connects. A server admits any client unless a ZAP handler runs. */
void sl_key_act_as_server(zsock_t *socket, const sl_key_pair_t *own);
void sl_key_act_as_client(zsock_t *socket, const sl_key_pair_t *own, const sl_key_t *server);

#endif

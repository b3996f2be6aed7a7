/* Lets only the daemon into a scanner's CURVE socket; with no ZAP handler, libzmq would admit any key. */
#ifndef SL_CLIENTS_LIB_SCANNER_AUTH_H
#define SL_CLIENTS_LIB_SCANNER_AUTH_H

#include "proto/settings/key.h"

/* Returns a socket for zmq_close, which guards the whole context; or NULL, and sets errno. */
void *sl_scanner_auth_new(void *context);

/* Answers the handshakes that are waiting. */
void sl_scanner_auth_serve(void *self, const sl_key_t *admitted);

#endif

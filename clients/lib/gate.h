/* Lets only the daemon into a scanner's CURVE socket; with no ZAP handler, libzmq would admit any key. */
#ifndef SL_CLIENTS_LIB_GATE_H
#define SL_CLIENTS_LIB_GATE_H

#include "proto/key.h"

/* A process can have one. Returns NULL and sets errno on failure. */
zsock_t *sl_gate_new(void);

/* Answers the handshakes that are waiting. */
void sl_gate_serve(zsock_t *self, const sl_key_t *admitted);

#endif

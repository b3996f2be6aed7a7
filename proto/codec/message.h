/* Unpacks MessagePack from a sender that is not trusted. */
#ifndef SL_PROTO_CODEC_MESSAGE_H
#define SL_PROTO_CODEC_MESSAGE_H

#include "proto/codec/node.h"
#include "proto/codec/wire.h"

/* Arrays and maps inside each other; msgpack-c goes no deeper. */
#define SL_MAX_DEPTH 32

/* Refuses a job or a request of over SL_MAX_MESSAGE bytes. Plans may be larger. */
int sl_message_check_size(size_t size, sl_refusal_t *refusal);

/* Returns 0 and the root of exactly one map, to be closed, or a negative errno and the refusal.
 * The nodes borrow both the bytes and the refusal. */
int sl_message_open(sl_bytes_t bytes, sl_refusal_t *refusal, sl_node_t *root);
void sl_message_close(sl_node_t *root);

/* Refuses what msgpack-c lets through and other decoders do not: bad UTF-8, and keys that repeat or are not
 * text. It is a step of its own so that a job's id can be read first, for the refusal. */
int sl_message_vet(const sl_node_t *node);

#endif

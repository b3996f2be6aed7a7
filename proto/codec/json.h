/* JSON is only ever converted: jobs are validated, and answers encoded, as MessagePack. */
#ifndef SL_PROTO_CODEC_JSON_H
#define SL_PROTO_CODEC_JSON_H

#include "proto/codec/refusal.h"
#include "proto/codec/writer.h"

/* Appends the MessagePack form of one JSON object. Returns 0, or a negative errno and the refusal. */
int sl_json_to_msgpack(sl_bytes_t json, sl_writer_t *out, sl_refusal_t *refusal);

/* Appends a message as JSON on one line. What JSON cannot say (binary, extensions, NaN) becomes null.
 * Returns 0, -EBADMSG or -ENOMEM. */
int sl_msgpack_to_json(sl_bytes_t message, sl_writer_t *out);

#endif

/* A value in a message that knows its own path, so that a refusal can name the field. */
#ifndef SL_PROTO_CODEC_NODE_H
#define SL_PROTO_CODEC_NODE_H

#include <msgpack.h>

#include "proto/codec/refusal.h"

typedef struct sl_node sl_node_t;

struct sl_node {
    msgpack_object value;
    const sl_node_t *parent; /* NULL at the root */
    msgpack_object_str key;  /* if the parent is a map */
    size_t index;            /* if it is an array */
    bool is_setting;         /* from a flag or a configuration file, where numbers too are text */
    msgpack_zone *zone;      /* holds what is read from the node */
    sl_refusal_t *refusal;
};

/* A child borrows its parent, which must outlive it. */
sl_node_t sl_node_element(const sl_node_t *array, size_t index);
sl_node_t sl_node_entry(const sl_node_t *map, size_t index);

/* The entries of a map or the elements of an array; anything else has none. */
size_t sl_node_count(const sl_node_t *self);
sl_node_t sl_node_child(const sl_node_t *self, size_t index);

/* The value is nil if there is no such key, or no map. */
sl_node_t sl_node_member(const sl_node_t *map, const char *key);

/* Nil, or the `undefined` of JavaScript's msgpackr. */
bool sl_node_is_absent(const sl_node_t *self);

/* Returns false if the value is not a number. */
bool sl_node_number(const sl_node_t *self, double *out);

bool sl_node_is_text(const sl_node_t *self, const char *text);

msgpack_object sl_text_object(const char *text);
bool sl_str_equals(msgpack_object_str str, const char *text);

/* Fills in the node's refusal, with the node's path as the field. */
SL_PRINTF(3, 4) void sl_node_blame(const sl_node_t *self, sl_code_t code, const char *format, ...);

/* The same as an expression, for `return SL_BLAME(...)`. */
#define SL_BLAME(...) (sl_node_blame(__VA_ARGS__), -EINVAL)

#endif

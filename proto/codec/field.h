/* The one validator: tables of fields say how values become structs. Jobs, flags and the configuration file
 * all pass through it. */
#ifndef SL_PROTO_CODEC_FIELD_H
#define SL_PROTO_CODEC_FIELD_H

#include <stddef.h>

#include "proto/codec/node.h"

/* The largest whole number that every client's number type holds exactly. */
#define SL_MAX_WHOLE 0x1p53

typedef struct sl_field sl_field_t;

/* Returns 0 and sets *out, or a negative errno and fills in the node's refusal. */
typedef int sl_read_fn(const sl_node_t *node, const sl_field_t *field, void *out);

/* A table of fields ends with one that has no name. */
struct sl_field {
    const char *name;
    sl_read_fn *read;
    size_t offset; /* of out, in the struct that the table describes */
    bool required;
    double min, max;            /* of a number, of a text's bytes, or of an array's elements */
    const char *const *choices; /* for sl_read_choice; ends with NULL */
    const sl_field_t *members;  /* for sl_read_map */
};

#define SL_FIELD(key, reader, type, member) .name = (key), .read = (reader), .offset = offsetof(type, member)

sl_read_fn sl_read_bool;    /* bool */
sl_read_fn sl_read_real;    /* double */
sl_read_fn sl_read_int;     /* int */
sl_read_fn sl_read_int64;   /* int64_t */
sl_read_fn sl_read_size;    /* sl_length_t above 0 */
sl_read_fn sl_read_margin;  /* sl_length_t, 0 or more */
sl_read_fn sl_read_text;    /* const char *, in the node's zone */
sl_read_fn sl_read_id;      /* the same, and a whole number is taken as its digits */
sl_read_fn sl_read_station; /* the same, a station's name */
sl_read_fn sl_read_choice;  /* an enum, by its position among the choices */
sl_read_fn sl_read_map;     /* a struct, refusing keys that are not among the members */

/* Reads the fields that a map has, and ignores its other keys. */
int sl_read_known(const sl_node_t *map, const sl_field_t *fields, void *out);

/* Refuses all but an array of a length that the field allows. */
int sl_check_array(const sl_node_t *node, const sl_field_t *field);

/* Checks an array's length and makes zeroed room for its elements in the node's zone. */
int sl_read_array(const sl_node_t *node, const sl_field_t *field, size_t element_size, void **elements,
                  size_t *count);

/* Whether one of the fields has that name, in any case. */
bool sl_fields_name_loosely(const sl_field_t *fields, msgpack_object_str key);

#endif

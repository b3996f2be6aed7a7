#include "proto/codec/json.h"

#include <jansson.h>

#include "proto/codec/message.h"

static void write_value(sl_writer_t *out, json_t *value)
{
    const char *key;
    size_t index;
    json_t *child;
    switch (json_typeof(value)) {
    case JSON_OBJECT:
        /* jansson has the count, and JSON may nest deeper than the writer's open maps. */
        msgpack_pack_map(SL_PACKER(out), json_object_size(value));
        json_object_foreach (value, key, child) {
            sl_write_text(out, key);
            write_value(out, child);
        }
        break;
    case JSON_ARRAY:
        sl_write_array(out, json_array_size(value));
        json_array_foreach (value, index, child)
            write_value(out, child);
        break;
    case JSON_STRING:
        msgpack_pack_str_with_body(SL_PACKER(out), json_string_value(value), json_string_length(value));
        break;
    case JSON_INTEGER:
        sl_write_int(out, json_integer_value(value));
        break;
    case JSON_REAL:
        msgpack_pack_double(SL_PACKER(out), json_real_value(value));
        break;
    case JSON_TRUE:
    case JSON_FALSE:
        sl_write_bool(out, json_is_true(value));
        break;
    case JSON_NULL:
        msgpack_pack_nil(SL_PACKER(out));
        break;
    }
}

int sl_json_to_msgpack(sl_bytes_t json, sl_writer_t *out, sl_refusal_t *refusal)
{
    int error = sl_message_check_size(json.size, refusal);
    if (error)
        return error;
    json_error_t why;
    json_t *root = json_loadb(json.data, json.size, JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL, &why);
    if (!root)
        return SL_REFUSE(refusal, SL_MALFORMED, "", "bad JSON at line %d, column %d of the job: %s", why.line,
                         why.column, why.text);

    if (json_is_object(root))
        write_value(out, root);
    else
        error = SL_REFUSE(refusal, SL_MALFORMED, "", "a job must be a JSON object");
    json_decref(root);
    return out->failed ? SL_REFUSE_NO_MEMORY(refusal) : error;
}

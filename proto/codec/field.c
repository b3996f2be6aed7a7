#include "proto/codec/field.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "core/model/job.h"
#include "proto/codec/wire.h"

/* In any case. */
static bool is_setting_of(const sl_node_t *node, const char *word)
{
    return node->is_setting && node->value.type == MSGPACK_OBJECT_STR &&
           node->value.via.str.size == strlen(word) &&
           strncasecmp(node->value.via.str.ptr, word, strlen(word)) == 0;
}

int sl_read_bool(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    if (node->value.type == MSGPACK_OBJECT_BOOLEAN)
        *(bool *)out = node->value.via.boolean;
    else if (is_setting_of(node, "true") || is_setting_of(node, "yes"))
        *(bool *)out = true;
    else if (is_setting_of(node, "false") || is_setting_of(node, "no"))
        *(bool *)out = false;
    else
        return SL_BLAME(node, SL_INVALID_JOB, "must be true or false");
    return 0;
}

static int read_number(const sl_node_t *node, double min, double max, double *out)
{
    double number;
    if (!sl_node_number(node, &number) || !isfinite(number))
        return SL_BLAME(node, SL_INVALID_JOB, "must be a number");
    if (number < min)
        return SL_BLAME(node, SL_INVALID_JOB, "must be at least %.16g", min);
    if (number > max)
        return SL_BLAME(node, SL_TOO_LARGE, "must be at most %.16g", max);
    *out = number;
    return 0;
}

int sl_read_real(const sl_node_t *node, const sl_field_t *field, void *out)
{
    return read_number(node, field->min, field->max, out);
}

int sl_read_int64(const sl_node_t *node, const sl_field_t *field, void *out)
{
    double number;
    const int error = sl_read_real(node, field, &number);
    if (error)
        return error;
    if (number != rint(number))
        return SL_BLAME(node, SL_INVALID_JOB, "must be a whole number");
    *(int64_t *)out = (int64_t)number;
    return 0;
}

int sl_read_int(const sl_node_t *node, const sl_field_t *field, void *out)
{
    int64_t number;
    const int error = sl_read_int64(node, field, &number);
    if (!error)
        *(int *)out = (int)number;
    return error;
}

/* The sign is judged after rounding, so that noise around 0 counts as 0. */
static int read_length(const sl_node_t *node, sl_length_t least, sl_length_t *out)
{
    double number;
    const int error = read_number(node, -INFINITY, (double)SL_MAX_SIDE / SL_UNIT, &number);
    if (error)
        return error;
    const sl_length_t length = llrint(fmax(number, -1) * SL_UNIT);
    if (length < least)
        return SL_BLAME(node, SL_INVALID_JOB, "must be %s 0", least > 0 ? "above" : "at least");
    *out = length;
    return 0;
}

int sl_read_size(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    return read_length(node, 1, out);
}

int sl_read_margin(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    return read_length(node, 0, out);
}

int sl_read_text(const sl_node_t *node, const sl_field_t *field, void *out)
{
    if (node->value.type != MSGPACK_OBJECT_STR)
        return SL_BLAME(node, SL_INVALID_JOB, "must be text");
    const msgpack_object_str text = node->value.via.str;
    if (text.size < field->min || text.size > field->max)
        return SL_BLAME(node, SL_INVALID_JOB, "must be %.0f to %.0f bytes long", field->min, field->max);
    if (memchr(text.ptr, '\0', text.size))
        return SL_BLAME(node, SL_INVALID_JOB, "must not hold a NUL character");

    char *copy = sl_zone_text(node->zone, text.ptr, text.size);
    if (!copy)
        return SL_REFUSE_NO_MEMORY(node->refusal);
    *(const char **)out = copy;
    return 0;
}

int sl_read_id(const sl_node_t *node, const sl_field_t *field, void *out)
{
    char digits[24];
    double number;
    if (node->value.type == MSGPACK_OBJECT_POSITIVE_INTEGER)
        snprintf(digits, sizeof digits, "%" PRIu64, node->value.via.u64);
    else if (node->value.type == MSGPACK_OBJECT_NEGATIVE_INTEGER)
        snprintf(digits, sizeof digits, "%" PRId64, node->value.via.i64);
    else if (sl_node_number(node, &number) && fabs(number) <= SL_MAX_WHOLE && number == rint(number))
        snprintf(digits, sizeof digits, "%" PRId64, (int64_t)number);
    else
        return sl_read_text(node, field, out);

    sl_node_t spelt = *node;
    spelt.value = sl_text_object(digits);
    return sl_read_text(&spelt, field, out);
}

int sl_read_station(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    const char *name;
    const int error = sl_read_text(node, &(sl_field_t){.min = 1, .max = SL_MAX_STATION_NAME}, &name);
    if (error)
        return error;
    if (name[strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_")] != '\0')
        return SL_BLAME(node, SL_INVALID_JOB, "must be made of letters, digits, - and _");
    *(const char **)out = name;
    return 0;
}

static void append_to_list(char *list, size_t capacity, const char *word)
{
    const size_t used = strlen(list);
    snprintf(list + used, capacity - used, "%s%s", used ? ", " : "", word);
}

int sl_read_choice(const sl_node_t *node, const sl_field_t *field, void *out)
{
    char choices[128] = "";
    for (int i = 0; field->choices[i]; i++) {
        if (sl_node_is_text(node, field->choices[i])) {
            memcpy(out, &i, sizeof i);
            return 0;
        }
        append_to_list(choices, sizeof choices, field->choices[i]);
    }
    return SL_BLAME(node, SL_INVALID_JOB, "must be one of: %s", choices);
}

int sl_read_known(const sl_node_t *map, const sl_field_t *fields, void *out)
{
    if (map->value.type != MSGPACK_OBJECT_MAP)
        return SL_BLAME(map, SL_INVALID_JOB, "must be a map");
    int error = 0;
    for (const sl_field_t *field = fields; !error && field->name; field++) {
        const sl_node_t member = sl_node_member(map, field->name);
        if (!sl_node_is_absent(&member))
            error = field->read(&member, field, (char *)out + field->offset);
        else if (field->required && !map->is_setting) /* settings come one at a time */
            error = SL_BLAME(&member, SL_INVALID_JOB, "is required");
    }
    return error;
}

static int require_known(const sl_node_t *entry, const sl_field_t *fields)
{
    for (const sl_field_t *field = fields; field->name; field++)
        if (sl_str_equals(entry->key, field->name))
            return 0;
    char names[200] = "";
    for (const sl_field_t *field = fields; field->name; field++)
        append_to_list(names, sizeof names, field->name);
    return SL_BLAME(entry, SL_INVALID_JOB, "is not one of: %s", names);
}

/* Unknown keys are looked for first: a misspelt key says more than the missing one that it was meant to be.
 */
int sl_read_map(const sl_node_t *node, const sl_field_t *field, void *out)
{
    int error = 0;
    for (size_t i = 0; !error && node->value.type == MSGPACK_OBJECT_MAP && i < node->value.via.map.size;
         i++) {
        const sl_node_t entry = sl_node_entry(node, i);
        if (!sl_node_is_absent(&entry))
            error = require_known(&entry, field->members);
    }
    return error ? error : sl_read_known(node, field->members, out);
}

int sl_check_array(const sl_node_t *node, const sl_field_t *field)
{
    if (node->value.type != MSGPACK_OBJECT_ARRAY)
        return SL_BLAME(node, SL_INVALID_JOB, "must be an array");
    const uint32_t size = node->value.via.array.size;
    if (size < field->min)
        return SL_BLAME(node, SL_INVALID_JOB, "must have at least %.0f entry", field->min);
    if (size > field->max)
        return SL_BLAME(node, SL_TOO_LARGE, "must have at most %.0f entries", field->max);
    return 0;
}

int sl_read_array(const sl_node_t *node, const sl_field_t *field, size_t element_size, void **elements,
                  size_t *count)
{
    const int error = sl_check_array(node, field);
    if (error)
        return error;
    const uint32_t size = node->value.via.array.size;
    void *room = msgpack_zone_malloc(node->zone, size * element_size);
    if (!room)
        return SL_REFUSE_NO_MEMORY(node->refusal);
    *elements = memset(room, 0, size * element_size);
    *count = size;
    return 0;
}

bool sl_fields_name_loosely(const sl_field_t *fields, msgpack_object_str key)
{
    for (const sl_field_t *field = fields; field->name; field++)
        if (strlen(field->name) == key.size && strncasecmp(field->name, key.ptr, key.size) == 0)
            return true;
    return false;
}

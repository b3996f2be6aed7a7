#include "proto/codec/node.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "core/base/geometry.h"

static sl_node_t child_of(const sl_node_t *parent, msgpack_object value, msgpack_object_str key, size_t index)
{
    sl_node_t child = *parent;
    child.value = value;
    child.parent = parent;
    child.key = key;
    child.index = index;
    return child;
}

sl_node_t sl_node_element(const sl_node_t *array, size_t index)
{
    return child_of(array, array->value.via.array.ptr[index], (msgpack_object_str){0}, index);
}

sl_node_t sl_node_entry(const sl_node_t *map, size_t index)
{
    const msgpack_object_kv *entry = &map->value.via.map.ptr[index];
    const bool named = entry->key.type == MSGPACK_OBJECT_STR;
    return child_of(map, entry->val, named ? entry->key.via.str : sl_text_object("").via.str, index);
}

size_t sl_node_count(const sl_node_t *self)
{
    if (self->value.type == MSGPACK_OBJECT_MAP)
        return self->value.via.map.size;
    return self->value.type == MSGPACK_OBJECT_ARRAY ? self->value.via.array.size : 0;
}

sl_node_t sl_node_child(const sl_node_t *self, size_t index)
{
    return self->value.type == MSGPACK_OBJECT_MAP ? sl_node_entry(self, index) : sl_node_element(self, index);
}

sl_node_t sl_node_member(const sl_node_t *map, const char *key)
{
    for (size_t i = 0; map->value.type == MSGPACK_OBJECT_MAP && i < map->value.via.map.size; i++) {
        const msgpack_object *name = &map->value.via.map.ptr[i].key;
        if (name->type == MSGPACK_OBJECT_STR && sl_str_equals(name->via.str, key))
            return sl_node_entry(map, i);
    }
    return child_of(map, (msgpack_object){.type = MSGPACK_OBJECT_NIL}, sl_text_object(key).via.str, 0);
}

bool sl_node_is_absent(const sl_node_t *self)
{
    const msgpack_object *value = &self->value;
    return value->type == MSGPACK_OBJECT_NIL ||
           (value->type == MSGPACK_OBJECT_EXT && value->via.ext.type == 0);
}

/* A float32 30.1 is 30.100000381...; its sender meant the shortest decimal that rounds to it. */
static double decimal_behind_float32(double number)
{
    for (int64_t scale = 1; scale <= SL_UNIT; scale *= 10) {
        const double decimal = rint(number * (double)scale) / (double)scale;
        if ((float)decimal == (float)number)
            return decimal;
    }
    return number;
}

/* A setting's text ends in a NUL. */
static bool parse_setting(msgpack_object_str text, double *out)
{
    char *end;
    const double number = strtod(text.ptr, &end);
    if (text.size == 0 || end != text.ptr + text.size)
        return false;
    *out = number;
    return true;
}

bool sl_node_number(const sl_node_t *self, double *out)
{
    const msgpack_object_union *via = &self->value.via;
    switch (self->value.type) {
    case MSGPACK_OBJECT_POSITIVE_INTEGER:
        *out = (double)via->u64;
        return true;
    case MSGPACK_OBJECT_NEGATIVE_INTEGER:
        *out = (double)via->i64;
        return true;
    case MSGPACK_OBJECT_FLOAT32:
        *out = decimal_behind_float32(via->f64);
        return true;
    case MSGPACK_OBJECT_FLOAT64:
        *out = via->f64;
        return true;
    case MSGPACK_OBJECT_STR:
        return self->is_setting && parse_setting(via->str, out);
    default:
        return false;
    }
}

bool sl_node_is_text(const sl_node_t *self, const char *text)
{
    return self->value.type == MSGPACK_OBJECT_STR && sl_str_equals(self->value.via.str, text);
}

msgpack_object sl_text_object(const char *text)
{
    return (msgpack_object){.type = MSGPACK_OBJECT_STR, .via.str = {(uint32_t)strlen(text), text}};
}

bool sl_str_equals(msgpack_object_str str, const char *text)
{
    return str.size == strlen(text) && memcmp(str.ptr, text, str.size) == 0;
}

static void append_path(const sl_node_t *self, char *path, size_t capacity)
{
    if (!self->parent)
        return;
    append_path(self->parent, path, capacity);
    const size_t used = strlen(path);
    if (self->parent->value.type == MSGPACK_OBJECT_ARRAY)
        snprintf(path + used, capacity - used, "[%zu]", self->index);
    else
        snprintf(path + used, capacity - used, "%s%.*s", used ? "." : "", (int)self->key.size, self->key.ptr);
}

void sl_node_blame(const sl_node_t *self, sl_code_t code, const char *format, ...)
{
    char path[sizeof self->refusal->field] = "";
    append_path(self, path, sizeof path);

    char message[sizeof self->refusal->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    sl_refusal_set(self->refusal, code, path, "%s", message);
}

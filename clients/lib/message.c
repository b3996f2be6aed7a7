/* A public value is a msgpack_object, in a tree whose texts have been given their NUL. */
#include "clients/lib/message.h"

#include <locale.h>
#include <math.h>

#include "proto/codec/json.h"
#include "proto/codec/message.h"

struct sawline_message {
    sl_node_t root;
    sl_refusal_t refusal; /* which the root borrows */
    sl_writer_t json;     /* empty until it is asked for */
    size_t size;
    char bytes[];
};

static bool terminate_texts(msgpack_zone *zone, msgpack_object *value)
{
    bool ok = true;
    if (value->type == MSGPACK_OBJECT_STR) {
        value->via.str.ptr = sl_zone_text(zone, value->via.str.ptr, value->via.str.size);
        ok = value->via.str.ptr != NULL;
    } else if (value->type == MSGPACK_OBJECT_ARRAY) {
        for (uint32_t i = 0; ok && i < value->via.array.size; i++)
            ok = terminate_texts(zone, &value->via.array.ptr[i]);
    } else if (value->type == MSGPACK_OBJECT_MAP) {
        for (uint32_t i = 0; ok && i < value->via.map.size; i++)
            ok = terminate_texts(zone, &value->via.map.ptr[i].val);
    }
    return ok;
}

int sl_client_copy_message(sl_client_t *client, sl_bytes_t bytes, sawline_message_t **out)
{
    sawline_message_t *self = calloc(1, sizeof *self + bytes.size);
    if (!self)
        return SL_CLIENT_NO_MEMORY(client);
    memcpy(self->bytes, bytes.data, bytes.size);
    self->size = bytes.size;
    const int error = sl_message_open(sl_message_bytes(self), &self->refusal, &self->root);
    if (error) {
        sl_client_fail(client, error, "the daemon's message cannot be read: %s", self->refusal.message);
        free(self);
        return error == -ENOMEM ? error : -EBADMSG;
    }
    if (!terminate_texts(self->root.zone, &self->root.value)) {
        sawline_message_destroy(&self);
        return SL_CLIENT_NO_MEMORY(client);
    }
    *out = self;
    return 0;
}

void sawline_message_destroy(sawline_message_t **self)
{
    if (!*self)
        return;
    sl_message_close(&(*self)->root);
    sl_writer_reset(&(*self)->json);
    free(*self);
    *self = NULL;
}

/* The host program's locale may have a decimal comma. */
static bool write_json(sawline_message_t *self)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return false;
    locale_t hosts = uselocale(plain);
    const int error = sl_msgpack_to_json(sl_message_bytes(self), &self->json);
    uselocale(hosts);
    freelocale(plain);
    sl_write_raw(&self->json, "", 1);
    return !error && !self->json.failed;
}

const char *sawline_message_json(sawline_message_t *self)
{
    if (self->json.buffer.size == 0 && !write_json(self))
        sl_writer_reset(&self->json);
    return self->json.buffer.data;
}

const void *sawline_message_msgpack(const sawline_message_t *self, size_t *size)
{
    *size = self->size;
    return self->bytes;
}

static const sawline_value_t *value_of(const msgpack_object *object)
{
    return object->type == MSGPACK_OBJECT_NIL ? NULL : (const sawline_value_t *)object;
}

static msgpack_object object_of(const sawline_value_t *value)
{
    return value ? *(const msgpack_object *)value : (msgpack_object){.type = MSGPACK_OBJECT_NIL};
}

const sawline_value_t *sawline_message_member(const sawline_message_t *self, const char *key)
{
    return sawline_value_member(value_of(&self->root.value), key);
}

const sawline_value_t *sawline_value_member(const sawline_value_t *map, const char *key)
{
    const msgpack_object object = object_of(map);
    for (uint32_t i = 0; object.type == MSGPACK_OBJECT_MAP && i < object.via.map.size; i++) {
        const msgpack_object_kv *entry = &object.via.map.ptr[i];
        if (entry->key.type == MSGPACK_OBJECT_STR && sl_str_equals(entry->key.via.str, key))
            return value_of(&entry->val);
    }
    return NULL;
}

size_t sawline_value_count(const sawline_value_t *list)
{
    const msgpack_object object = object_of(list);
    return object.type == MSGPACK_OBJECT_ARRAY ? object.via.array.size : 0;
}

const sawline_value_t *sawline_value_item(const sawline_value_t *list, size_t index)
{
    return index < sawline_value_count(list) ? value_of(&object_of(list).via.array.ptr[index]) : NULL;
}

const char *sawline_value_text(const sawline_value_t *value)
{
    const msgpack_object object = object_of(value);
    return object.type == MSGPACK_OBJECT_STR ? object.via.str.ptr : NULL;
}

double sawline_value_number(const sawline_value_t *value)
{
    double number;
    return sl_node_number(&(sl_node_t){.value = object_of(value)}, &number) ? number : NAN;
}

bool sawline_value_is_true(const sawline_value_t *value)
{
    const msgpack_object object = object_of(value);
    return object.type == MSGPACK_OBJECT_BOOLEAN && object.via.boolean;
}

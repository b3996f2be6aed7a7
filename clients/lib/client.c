#include "clients/lib/client.h"

#include "proto/settings/option.h"

const char *sawline_version(void)
{
    return SL_VERSION;
}

int sawline_client_new(sawline_client_t **out)
{
    sl_client_t *self = malloc(sizeof *self);
    if (!self)
        return -ENOMEM;
    *self = (sl_client_t){.timeout_ms = SL_DEFAULT_TIMEOUT_MS};
    *out = self;
    return 0;
}

void sawline_client_destroy(sawline_client_t **self)
{
    if (*self)
        explicit_bzero(&(*self)->key, sizeof(*self)->key);
    free(*self);
    *self = NULL;
}

const char *sawline_client_error(const sawline_client_t *self)
{
    return self->trouble;
}

int sl_client_fail(sl_client_t *self, int error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->trouble, sizeof self->trouble, format, arguments);
    va_end(arguments);
    return error;
}

void sl_client_notice(const sl_client_t *self, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (self->notice)
        self->notice(text, self->notice_context);
}

int sl_client_read(sl_client_t *self, const char *name, sl_read_fn *read, const char *text,
                   msgpack_zone *zone, void *out)
{
    if (!text)
        return sl_client_fail(self, -EINVAL, "%s is required", name);
    const sl_option_t options[] = {{.field = {.name = name, .read = read}}, {.field = {0}}};
    sl_refusal_t refusal = {0};
    const int error =
        sl_command_set(&(sl_command_t){.groups = {{options, 0}}}, name, text, out, zone, &refusal);
    return error ? sl_client_fail(self, error, "%s %s", name, refusal.message) : 0;
}

int sawline_client_set_keys(sawline_client_t *self, const char *secret_file, const char *server_file)
{
    msgpack_zone zone;
    if (!msgpack_zone_init(&zone, MSGPACK_ZONE_CHUNK_SIZE))
        return SL_CLIENT_NO_MEMORY(self);
    sl_key_t server_key;
    int error =
        sl_client_read(self, "the server key", sl_read_public_key_file, server_file, &zone, &server_key);
    if (!error)
        error = sl_client_read(self, "the key", sl_read_secret_key_file, secret_file, &zone, &self->key);
    if (!error)
        self->server_key = server_key;
    msgpack_zone_destroy(&zone);
    return error;
}

int sawline_client_set_timeout_ms(sawline_client_t *self, int timeout_ms)
{
    if (timeout_ms < 1)
        return sl_client_fail(self, -EINVAL, "timeout_ms must be above 0");
    self->timeout_ms = timeout_ms;
    return 0;
}

int sawline_client_set_tries(sawline_client_t *self, int tries)
{
    if (tries < 0)
        return sl_client_fail(self, -EINVAL, "tries must be 0 or more");
    self->tries = tries;
    return 0;
}

void sawline_client_set_notice(sawline_client_t *self, sawline_notice_fn *notice, void *context)
{
    self->notice = notice;
    self->notice_context = context;
}

#include "proto/codec/refusal.h"

#include <stdarg.h>
#include <string.h>

const char *sl_code_name(sl_code_t code)
{
    static const char *const names[] = {
        [SL_MALFORMED] = "malformed",
        [SL_INVALID_JOB] = "invalid_job",
        [SL_TOO_LARGE] = "too_large",
        [SL_UNKNOWN_CUTLIST] = "unknown_cutlist",
        [SL_UNKNOWN_STATION] = "unknown_station",
        [SL_DUPLICATE_ID] = "duplicate_id",
        [SL_BUSY] = "busy",
        [SL_STORAGE] = "storage",
        [SL_FORBIDDEN] = "forbidden",
        [SL_UNKNOWN_OP] = "unknown_op",
        [SL_CONFLICT] = "conflict",
    };
    return names[code];
}

/* Truncation may split a character, and a client's decoder would throw on the half. */
static void end_at_broken_character(char *text)
{
    text[sl_utf8_prefix(text, strlen(text))] = '\0';
}

void sl_refusal_set(sl_refusal_t *self, sl_code_t code, const char *field, const char *format, ...)
{
    self->code = code;
    snprintf(self->field, sizeof self->field, "%s", field);
    end_at_broken_character(self->field);

    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->message, sizeof self->message, format, arguments);
    va_end(arguments);
    end_at_broken_character(self->message);
}

#include "proto/cutlist/sheet/runs.h"

#include <utf8proc.h>

#include "proto/codec/text.h"
#include "proto/cutlist/sheet/sheet.h"

void sl_runs_note(sl_runs_t *self, const char *element, bool opens)
{
    if (strcmp(element, "rPh") == 0)
        self->is_phonetic = opens;
    if (opens && strcmp(element, "is") == 0) {
        self->is_inline = true;
        self->size = 0;
    }
    self->is_open = opens && (strcmp(element, "t") == 0 || (strcmp(element, "v") == 0 && !self->is_inline));
}

void sl_runs_add(sl_runs_t *self, const char *text, size_t size)
{
    if (!self->is_open || self->is_phonetic)
        return;
    size = SL_MIN(size, SL_MAX_CELL_BYTES - self->size);
    memcpy(self->text + self->size, text, size);
    self->size += size;
}

enum { ESCAPE_BYTES = sizeof "_x000D_" - 1 };

/* The UTF-16 unit that the text starts with, if it is written like _x000D_; or -1. */
static int32_t escape_at(const char *text)
{
    const bool is_escape =
        strncmp(text, "_x", 2) == 0 && strspn(text + 2, "0123456789ABCDEFabcdef") == 4 && text[6] == '_';
    return is_escape ? (int32_t)strtol(text + 2, NULL, 16) : -1;
}

/* Any character may be escaped, and the underscore of a text that only looks like an escape is. */
static void unescape(char *text)
{
    char *to = text;
    for (const char *at = text; *at;) {
        int32_t character = escape_at(at);
        if (character < 0) {
            *to = *at++;
            to += *to != '\r';
            continue;
        }
        at += ESCAPE_BYTES;
        const int32_t low = escape_at(at);
        if (character >= 0xd800 && character < 0xdc00 && low >= 0xdc00 && low < 0xe000) {
            character = 0x10000 + ((character - 0xd800) << 10) + (low - 0xdc00);
            at += ESCAPE_BYTES;
        }
        if (character && character != '\r' && utf8proc_codepoint_valid(character))
            to += utf8proc_encode_char(character, (utf8proc_uint8_t *)to);
    }
    *to = '\0';
}

const char *sl_runs_take(sl_runs_t *self)
{
    self->text[sl_utf8_prefix(self->text, self->size)] = '\0';
    self->size = 0;
    self->is_inline = false;
    unescape(self->text);
    return sl_cell_trim(self->text);
}

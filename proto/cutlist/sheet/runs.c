#include "proto/cutlist/sheet/runs.h"

#include "proto/codec/text.h"
#include "proto/cutlist/sheet/sheet.h"

void sl_runs_note(sl_runs_t *self, const char *element, bool opens)
{
    if (strcmp(element, "rPh") == 0)
        self->is_phonetic = opens;
    self->is_open = opens && (strcmp(element, "t") == 0 || strcmp(element, "v") == 0);
}

void sl_runs_add(sl_runs_t *self, const char *text, size_t size)
{
    if (!self->is_open || self->is_phonetic)
        return;
    size = SL_MIN(size, SL_MAX_CELL_BYTES - self->size);
    memcpy(self->text + self->size, text, size);
    self->size += size;
}

/* A control character is written like _x000D_, and so is the underscore of a text that only looks like one.
 */
static void unescape(char *text)
{
    char *to = text;
    for (const char *at = text; *at;) {
        const bool is_escape = strncmp(at, "_x00", 4) == 0 && strspn(at + 4, "0123456789ABCDEFabcdef") == 2 &&
                               at[6] == '_' && at[4] < '8';
        const char character = (char)(is_escape ? strtol(at + 4, NULL, 16) : *at);
        at += is_escape ? strlen("_x000D_") : 1;
        if (character && character != '\r')
            *to++ = character;
    }
    *to = '\0';
}

const char *sl_runs_take(sl_runs_t *self)
{
    self->text[sl_utf8_prefix(self->text, self->size)] = '\0';
    self->size = 0;
    unescape(self->text);
    return sl_cell_trim(self->text);
}

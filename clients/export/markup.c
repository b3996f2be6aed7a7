#include "clients/export/markup.h"

/* XML has no way to write it, or it would set the direction of all that follows. */
static bool is_unfit(uint32_t character)
{
    return character < ' ' || (character >= 0xfffd && character <= 0xffff) ||
           (character >= 0x202a && character <= 0x202e) || (character >= 0x2066 && character <= 0x2069);
}

void sl_emit_markup(sl_writer_t *out, const char *text, size_t most_characters)
{
    for (size_t count = 0; *text; count++) {
        if (count == most_characters) {
            sl_emit(out, "\u2026");
            return;
        }
        const char *start = text;
        const uint32_t character = sl_utf8_next(&text);
        if (is_unfit(character))
            sl_emit(out, "\ufffd");
        else if (character < 0x80 && strchr("<>&\"'", (int)character))
            sl_emit(out, "&#%u;", (unsigned)character);
        else
            sl_write_raw(out, start, (size_t)(text - start));
    }
}

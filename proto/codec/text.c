#include "proto/codec/text.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* Returns the size of the first character, or 0 if it is malformed. */
static size_t decode_character(const char *text, size_t size, uint32_t *character)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t lead = (uint8_t)text[0];
    if (lead < 0x80) {
        *character = lead;
        return 1;
    }
    const size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc0 || lead > 0xf4 || length > size)
        return 0;
    uint32_t code = lead & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if (((uint8_t)text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | ((uint8_t)text[i] & 0x3f);
    }
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    if (code < least[length] || code > 0x10ffff || surrogate)
        return 0;
    *character = code;
    return length;
}

size_t sl_utf8_prefix(const char *text, size_t size)
{
    size_t at = 0;
    while (at < size) {
        uint32_t character;
        const size_t length = decode_character(text + at, size - at, &character);
        if (length == 0)
            break;
        at += length;
    }
    return at;
}

uint32_t sl_utf8_next(const char **text)
{
    uint32_t character = 0xfffd;
    const size_t length = decode_character(*text, strnlen(*text, 4), &character);
    *text += length > 0 ? length : 1;
    return character;
}

static bool is_control(uint32_t character)
{
    return character < 0x20 || (character >= 0x7f && character < 0xa0);
}

void sl_print_escaped(FILE *stream, const char *text, size_t size)
{
    for (size_t at = 0; at < size;) {
        uint32_t character;
        const size_t length = decode_character(text + at, size - at, &character);
        if (length == 0 || is_control(character)) {
            fprintf(stream, "\\x%02x", (uint8_t)text[at++]);
        } else {
            fwrite(text + at, 1, length, stream);
            at += length;
        }
    }
}

void sl_say(const char *format, ...)
{
    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);

    flockfile(stderr);
    sl_print_escaped(stderr, line, strlen(line));
    fputc('\n', stderr);
    funlockfile(stderr);
}

char *sl_zone_text(msgpack_zone *zone, const char *text, size_t size)
{
    char *copy = msgpack_zone_malloc_no_align(zone, size + 1);
    if (copy) {
        memcpy(copy, text, size);
        copy[size] = '\0';
    }
    return copy;
}

#include "proto/codec/text.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <utf8proc.h>

/* Returns the size of the first character, or 0 if it is malformed. */
static size_t decode_character(const char *text, size_t size, uint32_t *character)
{
    utf8proc_int32_t code;
    const utf8proc_ssize_t length =
        utf8proc_iterate((const utf8proc_uint8_t *)text, (utf8proc_ssize_t)size, &code);
    if (length <= 0)
        return 0;
    *character = (uint32_t)code;
    return (size_t)length;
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

void sl_utf8_mend(char *text)
{
    for (size_t good; (good = sl_utf8_prefix(text, strlen(text))) < strlen(text);)
        text[good] = '?';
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

int sl_text_columns(const char *text, size_t size)
{
    int columns = 0;
    for (size_t at = 0; at < size;) {
        uint32_t character;
        const size_t length = decode_character(text + at, size - at, &character);
        const bool is_escaped = length == 0 || is_control(character);
        columns += is_escaped ? (int)strlen("\\xNN") : utf8proc_charwidth((utf8proc_int32_t)character);
        at += is_escaped ? 1 : length;
    }
    return columns;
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

/* Composed too, since a Mac writes an accent apart from its letter. */
char *sl_utf8_fold(const char *text)
{
    utf8proc_uint8_t *folded = NULL;
    const utf8proc_ssize_t size = utf8proc_map((const utf8proc_uint8_t *)text, 0, &folded,
                                               UTF8PROC_NULLTERM | UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD);
    return size >= 0 || size == UTF8PROC_ERROR_NOMEM ? (char *)folded : strdup(text);
}

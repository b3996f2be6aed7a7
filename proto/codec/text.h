/* Text that came from outside. */
#ifndef SL_PROTO_CODEC_TEXT_H
#define SL_PROTO_CODEC_TEXT_H

#include <msgpack.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define SL_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

/* How many bytes at the start of text are well-formed UTF-8. */
size_t sl_utf8_prefix(const char *text, size_t size);

/* Puts a ? in place of each byte that is not. */
void sl_utf8_mend(char *text);

/* Steps over the first character of a text that is not empty, and returns it; U+FFFD for a broken one. */
uint32_t sl_utf8_next(const char **text);

/* A copy with its case folded, for the caller to free; or NULL if memory is short. */
char *sl_utf8_fold(const char *text);

/* A copy that ends in NUL, or NULL. */
char *sl_zone_text(msgpack_zone *zone, const char *text, size_t size);

/* Prints control characters and broken UTF-8 as \xNN, so that text cannot forge a line or steer a terminal.
 */
void sl_print_escaped(FILE *stream, const char *text, size_t size);

/* The columns of a terminal that sl_print_escaped fills: two for a CJK character, none for an accent. */
int sl_text_columns(const char *text, size_t size);

/* Prints one escaped line on standard error. Lines of several threads do not mix. */
SL_PRINTF(1, 2) void sl_say(const char *format, ...);

#endif

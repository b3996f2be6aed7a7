#include "proto/cutlist/sheet/format.h"

#include <string.h>
#include <strings.h>

#include "proto/cutlist/text/words.h"

enum { MOST_DIGITS = 15 };

/* Parts the format for positive numbers into its signs, and the text that follows the last digit. */
static void split(const char *code, char signs[SL_MAX_FOLDED], char text[SL_MAX_FOLDED])
{
    size_t sign_count = 0, size = 0;
    bool is_quoted = false;
    for (const char *at = code;
         *at && (is_quoted || *at != ';') && sign_count < SL_MAX_FOLDED - 1 && size < SL_MAX_FOLDED - 1;
         at++) {
        if (*at == '"') {
            is_quoted = !is_quoted;
        } else if (is_quoted || (*at == '\\' && at[1])) {
            at += !is_quoted;
            text[size] = *at;
            size += *at != ' ';
        } else if (*at == '[' && strchr(at, ']')) {
            at = strchr(at, ']');
        } else if (strchr("_*", *at) && at[1]) {
            at++; /* padding */
        } else if (strncasecmp(at, "General", strlen("General")) == 0) {
            at += strlen("General") - 1;
            signs[sign_count++] = '#';
            size = 0;
        } else if (*at != ' ') {
            signs[sign_count++] = text[size++] = *at;
            size = strchr("0123456789#?", *at) ? 0 : size;
        }
    }
    signs[sign_count] = text[size] = '\0';
}

/* A date has a day, a year or a month's name. A format with a place for a digit, such as 0 mm, is a number's.
 */
sl_number_format_t sl_number_format_read(const char *code)
{
    char signs[SL_MAX_FOLDED], text[SL_MAX_FOLDED];
    split(code, signs, text);
    if (!strpbrk(signs, "0#?"))
        return (sl_number_format_t){.is_date = strpbrk(signs, "dyDY") || strstr(signs, "mmm")};
    const size_t zeros = strspn(signs, "0");
    return (sl_number_format_t){.unit = sl_unit_in(text),
                                .digits = signs[zeros] || zeros > MOST_DIGITS ? 0 : (int)zeros,
                                .is_percent = strchr(signs, '%')};
}

sl_number_format_t sl_number_format_built_in(unsigned long id)
{
    return (sl_number_format_t){.is_date = (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) ||
                                           (id >= 50 && id <= 58),
                                .is_percent = id == 9 || id == 10};
}

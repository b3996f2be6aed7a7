#include "proto/cutlist/text/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/model/job.h"

#define DIGITS "0123456789"

static bool skip(const char **text, const char *prefix)
{
    const bool found = strncmp(*text, prefix, strlen(prefix)) == 0;
    *text += found ? strlen(prefix) : 0;
    return found;
}

/* Signs for "about", currencies, and what spreadsheets put before a number to keep it text. */
static const char *skip_prefixes(const char *text)
{
    static const char *const prefixes[] = {" ", "~",  "\u2248", "ca.",    "+",     "'",
                                           "x", "r$", "$",      "\u20ac", "\u00a3"};
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes;)
        i = skip(&text, prefixes[i]) ? 0 : i + 1;
    return text;
}

static bool read_fraction(const char **text, double *value)
{
    static const struct {
        const char *sign;
        double value;
    } signs[] = {{"\u00bc", 0.25},  {"\u00bd", 0.5},   {"\u00be", 0.75}, {"\u215b", 0.125},
                 {"\u215c", 0.375}, {"\u215d", 0.625}, {"\u215e", 0.875}};
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) {
        if (skip(text, signs[i].sign)) {
            *value = signs[i].value;
            return true;
        }
    }
    const char *below = *text + strspn(*text, DIGITS);
    if (below == *text || !(skip(&below, "/") || skip(&below, "\u2044")) || !isdigit((unsigned char)*below))
        return false;
    char *end;
    const double numerator = (double)strtoul(*text, NULL, 10);
    const unsigned long denominator = strtoul(below, &end, 10);
    /* Anything but a proper binary fraction is more likely a date, or two sizes. */
    if (denominator > 128 || (denominator & (denominator - 1)) != 0 || numerator >= (double)denominator)
        return false;
    *value = numerator / (double)denominator;
    *text = end;
    return true;
}

static bool read_mixed_fraction(const char **text, double *value)
{
    if (read_fraction(text, value))
        return true;
    const char *at = *text + strspn(*text, DIGITS);
    if (at == *text)
        return false;
    at += strspn(at, " -");
    if (!read_fraction(&at, value))
        return false;
    *value += (double)strtoul(*text, NULL, 10);
    *text = at;
    return true;
}

/* The value with the given decimal mark, or NaN if the other marks do not part off thousands. */
static double value_with(const char *text, size_t size, char decimal_mark)
{
    char plain[SL_MAX_FOLDED];
    size_t length = 0;
    const char *mark = memchr(text, decimal_mark, size);
    const size_t whole = mark ? (size_t)(mark - text) : size;
    const bool grouped = strspn(text, DIGITS) < whole;
    if (grouped && (text[0] == '0' || whole % 4 == 0))
        return NAN;
    for (size_t i = 0; i < size; i++) {
        const bool is_mark = i == whole || (grouped && i < whole && (whole - i) % 4 == 0);
        if (is_mark == (isdigit((unsigned char)text[i]) != 0))
            return NAN;
        if (!is_mark || i == whole)
            plain[length++] = is_mark ? '.' : text[i];
    }
    plain[length] = '\0';
    return strtod(plain, NULL);
}

static size_t span_of_digits(const char *text)
{
    size_t size = 0;
    while (isdigit((unsigned char)text[size]) ||
           (text[size] && strchr(size > 0 ? "., '" : ".,", text[size]) &&
            isdigit((unsigned char)text[size + 1])))
        size++;
    return size;
}

static bool read_decimal(const char **text, sl_typed_number_t *out)
{
    const size_t size = span_of_digits(*text);
    double point = value_with(*text, size, '.');
    double comma = value_with(*text, size, ',');
    if (size == 0 || (isnan(point) && isnan(comma)))
        return false;
    out->decimal_mark = (char)(isnan(point) ? ',' : isnan(comma) ? '.' : 0);
    out->has_three_decimals = out->decimal_mark && size > 3 && (*text)[size - 4] == out->decimal_mark;
    out->has_space = memchr(*text, ' ', size);
    *text += size;
    double scale = 1;
    const char *power = *text + 1;
    if (**text == 'e' && isdigit((unsigned char)power[*power == '+' || *power == '-'])) {
        char *end;
        scale = pow(10, (double)strtol(power, &end, 10));
        /* In this notation a lone mark is decimal, so the smaller reading is right. */
        point = comma = fmin(point, comma);
        *text = end;
    }
    out->if_point_is_decimal = scale * (isnan(point) ? comma : point);
    out->if_comma_is_decimal = scale * (isnan(comma) ? point : comma);
    return isfinite(out->if_point_is_decimal) && isfinite(out->if_comma_is_decimal);
}

static bool read_plain(const char *text, sl_typed_number_t *out)
{
    char folded[SL_MAX_FOLDED];
    sl_fold(text, folded);
    const char *at = folded;
    if (skip(&at, "=\"") && *at && at[strlen(at) - 1] == '"')
        folded[strlen(folded) - 1] = '\0';
    at = skip_prefixes(at);
    const double sign = skip(&at, "-") || skip(&at, "\u2212") ? -1 : 1;
    *out = (sl_typed_number_t){.decimal_mark = 0};
    if (read_mixed_fraction(&at, &out->if_point_is_decimal))
        out->if_comma_is_decimal = out->if_point_is_decimal;
    else if (!read_decimal(&at, out))
        return false;
    out->if_point_is_decimal *= sign;
    out->if_comma_is_decimal *= sign;
    at += strspn(at, " ");
    size_t size = strlen(at);
    size -= size > 0 && at[size - 1] == '.';
    snprintf(out->suffix, sizeof out->suffix, "%.*s", (int)size, at);
    return true;
}

static bool is_in(const sl_typed_number_t *number, const char *unit)
{
    const char *named = sl_unit_named(number->suffix, strlen(number->suffix));
    return named && strcmp(named, unit) == 0;
}

/* Such as 2' 6 1/8", 2'-6" or 2 ft 6 in, which come out in inches. */
static bool read_feet_and_inches(const char *text, sl_typed_number_t *out)
{
    char folded[SL_MAX_FOLDED];
    sl_fold(text, folded);
    const char *feet = skip_prefixes(folded), *at = feet + strspn(feet, DIGITS);
    if (at == feet)
        return false;
    at += strspn(at, " ");
    const size_t mark = strcspn(at, DIGITS " -.");
    const char *unit = sl_unit_named(at, mark), *inches = at + mark + strspn(at + mark, " -.");
    /* In 1'200 the mark parts off thousands. */
    if (!unit || strcmp(unit, "ft") != 0 || strspn(inches, DIGITS) > 2 || !read_plain(inches, out) ||
        (*out->suffix && !is_in(out, "in")))
        return false;
    const double rest = fmin(out->if_point_is_decimal, out->if_comma_is_decimal);
    out->if_point_is_decimal = out->if_comma_is_decimal = 12 * (double)strtoul(feet, NULL, 10) + rest;
    strcpy(out->suffix, "in");
    return rest >= 0 && rest < 12;
}

bool sl_typed_number_read(const char *text, sl_typed_number_t *out)
{
    return read_feet_and_inches(text, out) || read_plain(text, out);
}

bool sl_typed_thickness_read(const char *text, sl_typed_number_t *out)
{
    if (!sl_typed_number_read(text, out))
        return false;
    double size = fmin(out->if_point_is_decimal, out->if_comma_is_decimal); /* no board is a thousand thick */
    if (strcmp(out->suffix, "/4") == 0 || strcmp(out->suffix, "/4\"") == 0) {
        size /= 4;
        strcpy(out->suffix, "in");
    }
    out->if_point_is_decimal = out->if_comma_is_decimal = size;
    return size >= 0 && size * SL_UNIT <= SL_MAX_SIDE && (!*out->suffix || sl_unit_in(out->suffix));
}

/* The bytes of the sign between two sizes that a folded text starts with. The third is Cyrillic. */
static size_t times_at(const char *text)
{
    static const char *const signs[] = {"x", "*", "\u0445", "by "};
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++)
        if (strncmp(text, signs[i], strlen(signs[i])) == 0)
            return strlen(signs[i]);
    return 0;
}

static void share_last_unit(char sizes[SL_MAX_SIZES][SL_MAX_FOLDED], int count)
{
    sl_typed_number_t last, number;
    if (!sl_typed_number_read(sizes[count - 1], &last) || !sl_unit_in(last.suffix) || is_in(&last, "ft") ||
        is_in(&last, "m"))
        return; /* 2 x 4 x 8' and 45 x 95 x 2.4 m have other units before */
    for (int i = 0; i < count - 1; i++) {
        const size_t size = strlen(sizes[i]);
        if (sl_typed_number_read(sizes[i], &number) && !*number.suffix)
            snprintf(sizes[i] + size, SL_MAX_FOLDED - size, " %s", sl_unit_in(last.suffix));
    }
}

int sl_split_sizes(const char *text, char sizes[SL_MAX_SIZES][SL_MAX_FOLDED])
{
    char folded[SL_MAX_FOLDED];
    sl_fold(text, folded);
    int count = 0;
    for (const char *at = folded; *(at += strspn(at, " ")); count++) {
        if (count == SL_MAX_SIZES)
            return 0;
        const char *end = at;
        while (*end && times_at(end) == 0)
            end++;
        size_t size = (size_t)(end - at);
        while (size > 0 && at[size - 1] == ' ')
            size--;
        snprintf(sizes[count], SL_MAX_FOLDED, "%.*s", (int)size, at);
        at = end + times_at(end);
    }
    if (count > 0)
        share_last_unit(sizes, count);
    return count;
}

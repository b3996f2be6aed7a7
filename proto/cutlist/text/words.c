#include "proto/cutlist/text/words.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

#include "proto/codec/text.h"

size_t sl_space_at(const char *text)
{
    /* No-break, figure, thin, narrow, zero-width and ideographic spaces, and a stray byte-order mark. */
    static const char *const spaces[] = {" ",      "\t",     "\n",     "\u00a0", "\u2007",
                                         "\u2009", "\u202f", "\u200b", "\u3000", "\ufeff"};
    if (!*text || !strchr(" \t\n\xc2\xe2\xe3\xef", *text))
        return 0;
    for (size_t i = 0; i < sizeof spaces / sizeof *spaces; i++)
        if (strncmp(text, spaces[i], strlen(spaces[i])) == 0)
            return strlen(spaces[i]);
    return 0;
}

/* In lower case and without its accent. */
static utf8proc_int32_t base_of(uint32_t character)
{
    /* Unicode gives these no base letter: sharp s, ae, eth, o with a stroke, thorn, times and divide, d and l
     * with a stroke, and the dotless i. */
    static const struct {
        utf8proc_int32_t character;
        char ascii;
    } stand_ins[] = {{0xdf, 's'}, {0xe6, 'a'}, {0xf0, 'd'},  {0xf8, 'o'},  {0xfe, 't'},
                     {0xd7, 'x'}, {0xf7, '/'}, {0x111, 'd'}, {0x142, 'l'}, {0x131, 'i'}};
    const utf8proc_int32_t lower = utf8proc_tolower((utf8proc_int32_t)character);
    if (lower < 0x80 || (lower >= 0xac00 && lower < 0xd7b0)) /* a Korean syllable would fall apart */
        return lower;
    for (size_t i = 0; i < sizeof stand_ins / sizeof *stand_ins; i++)
        if (stand_ins[i].character == lower)
            return stand_ins[i].ascii;
    utf8proc_int32_t parts[4] = {0}; /* a letter and its accents */
    utf8proc_decompose_char(lower, parts, 4, UTF8PROC_DECOMPOSE, NULL);
    return parts[0];
}

/* An accent, a vowel sign, or a mark of the writing direction. */
static bool is_silent(uint32_t character)
{
    return character == 0x200e || character == 0x200f ||
           utf8proc_category((utf8proc_int32_t)character) == UTF8PROC_CATEGORY_MN;
}

void sl_fold(const char *text, char folded[SL_MAX_FOLDED])
{
    size_t size = 0;
    while (*text && size < SL_MAX_FOLDED - 4) {
        const bool is_space = sl_space_at(text) > 0;
        const uint32_t character = sl_utf8_next(&text);
        if (!is_silent(character))
            size += (size_t)utf8proc_encode_char(is_space ? ' ' : base_of(character),
                                                 (utf8proc_uint8_t *)folded + size);
    }
    folded[size] = '\0';
}

bool sl_is_same_text(const char *a, const char *b)
{
    char folded[2][SL_MAX_FOLDED];
    sl_fold(a, folded[0]);
    sl_fold(b, folded[1]);
    for (a = folded[0], b = folded[1];; a++, b++) {
        a += strspn(a, " ");
        b += strspn(b, " ");
        if (*a != *b || !*a)
            return *a == *b;
    }
}

size_t sl_word_at(const char *folded)
{
    const char *end = folded;
    for (const char *next = folded; *next; end = next) {
        const uint32_t character = sl_utf8_next(&next);
        const utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)character);
        if (character <= 0xff ? character >= 0x80 || !isalnum((int)character)
                              : category < UTF8PROC_CATEGORY_LU || category > UTF8PROC_CATEGORY_LO)
            break;
    }
    return (size_t)(end - folded);
}

bool sl_is_whole_number(const char *text)
{
    return *text && !text[strspn(text, "0123456789")];
}

bool sl_words_have(const char *list, const char *word, size_t size)
{
    while (*list) {
        const size_t length = strcspn(list, " ");
        if (length == size && memcmp(list, word, size) == 0)
            return true;
        list += length + (list[length] == ' ');
    }
    return false;
}

static bool has_phrase(const char *text, const char *phrases, bool is_whole)
{
    char folded[SL_MAX_FOLDED], phrase[SL_MAX_FOLDED];
    sl_fold(text, folded);
    size_t size = 0;
    for (const char *at = folded; sl_word_at(at) > 0;) {
        const size_t word = sl_word_at(at);
        memcpy(phrase + size, at, word);
        size += word;
        at += word + strspn(at + word, " -_/");
        if ((!is_whole || !*at) && sl_words_have(phrases, phrase, size))
            return true;
        phrase[size++] = '_';
    }
    return false;
}

bool sl_starts_with_phrase(const char *text, const char *phrases)
{
    return has_phrase(text, phrases, false);
}

bool sl_is_phrase(const char *text, const char *phrases)
{
    return has_phrase(text, phrases, true);
}

bool sl_has_stem(const char *folded, const char *stems, size_t shortest)
{
    for (; *stems; stems += strspn(stems, " ")) {
        const size_t size = strcspn(stems, " ");
        for (const char *at = folded; size >= shortest && (at = strchr(at, *stems)); at++)
            if (strncmp(at, stems, size) == 0)
                return true;
        stems += size;
    }
    return false;
}

static const struct {
    const char *name;
    double millimetres;
    const char *words;
} units[] = {
    {"mm", 1, "mm millimeter millimeters millimetre millimetres milimetro milimetros мм 毫米 مم ملم"},
    {"cm", 10,
     "cm centimeter centimeters centimetre centimetres zentimeter centimetro centimetros см 厘米 سم"},
    {"m", 1000, "m meter meters metre metres metro metros м 米"},
    {"in", 25.4, "in inch inches zoll pouce pouces po pol polegadas pulg pulgadas \" '' \u2033 \u201d"},
    {"ft", 304.8, "ft foot feet ' \u2032 \u2019"},
};

const char *sl_unit_named(const char *word, size_t size)
{
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (sl_words_have(units[i].words, word, size))
            return units[i].name;
    return NULL;
}

const char *sl_unit_in(const char *text)
{
    char folded[SL_MAX_FOLDED];
    sl_fold(text, folded);
    const char *word = folded + strspn(folded, "([");
    return sl_unit_named(word, strcspn(word, ")]."));
}

double sl_unit_in_millimetres(const char *unit)
{
    size_t i = 0;
    while (strcmp(units[i].name, unit) != 0)
        i++;
    return units[i].millimetres;
}

int sl_yes_or_no(const char *text, bool is_french)
{
    char word[SL_MAX_FOLDED];
    sl_fold(text, word);
    if (strcmp(word, "o") == 0)
        return is_french ? 1 : -1; /* elsewhere it may be the opposite of x */
    if (sl_words_have(
            "yes y true t on 1 1.0 x \u2713 \u2714 ja j wahr oui vrai sim s verdadeiro si verdadero "
            "vero tak ano igen да так 是",
            word, strlen(word)))
        return 1;
    return sl_words_have("no n false f off 0 0.0 - nein falsch non faux nao falso nee nie ne nem нет ні 否",
                         word, strlen(word))
               ? 0
               : -1;
}

#include "proto/cutlist/words.h"

#include <string.h>
#include <utf8proc.h>

#include "proto/codec/text.h"

size_t sl_space_at(const char *text)
{
    /* No-break, figure, thin, narrow, zero-width and ideographic spaces, and a stray byte-order mark. */
    static const char *const spaces[] = {" ",      "\t",     "\n",     "\u00a0", "\u2007",
                                         "\u2009", "\u202f", "\u200b", "\u3000", "\ufeff"};
    for (size_t i = 0; i < sizeof spaces / sizeof *spaces; i++)
        if (strncmp(text, spaces[i], strlen(spaces[i])) == 0)
            return strlen(spaces[i]);
    return 0;
}

/* The lower-case ASCII that a character stands for, or 0. The known words need only Latin-1, and folding more
 * would change which cells of a list count as the same. */
static char fold_to_ascii(uint32_t character)
{
    /* Unicode gives these no base letter: sharp s, ae, eth, o with a stroke, thorn, times and divide. */
    static const struct {
        utf8proc_int32_t character;
        char ascii;
    } stand_ins[] = {{0xdf, 's'}, {0xe6, 'a'}, {0xf0, 'd'}, {0xf8, 'o'},
                     {0xfe, 't'}, {0xd7, 'x'}, {0xf7, '/'}};
    if (character > 0xff)
        return 0;
    const utf8proc_int32_t lower = utf8proc_tolower((utf8proc_int32_t)character);
    for (size_t i = 0; i < sizeof stand_ins / sizeof *stand_ins; i++)
        if (stand_ins[i].character == lower)
            return stand_ins[i].ascii;
    utf8proc_int32_t parts[2] = {0}; /* a letter and its accent */
    utf8proc_decompose_char(lower, parts, 2, UTF8PROC_DECOMPOSE, NULL);
    return (char)(parts[0] < 0x80 ? parts[0] : 0);
}

static bool is_combining_accent(uint32_t character)
{
    return character >= 0x300 && character < 0x340;
}

void sl_fold(const char *text, char folded[SL_MAX_FOLDED])
{
    size_t size = 0;
    while (*text && size < SL_MAX_FOLDED - 1) {
        const char *start = text;
        const uint32_t character = sl_utf8_next(&text);
        const char ascii = fold_to_ascii(sl_space_at(start) > 0 ? ' ' : character);
        if (ascii)
            folded[size++] = ascii;
        else if (!is_combining_accent(character))
            while (start < text && size < SL_MAX_FOLDED - 1)
                folded[size++] = *start++;
    }
    folded[size] = '\0';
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

const char *sl_unit_named(const char *word, size_t size)
{
    static const char *const units[][2] = {
        {"mm", "mm millimeter millimeters millimetre millimetres milimetro milimetros"},
        {"cm", "cm centimeter centimeters centimetre centimetres zentimeter centimetro centimetros"},
        {"m", "m meter meters metre metres metro metros"},
        {"in", "in inch inches zoll pouce pouces po pol polegadas pulg pulgadas \" '' \u2033 \u201d"},
        {"ft", "ft foot feet ' \u2032 \u2019"},
    };
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (sl_words_have(units[i][1], word, size))
            return units[i][0];
    return NULL;
}

int sl_yes_or_no(const char *text, bool is_french)
{
    char word[SL_MAX_FOLDED];
    sl_fold(text, word);
    if (strcmp(word, "o") == 0)
        return is_french ? 1 : -1; /* elsewhere it may be the opposite of x */
    if (sl_words_have(
            "yes y true t on 1 1.0 x \u2713 \u2714 ja j wahr oui vrai sim s verdadeiro si verdadero", word,
            strlen(word)))
        return 1;
    return sl_words_have("no n false f off 0 0.0 - nein falsch non faux nao falso", word, strlen(word)) ? 0
                                                                                                        : -1;
}

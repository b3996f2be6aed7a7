#include "proto/cutlist/words.h"

#include <ctype.h>
#include <string.h>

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

void sl_fold(const char *text, char folded[SL_MAX_FOLDED])
{
    static const char latin[] = "aaaaaaaceeeeiiiidnoooooxouuuuyts" /* U+00C0 to U+00DF */
                                "aaaaaaaceeeeiiiidnooooo/ouuuuyty";
    size_t size = 0;
    while (*text && size < SL_MAX_FOLDED - 1) {
        const unsigned char lead = (unsigned char)text[0];
        const unsigned char next = (unsigned char)text[1];
        const size_t space = sl_space_at(text);
        if (space > 0) {
            folded[size++] = ' ';
            text += space;
        } else if (lead == 0xc3 && next >= 0x80) {
            folded[size++] = latin[next & 0x3f];
            text += 2;
        } else if (lead == 0xcc && next >= 0x80) {
            text += 2; /* a combining accent */
        } else {
            folded[size++] = (char)(lead < 0x80 ? tolower(lead) : lead);
            text++;
        }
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

/* Words as people type them: in any case, with or without accents. */
#ifndef SL_PROTO_CUTLIST_TEXT_WORDS_H
#define SL_PROTO_CUTLIST_TEXT_WORDS_H

#include <stdbool.h>
#include <stddef.h>

enum { SL_MAX_FOLDED = 128 };

/* Lower case, with accents dropped and every kind of space made plain. Longer text is cut off. */
void sl_fold(const char *text, char folded[SL_MAX_FOLDED]);

/* But for case, accents and spaces. */
bool sl_is_same_text(const char *a, const char *b);

/* The bytes of letters and digits, of any script, that a folded text starts with. */
size_t sl_word_at(const char *folded);

bool sl_is_whole_number(const char *text);

/* Whether a list of words, separated by spaces, has the first size bytes of word. */
bool sl_words_have(const char *list, const char *word, size_t size);

/* Whether the text starts with one of a list of words, in which an underscore joins those of a phrase. */
bool sl_starts_with_phrase(const char *text, const char *phrases);

/* Whether it is one of them, and no more. */
bool sl_is_phrase(const char *text, const char *phrases);

/* Whether a folded text has one of a list of words anywhere, even inside a longer word. */
bool sl_has_stem(const char *folded, const char *stems, size_t shortest);

/* The unit of length that a folded word names, such as "mm" or "in", or NULL. */
const char *sl_unit_named(const char *word, size_t size);

/* The same for a cell such as "MM" or "[mm]". */
const char *sl_unit_in(const char *text);

/* Takes a unit as those two name it. */
double sl_unit_in_millimetres(const char *unit);

/* Returns 1 for a word that means yes, 0 for no, and -1 for any other. */
int sl_yes_or_no(const char *text, bool is_french);

/* The bytes of white space, of any kind, that text starts with: 0 for none, else of one character. */
size_t sl_space_at(const char *text);

#endif

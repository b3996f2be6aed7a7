/* Words as people type them: in any case, with or without accents. */
#ifndef SL_PROTO_CUTLIST_WORDS_H
#define SL_PROTO_CUTLIST_WORDS_H

#include <stdbool.h>
#include <stddef.h>

enum { SL_MAX_FOLDED = 128 };

/* Lower case, with Latin accents dropped and every kind of space made plain. Longer text is cut off. */
void sl_fold(const char *text, char folded[SL_MAX_FOLDED]);

/* Whether a list of words, separated by spaces, has the first size bytes of word. */
bool sl_words_have(const char *list, const char *word, size_t size);

/* The unit of length that a folded word names, such as "mm" or "in", or NULL. */
const char *sl_unit_named(const char *word, size_t size);

/* Returns 1 for a word that means yes, 0 for no, and -1 for any other. */
int sl_yes_or_no(const char *text, bool is_french);

/* The bytes of white space, of any kind, that text starts with: 0 for none, else of one character. */
size_t sl_space_at(const char *text);

#endif

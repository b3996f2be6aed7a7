/* The words of headings, and those by which cells name materials and parts. */
#ifndef SL_PROTO_CUTLIST_HEADER_VOCABULARY_H
#define SL_PROTO_CUTLIST_HEADER_VOCABULARY_H

#include <stddef.h>

#include "proto/cutlist/role.h"

/* What a word means if it names no role. */
enum {
    SL_WORD_IDLE = SL_COLUMN_ROLES,
    SL_WORD_RAW,
    SL_WORD_FINISHED,
    SL_WORD_TOTAL,
    SL_WORD_MEASURE,   /* a price or an amount by it is not that of a piece */
    SL_WORD_EDGE,      /* its material or thickness is not that of the piece */
    SL_WORD_GRADE,     /* may tell materials apart, but is never read as one */
    SL_WORD_LOCK,      /* turns a yes into a no */
    SL_WORD_QUALIFIER, /* makes a kind of piece of the rest of its heading, and is unknown in any other */
};

enum { SL_MARK_MOST = 1, SL_MARK_LEAST = 2, SL_MARK_ONE = 4, SL_MARK_FACE = 8, SL_MARK_STACK = 16 };

enum {
    SL_RANK_HINT = 1,        /* only worth a warning */
    SL_RANK_VAGUE_NAME = 19, /* of a part, or of what it is cut from or built into */
    SL_RANK_NAME = 40,
    SL_RANK_STOCK = 60,
    SL_RANK_RARE = 69, /* just below the common words, since it may mean something else in their languages */
    SL_RANK_TOTAL_BONUS = 5,
    SL_RANK_STAGE_GAP = 20, /* raw, plain and finished sizes lie further apart than this */
};

typedef struct {
    int meaning; /* a role, or one of the above */
    /* Of several columns for one role, the highest wins. So it does among the words of one heading, as in
     * "part length". A qualifier has its marks here. */
    int rank;
    char side;         /* of a piece, by its letter, such as h for height; or 0 */
    const char *words; /* folded, with an underscore between those of a phrase */
} sl_term_t;

extern const sl_term_t sl_vocabulary[]; /* ends with one that has no words */

extern const char sl_material_words[], sl_part_words[];
extern const char sl_sum_words[];    /* that start a row of totals */
extern const char sl_figure_words[]; /* that head what a summary adds up */
extern const char sl_rule_stems[];   /* of headings that may say how a piece is to be cut */

const sl_term_t *sl_term_find(const char *word, size_t size); /* or NULL */

#endif

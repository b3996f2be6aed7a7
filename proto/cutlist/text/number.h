/* Numbers as people type them: "1.200,5 mm", "~ 600", "11 1/4"", "2' 6"", "700 x 500". */
#ifndef SL_PROTO_CUTLIST_TEXT_NUMBER_H
#define SL_PROTO_CUTLIST_TEXT_NUMBER_H

#include "proto/cutlist/text/words.h"

typedef struct {
    /* The same, unless the number is like 1.200. */
    double if_point_is_decimal;
    double if_comma_is_decimal;
    char decimal_mark;          /* '.' or ',' if the number shows which its writer uses, or 0 */
    bool has_three_decimals;    /* and shows it, like 0.600 */
    bool has_space;             /* between its digits, like 1 200 */
    char suffix[SL_MAX_FOLDED]; /* what follows it, folded: a unit, say */
} sl_typed_number_t;

/* Returns false if the text does not start with a number. */
bool sl_typed_number_read(const char *text, sl_typed_number_t *out);

/* The same for a thickness, which may be in quarters of an inch, like 5/4. Returns false if it is too large.
 */
bool sl_typed_thickness_read(const char *text, sl_typed_number_t *out);

enum { SL_MAX_SIZES = 3 };

/* Splits a text like "700 x 500 x 18 mm", and gives a unit at its end to each size. Returns how many there
 * are, or 0 for too many. */
int sl_split_sizes(const char *text, char sizes[SL_MAX_SIZES][SL_MAX_FOLDED]);

static inline bool sl_typed_number_is_ambiguous(const sl_typed_number_t *self)
{
    return self->if_point_is_decimal != self->if_comma_is_decimal;
}

#endif

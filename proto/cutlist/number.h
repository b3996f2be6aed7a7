/* Numbers as people type them: "1.200,5 mm", "~ 600", "11 1/4"". */
#ifndef SL_PROTO_CUTLIST_NUMBER_H
#define SL_PROTO_CUTLIST_NUMBER_H

#include "proto/cutlist/words.h"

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

static inline bool sl_typed_number_is_ambiguous(const sl_typed_number_t *self)
{
    return self->if_point_is_decimal != self->if_comma_is_decimal;
}

#endif

/* What one heading means, by its words. */
#ifndef SL_PROTO_CUTLIST_HEADER_HEADING_H
#define SL_PROTO_CUTLIST_HEADER_HEADING_H

#include <stdbool.h>

#include "proto/cutlist/header/vocabulary.h"
#include "proto/cutlist/text/number.h"

enum { SL_COLUMN_UNKNOWN = SL_COLUMN_ROLES };

typedef struct {
    int role;
    int rank;
    int bonus; /* above 0 for a raw size, below for a finished one */
    int marks;
    const char *unit;
    char sides[SL_MAX_SIZES + 1]; /* that it names, in order: "h" for a height, "lwt" for L x W x T */
    bool has_unknown_word;
    bool is_rare; /* its role comes from a word of SL_RANK_RARE */
    bool mentions[SL_COLUMN_ROLES];
} sl_heading_t;

sl_heading_t sl_heading_read(const char *text);

/* As sl_fold, with a space between the words of PartName. */
void sl_heading_fold(const char *text, char folded[SL_MAX_FOLDED]);

/* Whether it heads a count, a price, an area or the like. */
bool sl_heading_names_figure(const char *text);

/* Whether it has a word of that meaning anywhere, even inside a longer one. */
bool sl_heading_has_stem(const char *text, int meaning);

/* Whether it has a word for the piece's material, thickness or grain, if only inside one that is unknown. */
bool sl_heading_hints_at(const char *text, sl_column_role_t role);

#endif

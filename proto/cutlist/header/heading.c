#include "proto/cutlist/header/heading.h"

#include <ctype.h>
#include <string.h>

enum {
    RAW_BONUS = 100,
    FINISHED_PENALTY = 50,
    NOT_A_NAME_PENALTY = 20,
    QUALIFIED_PENALTY = 2, /* so that "length A" and "length along grain" yield to a plain length */
    SHORTEST_PART = 3,
    SHORTEST_STEM = 4,
    LONGEST_COMPOUND = 48
};

typedef struct {
    sl_heading_t heading;
    int name_rank; /* of the best word for an id */
    bool is_total, has_measure, is_negated, has_number_sign;
    bool has_latin_role, has_other_script; /* the second only in words that are unknown */
} reader_t;

static bool means(const sl_term_t *term, int meaning)
{
    return term && term->meaning == meaning;
}

static bool is_role(const sl_term_t *term)
{
    return term && term->meaning < SL_COLUMN_ROLES;
}

static bool is_stage(const sl_term_t *term)
{
    return means(term, SL_WORD_RAW) || means(term, SL_WORD_FINISHED);
}

static void add_side(char sides[SL_MAX_SIZES + 1], char side)
{
    if (side && strlen(sides) < SL_MAX_SIZES && !strchr(sides, side))
        sides[strlen(sides)] = side;
}

/* Returns whether the term explains its word. */
static bool take_term(reader_t *self, const sl_term_t *term, size_t size)
{
    sl_heading_t *heading = &self->heading;
    add_side(heading->sides, term->side);
    if (is_role(term)) {
        heading->mentions[term->meaning] |= size > 1;
        if (term->meaning == SL_COLUMN_ID && term->rank > self->name_rank)
            self->name_rank = term->rank;
        if (heading->role == SL_COLUMN_UNKNOWN || term->rank > heading->rank) {
            heading->role = term->meaning;
            heading->rank = term->rank;
            heading->is_rare = term->rank == SL_RANK_RARE;
        }
    } else if (is_stage(term)) {
        heading->bonus += term->meaning == SL_WORD_RAW ? RAW_BONUS : -FINISHED_PENALTY;
    } else if (term->meaning == SL_WORD_QUALIFIER) {
        heading->marks |= term->rank;
    }
    return term->meaning != SL_WORD_MEASURE && term->meaning != SL_WORD_LOCK &&
           term->meaning != SL_WORD_EDGE && term->meaning != SL_WORD_GRADE;
}

/* As in "Rohlaenge", "Maximallaenge", "Materialname" and Chinese. */
static bool may_compound(const sl_term_t *first, size_t size, size_t rest)
{
    return is_stage(first) ||
           (means(first, SL_WORD_QUALIFIER) && first->rank & (SL_MARK_MOST | SL_MARK_LEAST)) ||
           (is_role(first) && size > SHORTEST_PART && rest >= SHORTEST_PART);
}

/* The first part of a compound may end in a letter that only joins it on, as in "Plattenmaterial". */
static const sl_term_t *find_first_part(const char *word, size_t size)
{
    const sl_term_t *term = sl_term_find(word, size);
    if (term || size <= SHORTEST_STEM || !strchr("ns", word[size - 1]))
        return term;
    term = sl_term_find(word, size - 1);
    return means(term, SL_COLUMN_MATERIAL) ? term : NULL;
}

/* Returns whether the word is known. */
static bool take_word(reader_t *self, const char *word, size_t size)
{
    const char *unit = sl_unit_named(word, size);
    if (unit) {
        self->heading.unit = unit; /* the last one, so that "in mm" is millimetres */
        return true;
    }
    const sl_term_t *term = sl_term_find(word, size);
    if (term)
        return take_term(self, term, size);
    for (size_t split = size - 1; split >= SHORTEST_PART && size <= LONGEST_COMPOUND; split--) {
        const sl_term_t *first = find_first_part(word, split);
        const sl_term_t *second = first ? sl_term_find(word + split, size - split) : NULL;
        if (is_role(second) && may_compound(first, split, size - split))
            return take_term(self, first, split) && take_term(self, second, size - split);
    }
    return false;
}

/* What stands in brackets is a remark, such as "(0 = no)" or "(L)". Only a unit, raw or finished counts
 * there. */
static void take_remark(reader_t *self, const char *word, size_t size)
{
    reader_t remark = {.heading = {.role = SL_COLUMN_UNKNOWN, .unit = self->heading.unit}};
    take_word(&remark, word, size);
    self->heading.unit = remark.heading.unit;
    self->heading.bonus += remark.heading.bonus;
}

/* Returns the size of the word at the start. Two that make a phrase are joined into one. */
static size_t next_word(char *text)
{
    size_t size = 0;
    for (const size_t whole = sl_word_at(text); size < whole && !((text[size] ^ *text) & 0x80);)
        size++; /* up to a change of script */
    const char gap = text[size];
    if (size == 0 || !gap || !strchr(" -._", gap))
        return size;
    const size_t both = size + 1 + sl_word_at(text + size + 1);
    text[size] = '_';
    if (sl_term_find(text, both))
        return both;
    text[size] = gap;
    return size;
}

static void take_words(reader_t *self, char *folded)
{
    int brackets = 0;
    for (char *at = folded; *at;) {
        const size_t size = next_word(at);
        const sl_term_t *term = sl_term_find(at, size);
        self->has_measure |= means(term, SL_WORD_MEASURE);
        /* In brackets, "no" only explains the cells. */
        self->is_negated |= brackets > 0 ? means(term, SL_WORD_LOCK) : sl_words_have("no", at, size);
        if (means(term, SL_WORD_TOTAL))
            self->is_total = true;
        else if (size > 0 && brackets > 0)
            take_remark(self, at, size);
        else if (*at == '"')
            self->heading.unit = "in";
        else if (size > 0 && *at & 0x80)
            self->has_other_script |= !take_word(self, at, size);
        else if (size > 0)
            self->heading.has_unknown_word |= !take_word(self, at, size);
        self->has_latin_role |= is_role(term) && !(*at & 0x80) && brackets == 0;
        self->has_number_sign |= *at == '#' || strncmp(at, "\u2116", strlen("\u2116")) == 0;
        brackets += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        at += size > 0 ? size : 1;
        while ((*at & 0xc0) == 0x80)
            at++;
    }
    /* A heading may be in two languages, of which only one is known. */
    self->heading.has_unknown_word |= self->has_other_script && !self->has_latin_role;
}

/* Finds the sides in "Size (LxWxT)" or "length x width". Returns whether there are several. */
static bool find_order(const char *folded, char sides[SL_MAX_SIZES + 1])
{
    char parts[SL_MAX_SIZES][SL_MAX_FOLDED];
    const char *bracket = strpbrk(folded, "([");
    const int count = sl_split_sizes(bracket && strpbrk(bracket, "x*") ? bracket + 1 : folded, parts);
    for (int i = 0; i < count && count > 1; i++) {
        const char *space = strrchr(parts[i], ' ');
        const char *word = i == 0 && space ? space + 1 : parts[i];
        const sl_term_t *term = sl_term_find(word, sl_word_at(word));
        if (term && term->side)
            add_side(sides, term->side);
        else if (i < 2)
            return false;
    }
    return strlen(sides) > 1;
}

void sl_heading_fold(const char *text, char folded[SL_MAX_FOLDED])
{
    char spaced[SL_MAX_FOLDED];
    size_t size = 0;
    for (; *text && size < SL_MAX_FOLDED - 2; text++) {
        spaced[size++] = *text;
        if (islower((unsigned char)text[0]) && isupper((unsigned char)text[1]) &&
            islower((unsigned char)text[2]))
            spaced[size++] = ' ';
    }
    spaced[size] = '\0';
    sl_fold(spaced, folded);
}

static bool mentions_only(const sl_heading_t *self, sl_column_role_t role, sl_column_role_t other)
{
    for (sl_column_role_t i = 0; i < SL_COLUMN_ROLES; i++)
        if (self->mentions[i] && i != role && i != other)
            return false;
    return true;
}

/* "Stock length" is no piece's length, "part type" is no name, and "ignore grain" is no switch. */
static void settle_mixed_words(sl_heading_t *self)
{
    const bool *mentions = self->mentions;
    if (mentions[SL_COLUMN_TYPE]) {
        self->role = SL_COLUMN_TYPE;
        self->rank += mentions[SL_COLUMN_MATERIAL] ? RAW_BONUS : 0;
        self->has_unknown_word |= !mentions_only(self, SL_COLUMN_TYPE, SL_COLUMN_MATERIAL);
    } else if (mentions[SL_COLUMN_MATERIAL] && self->role != SL_COLUMN_THICKNESS) {
        self->has_unknown_word |= self->role != SL_COLUMN_MATERIAL || self->rank == SL_RANK_HINT ||
                                  !mentions_only(self, SL_COLUMN_MATERIAL, SL_COLUMN_ID);
    } else if (mentions[SL_COLUMN_GRAIN] && self->role > SL_COLUMN_WIDTH && self->role != SL_COLUMN_SIZE) {
        self->has_unknown_word |= !mentions_only(self, SL_COLUMN_GRAIN, SL_COLUMN_LENGTH) &&
                                  !mentions_only(self, SL_COLUMN_GRAIN, SL_COLUMN_WIDTH);
        self->role = SL_COLUMN_GRAIN;
    }
}

static void settle_role(reader_t *reader)
{
    sl_heading_t *self = &reader->heading;
    const bool *mentions = self->mentions;
    if (mentions[SL_COLUMN_ROTATE])
        self->role = SL_COLUMN_ROTATE; /* "allow rotation" */
    else if (mentions[SL_COLUMN_THICKNESS])
        self->role = SL_COLUMN_THICKNESS; /* "material thickness" */
    self->has_unknown_word |= mentions[SL_COLUMN_LENGTH] && mentions[SL_COLUMN_WIDTH];
    settle_mixed_words(self);
    if (reader->name_rank == SL_RANK_VAGUE_NAME && self->role != SL_COLUMN_ID &&
        self->role != SL_COLUMN_MATERIAL)
        self->rank -= SL_RANK_STAGE_GAP; /* "panel length" yields to a plain one */
    switch (self->role) {
    case SL_COLUMN_LENGTH:
    case SL_COLUMN_WIDTH:
    case SL_COLUMN_THICKNESS:
    case SL_COLUMN_SIZE:
        self->rank +=
            self->bonus - (strlen(self->sides) > 1 || mentions[SL_COLUMN_GRAIN] ? QUALIFIED_PENALTY : 0);
        self->role = reader->is_total ? SL_COLUMN_UNKNOWN : self->role;
        break;
    case SL_COLUMN_QUANTITY:
        self->rank += reader->is_total ? SL_RANK_TOTAL_BONUS : 0;
        self->has_unknown_word |= reader->has_measure;
        break;
    case SL_COLUMN_MATERIAL: /* its name outranks it, and its code or description does not */
        if (self->rank == SL_RANK_STOCK && reader->name_rank != SL_RANK_NAME) /* "stock no" is an article's */
            self->has_unknown_word |= reader->name_rank > 0 || reader->has_number_sign;
        if (reader->name_rank > 0)
            self->rank += reader->name_rank == SL_RANK_NAME ? 1 : -NOT_A_NAME_PENALTY;
        self->has_unknown_word |= reader->is_total || reader->has_measure;
        break;
    case SL_COLUMN_ROTATE:
    case SL_COLUMN_GRAIN:
    case SL_COLUMN_ALLOW:
    case SL_COLUMN_ENABLED:
    case SL_COLUMN_DISABLED:
        self->has_unknown_word |= reader->is_total || reader->is_negated;
        break;
    default:
        self->has_unknown_word |= reader->is_total || reader->has_measure;
    }
    if (reader->is_total)
        *self->sides = '\0';
}

static void settle_kind(reader_t *reader)
{
    sl_heading_t *self = &reader->heading;
    if (self->marks == SL_MARK_MOST && self->role <= SL_COLUMN_WIDTH && !self->has_unknown_word)
        self->role += SL_COLUMN_MAX_LENGTH;
    else if (self->marks == (SL_MARK_ONE | SL_MARK_FACE) && self->role == SL_COLUMN_ALLOW &&
             !self->has_unknown_word)
        self->role = SL_COLUMN_ALLOW_ONE_FACE;
    else if (self->marks == SL_MARK_STACK &&
             (self->role == SL_COLUMN_UNKNOWN || self->role == SL_COLUMN_ID) && !reader->is_total)
        self->role = SL_COLUMN_STACK;
    else if (self->marks != SL_MARK_LEAST || self->role > SL_COLUMN_WIDTH)
        self->has_unknown_word |= self->marks != 0;
}

sl_heading_t sl_heading_read(const char *text)
{
    char folded[SL_MAX_FOLDED], order[SL_MAX_SIZES + 1] = "";
    sl_heading_fold(text, folded);
    reader_t self = {.heading = {.role = SL_COLUMN_UNKNOWN}};
    const bool has_order = find_order(folded, order);
    take_words(&self, folded);
    settle_role(&self);
    settle_kind(&self);
    sl_heading_t *heading = &self.heading;
    if (has_order && !heading->mentions[SL_COLUMN_MATERIAL]) {
        *heading = (sl_heading_t){.role = SL_COLUMN_SIZE,
                                  .rank = RAW_BONUS + heading->bonus,
                                  .bonus = heading->bonus,
                                  .unit = heading->unit};
        memcpy(heading->sides, order, sizeof order);
    } else if (heading->role == SL_COLUMN_SIZE && *heading->sides) {
        heading->role = SL_COLUMN_UNKNOWN; /* "dimension A" is one side */
    }
    return *heading;
}

bool sl_heading_has_stem(const char *text, int meaning)
{
    char folded[SL_MAX_FOLDED];
    sl_fold(text, folded);
    for (const sl_term_t *term = sl_vocabulary; term->words; term++)
        if (term->meaning == meaning && (!term->side || term->side == 't') &&
            sl_has_stem(folded, term->words, SHORTEST_STEM))
            return true;
    return false;
}

bool sl_heading_hints_at(const char *text, sl_column_role_t role)
{
    const sl_heading_t heading = sl_heading_read(text);
    const bool has_word =
        heading.mentions[role] && (role != SL_COLUMN_THICKNESS || strchr(heading.sides, 't'));
    return (has_word || sl_heading_has_stem(text, (int)role)) && !sl_heading_has_stem(text, SL_WORD_EDGE);
}

bool sl_heading_names_figure(const char *text)
{
    const sl_heading_t heading = sl_heading_read(text);
    const bool is_amount = heading.role == SL_COLUMN_QUANTITY || heading.role == SL_COLUMN_VALUE;
    return (is_amount && !heading.has_unknown_word) || (heading.unit && strpbrk(text, "([")) ||
           sl_starts_with_phrase(text, sl_figure_words);
}

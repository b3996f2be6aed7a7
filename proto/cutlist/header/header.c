#include "proto/cutlist/header/header.h"

#include <ctype.h>
#include <strings.h>

#include "proto/cutlist/header/heading.h"
#include "proto/job/pieces.h"

/* The row that may be a header. */
typedef struct {
    const sl_row_t *row;
    int count;
    bool is_french;
    char affix[SL_MAX_FOLDED];       /* a word that is left out of every heading, or "" */
    bool is_settled[SL_MAX_COLUMNS]; /* by a setting */
    sl_column_t sides['z' + 1];      /* the best column for each side's letter */
} source_t;

/* Which sides serve as length and width, in order of preference, and what is then left for the thickness. */
static const struct {
    char length, width;
    const char *thickness;
} pairs[] = {{'l', 'w', "thdz"}, {'l', 'd', "thz"}, {'l', 'h', "tz"},   {'h', 'w', "tdz"},
             {'w', 'd', "tz"},   {'h', 'd', "tz"},  {'x', 'y', "tzhd"}, {'a', 'w', "tc"}};

static bool is_french(const source_t *source)
{
    for (int column = 0; column < source->count; column++) {
        char folded[SL_MAX_FOLDED];
        sl_fold(source->row->cells[column], folded);
        if (strstr(folded, "longueur") || strstr(folded, "largeur") || strstr(folded, "hauteur"))
            return true;
    }
    return false;
}

/* Or after one character, if that starts no word. */
static char *after_word(char *at)
{
    at += SL_MAX(sl_word_at(at), 1);
    while ((*at & 0xc0) == 0x80)
        at++;
    return at;
}

static sl_heading_t heading_of(const source_t *source, int column)
{
    const char *text = sl_row_cell(source->row, column);
    if (*source->affix) {
        char folded[SL_MAX_FOLDED];
        sl_heading_fold(text, folded);
        for (char *at = folded; *at; at = after_word(at))
            if (sl_words_have(source->affix, at, sl_word_at(at)))
                memset(at, ' ', strlen(source->affix));
        return sl_heading_read(folded);
    }
    /* "Nombre" is a name in Spanish, and a count in French. */
    return sl_heading_read(source->is_french && strncasecmp(text, "nombre", strlen("nombre")) == 0 ? "qte"
                                                                                                   : text);
}

static void compete(sl_column_t *best, int column, const sl_heading_t *heading)
{
    if (best->column < 0 || heading->rank > best->rank) {
        *best = (sl_column_t){.column = column,
                              .rival = -1,
                              .second = best->column,
                              .unsure = best->unsure,
                              .rank = heading->rank,
                              .second_rank = best->rank,
                              .is_raw = heading->bonus > 0,
                              .is_rare = heading->is_rare,
                              .unit = heading->unit};
    } else if (best->second < 0 || heading->rank > best->second_rank) {
        /* OpenCutList, in some languages, heads the finished size like the raw one before it. */
        if (heading->rank == best->rank && !(best->is_raw && best->is_rare))
            best->rival = column;
        best->second = column;
        best->second_rank = heading->rank;
    }
}

static bool is_one_side(const sl_heading_t *heading)
{
    return strlen(heading->sides) == 1 && !heading->has_unknown_word && !heading->marks;
}

static void read_roles(source_t *source, sl_column_t roles[SL_COLUMN_ROLES])
{
    sl_column_t least[] = {SL_NO_COLUMN, SL_NO_COLUMN};
    for (size_t side = 0; side < sizeof source->sides / sizeof *source->sides; side++)
        source->sides[side] = SL_NO_COLUMN;
    for (int role = 0; role < SL_COLUMN_ROLES; role++)
        roles[role] = SL_NO_COLUMN;
    for (int column = 0; column < source->count; column++) {
        if (source->is_settled[column])
            continue;
        sl_heading_t heading = heading_of(source, column);
        if (is_one_side(&heading)) {
            sl_heading_t side = heading;
            side.rank = heading.role == SL_COLUMN_UNKNOWN ? heading.bonus : heading.rank;
            compete(&source->sides[(int)*heading.sides], column, &side);
        }
        if (heading.role == SL_COLUMN_UNKNOWN)
            continue;
        if (heading.marks == SL_MARK_LEAST && !heading.has_unknown_word)
            compete(&least[heading.role], column, &heading);
        if (!heading.has_unknown_word && heading.marks != SL_MARK_LEAST)
            compete(&roles[heading.role], column, &heading);
        else if (heading.mentions[heading.role])
            roles[heading.role].unsure = column;
    }
    /* "Min length" is the length only beside a "max length", and for want of a plain one. */
    for (int role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++)
        if (roles[role].column < 0 && roles[SL_COLUMN_MAX_LENGTH + role].column >= 0 &&
            least[role].column >= 0)
            roles[role] = least[role];
}

static bool has_side(const source_t *source, char side)
{
    return source->sides[(int)side].column >= 0;
}

static void take_side(sl_header_t *self, const source_t *source, sl_column_role_t role, char side)
{
    const sl_column_t *column = &source->sides[(int)side];
    if (self->roles[role].column == column->column)
        return;
    for (int other = 0; other < SL_COLUMN_ROLES; other++)
        if (self->roles[other].column == column->column)
            self->roles[other] = SL_NO_COLUMN;
    self->roles[role] = *column;
    self->roles[role].is_stand_in = side != 't';
}

/* For sizes that are headed width and height, x and y, or the like. */
static void take_stand_ins(sl_header_t *self, source_t *source)
{
    source->sides['l'] = self->roles[SL_COLUMN_LENGTH];
    source->sides['w'] = self->roles[SL_COLUMN_WIDTH];
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        if (!has_side(source, pairs[i].length) || !has_side(source, pairs[i].width))
            continue;
        const bool swaps_named_width = pairs[i].length == 'w' && source->sides['w'].is_named;
        take_side(self, source, SL_COLUMN_LENGTH, swaps_named_width ? pairs[i].width : pairs[i].length);
        take_side(self, source, SL_COLUMN_WIDTH, swaps_named_width ? 'w' : pairs[i].width);
        if (self->roles[SL_COLUMN_THICKNESS].is_named)
            return;
        self->roles[SL_COLUMN_THICKNESS] = SL_NO_COLUMN;
        const char *side = pairs[i].thickness;
        while (*side && !has_side(source, *side))
            side++;
        if (*side)
            take_side(self, source, SL_COLUMN_THICKNESS, *side);
        return;
    }
}

static void take_part(sl_header_t *self, sl_column_role_t role, int part)
{
    const sl_column_t *size = &self->roles[SL_COLUMN_SIZE];
    if (self->roles[role].column >= 0 && (role == SL_COLUMN_THICKNESS || self->roles[role].is_named))
        return;
    self->roles[role] = SL_NO_COLUMN;
    self->roles[role].column = size->column;
    self->roles[role].unit = size->unit;
    self->roles[role].part = part;
}

/* Beside a length, a size such as 45 x 95 is a section, and only its heading can say which is the width. */
static void take_section(sl_header_t *self, const char *sides)
{
    const sl_column_role_t role =
        self->roles[SL_COLUMN_LENGTH].column >= 0 ? SL_COLUMN_WIDTH : SL_COLUMN_LENGTH;
    const char *side = strchr(sides, role == SL_COLUMN_WIDTH ? 'w' : 'l');
    if (!side || strlen(sides) != 2)
        return;
    self->has_order = true;
    take_part(self, role, side == sides ? 1 : 2);
    take_part(self, SL_COLUMN_THICKNESS, side == sides ? 2 : 1);
    sl_column_t *thickness = &self->roles[SL_COLUMN_THICKNESS];
    thickness->is_stand_in |= thickness->part > 0 && !strchr(sides, 't');
}

/* For sizes that share a cell. Unless the heading says otherwise, they are length, width and thickness. */
static void take_parts(sl_header_t *self, const source_t *source)
{
    const sl_column_t *roles = self->roles;
    const sl_heading_t heading = heading_of(source, roles[SL_COLUMN_SIZE].column);
    const bool has_one_side = (roles[SL_COLUMN_LENGTH].column >= 0) != (roles[SL_COLUMN_WIDTH].column >= 0);
    const bool is_whole = strlen(heading.sides) == SL_MAX_SIZES ||
                          (strchr(heading.sides, 'l') && strchr(heading.sides, 'w')) ||
                          (roles[SL_COLUMN_SIZE].is_named && !*heading.sides);
    if (has_one_side && !is_whole) {
        take_section(self, heading.sides);
        return;
    }
    int length = 1, width = 2;
    bool is_stand_in = false;
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs && !self->has_order; i++) {
        const char *first = strchr(heading.sides, pairs[i].length),
                   *second = strchr(heading.sides, pairs[i].width);
        if (first && second) {
            self->has_order = true;
            length = (int)(first - heading.sides) + 1;
            width = (int)(second - heading.sides) + 1;
            is_stand_in = *first != 'l';
        }
    }
    take_part(self, SL_COLUMN_LENGTH, length);
    take_part(self, SL_COLUMN_WIDTH, width);
    take_part(self, SL_COLUMN_THICKNESS, 1 + 2 + 3 - length - width);
    self->roles[SL_COLUMN_LENGTH].is_stand_in = is_stand_in;
    self->roles[SL_COLUMN_THICKNESS].is_stand_in |= is_stand_in && !strchr(heading.sides, 't');
}

/* Gives each role its column, by the headings and then by the settings. */
static void find_roles(sl_header_t *self, source_t *source, const sl_column_t named[SL_COLUMN_ROLES])
{
    read_roles(source, self->roles);
    self->is_plain = sl_header_has_sizes(self) && !*source->affix;
    for (int role = 0; role < SL_COLUMN_ROLES; role++)
        self->roles[role] = named[role].is_named ? named[role] : self->roles[role];

    sl_column_t *size = &self->roles[SL_COLUMN_SIZE];
    if (!sl_header_has_sizes(self) && !size->is_named)
        take_stand_ins(self, source);
    if (size->column >= 0 && (size->is_named || !sl_header_has_sizes(self)))
        take_parts(self, source);
    if (self->roles[SL_COLUMN_WIDTH].part == 0 && self->roles[SL_COLUMN_LENGTH].part == 0)
        *size = SL_NO_COLUMN;
}

/* "Glass length" and "glass height" are the sizes for want of others, but "stock length" never is. */
static bool may_be_affix(const char *word)
{
    const sl_term_t *term = sl_term_find(word, strlen(word));
    return *word && !sl_starts_with_phrase(word, "sheet offcut remnant") &&
           (!term || (term->meaning == SL_COLUMN_MATERIAL && term->rank == SL_RANK_HINT));
}

static void try_affixes(sl_header_t *self, source_t *source, const sl_column_t named[SL_COLUMN_ROLES])
{
    enum { MOST_TRIES = 2 };
    const int length = self->roles[SL_COLUMN_LENGTH].unsure;
    char folded[SL_MAX_FOLDED];
    sl_heading_fold(sl_row_cell(source->row, length >= 0 ? length : self->roles[SL_COLUMN_WIDTH].unsure),
                    folded);
    int tries = 0;
    for (char *at = folded; *at && tries < MOST_TRIES && !sl_header_has_sizes(self); at = after_word(at)) {
        snprintf(source->affix, sizeof source->affix, "%.*s", (int)sl_word_at(at), at);
        if (!may_be_affix(source->affix))
            continue;
        tries++;
        sl_header_t trial = *self;
        find_roles(&trial, source, named);
        if (sl_header_has_sizes(&trial))
            *self = trial;
    }
    *source->affix = '\0';
}

static int column_by_letter(const char *name, const sl_row_t *row)
{
    const bool is_marked = *name == '$';
    int column = -1;
    for (name += is_marked; *name; name++) {
        if (!(is_marked ? isalpha((unsigned char)*name) : isupper((unsigned char)*name)) ||
            column >= SL_MAX_COLUMNS)
            return -1;
        column = (column + 1) * 26 + toupper((unsigned char)*name) - 'A';
    }
    return column < (int)SL_MIN(row->written, SL_MAX_COLUMNS) ? column : -1;
}

static int column_by_heading(const char *name, const source_t *source)
{
    for (int column = 0; column < source->count; column++)
        if (sl_is_same_text(name, source->row->cells[column]))
            return column;
    return -1;
}

static int column_called(const char *name, const source_t *source)
{
    const int column = column_by_heading(name, source);
    return column >= 0 ? column : column_by_letter(name, source->row);
}

/* Two columns may make one material, as in "Board,Colour". Returns the first, or -1. */
static int pair_called(const char *names, const source_t *source, int *second)
{
    for (const char *comma = names; (comma = strchr(comma, ',')); comma++) {
        char name[SL_MAX_NAME + 1];
        snprintf(name, sizeof name, "%.*s", (int)(comma - names), names);
        const int first = column_called(sl_cell_trim(name), source);
        *second = column_called(comma + 1 + strspn(comma + 1, " "), source);
        if (first >= 0 && *second >= 0)
            return first;
    }
    return -1;
}

/* A heading may hold a comma itself. One that the file does not have is no loss. */
static void ignore(sl_header_t *self, source_t *source, const char *names)
{
    const bool is_one = column_by_heading(names, source) >= 0;
    while (*(names += strspn(names, ", "))) {
        char name[SL_MAX_NAME + 1];
        const size_t size = is_one ? strlen(names) : strcspn(names, ",");
        snprintf(name, sizeof name, "%.*s", (int)size, names);
        const int column = column_called(sl_cell_trim(name), source);
        if (column >= 0)
            self->is_ignored[column] = source->is_settled[column] = true;
        names += size;
    }
}

sl_header_t sl_header_read(const sl_row_t *row, const sl_cutlist_settings_t *settings)
{
    source_t source = {.row = row, .count = (int)SL_MIN(row->count, SL_MAX_COLUMNS)};
    sl_header_t self = {.is_french = source.is_french = is_french(&source)};
    for (size_t i = 0; i < settings->ignored.count; i++)
        ignore(&self, &source, settings->ignored.items[i]);
    sl_column_t named[SL_COLUMN_ROLES];
    for (int role = 0; role < SL_COLUMN_ROLES; role++) {
        const char *name = settings->columns[role];
        named[role] = SL_NO_COLUMN;
        int column = name ? column_called(name, &source) : -1, second = -1;
        if (name && column < 0 && role == SL_COLUMN_MATERIAL)
            column = pair_called(name, &source, &second);
        if (column < 0) {
            self.missing = self.missing ? self.missing : name;
            continue;
        }
        const sl_heading_t heading = heading_of(&source, column);
        compete(&named[role], column, &heading);
        named[role].is_named = source.is_settled[column] = true;
        self.is_ignored[column] = false;
        if (second >= 0) {
            named[role].second = second;
            source.is_settled[second] = true;
        }
        self.is_by_letter |=
            (role <= SL_COLUMN_WIDTH || role == SL_COLUMN_SIZE) && column_by_heading(name, &source) < 0;
    }
    for (int column = 0; column < source.count; column++)
        if (!source.is_settled[column] && sl_find_unknown_heading(settings, row->cells[column]))
            self.is_withheld[column] = source.is_settled[column] = true;
    find_roles(&self, &source, named);
    if (self.roles[SL_COLUMN_LENGTH].column < 0 && self.roles[SL_COLUMN_WIDTH].column < 0)
        try_affixes(&self, &source, named);
    /* "Material type" is the material for want of another. */
    sl_column_t *material = &self.roles[SL_COLUMN_MATERIAL], *type = &self.roles[SL_COLUMN_TYPE];
    if (material->column < 0 && type->column >= 0 && !type->is_named &&
        heading_of(&source, type->column).mentions[SL_COLUMN_MATERIAL]) {
        *material = *type;
        material->second = material->rival = -1;
        *type = SL_NO_COLUMN;
    }
    for (int role = 0; role < SL_COLUMN_ROLES; role++)
        self.known += self.roles[role].column >= 0;
    return self;
}

#include "proto/cutlist/header.h"

#include <ctype.h>
#include <strings.h>

#include "proto/cutlist/words.h"

enum {
    NO_ROLE = SL_COLUMN_ROLES,
    RAW_BONUS = 100,
    FINISHED_PENALTY = 50,
    TOTAL_BONUS = 5,
    MAX_COLUMNS = 512
};

/* Of several columns for one role, the highest rank wins. So it does among the words of one
 * heading, as in "part length". */
static const struct {
    sl_column_role_t role;
    int rank;
    const char *words;
} vocabulary[] = {
    {SL_COLUMN_LENGTH, 70,
     "length lengths len lng lg long lange laenge longueur comprimento comp compr largo longitud"},
    {SL_COLUMN_LENGTH, 60, "l"},
    {SL_COLUMN_WIDTH, 70, "width widths wid wide breadth br breite largeur largura larg ancho anchura"},
    {SL_COLUMN_WIDTH, 60, "w b"},
    {SL_COLUMN_QUANTITY, 70,
     "quantity quantities qty qnty count copies pcs anzahl anz menge stuck stueck stk stck stuckzahl "
     "stueckzahl quantite qte nb nbre quantidade quant qtd qtde cantidad cant uds unidades"},
    {SL_COLUMN_QUANTITY, 70 + TOTAL_BONUS, "gesamtmenge gesamtanzahl gesamtstuckzahl"},
    {SL_COLUMN_QUANTITY, 60, "amount q pieces teile pecas piezas"},
    {SL_COLUMN_VALUE, 70, "value worth wert valeur valor"},
    {SL_COLUMN_VALUE, 60, "price profit preis prix preco precio"},
    {SL_COLUMN_ROTATE, 70,
     "rotate rotation rotatable rotated turn turnable drehen drehbar drehung pivoter tourner pivotable girar "
     "giro rodar rotacao rotacionar rotar rotacion"},
    {SL_COLUMN_ALLOW, 70,
     "allow allows allowed erlaubt erlaubte zulassig zulassige autorise autorises admis permitir permitido "
     "permitidos permite"},
    {SL_COLUMN_ENABLED, 70,
     "enabled enable active include included use aktiv aktiviert actif activer ativo ativado activo activado "
     "habilitado incluir inclure"},
    {SL_COLUMN_DISABLED, 70,
     "disabled disable inactive skip exclude excluded ignore inaktiv deaktiviert inactif desactive inativo "
     "desativado inactivo desactivado"},
    {SL_COLUMN_THICKNESS, 70,
     "thickness thick thk dicke starke staerke epaisseur ep espessura esp espesor grosor"},
    {SL_COLUMN_THICKNESS, 60, "height depth hohe hoehe hauteur altura alto"},
    {SL_COLUMN_THICKNESS, 5, "t d h"},
    {SL_COLUMN_MATERIAL, 70,
     "material species wood timber werkstoff holz holzart materiau matiere essence bois madeira madera "
     "especie"},
    {SL_COLUMN_ID, 50, "id identifier kennung identifiant identificador"},
    {SL_COLUMN_ID, 40,
     "name label designation bez bezeichnung benennung nom libelle nome designacao etiqueta nombre "
     "denominacion"},
    {SL_COLUMN_ID, 30, "code sku ref reference codigo referencia"},
    {SL_COLUMN_ID, 25, "description desc beschreibung descricao descripcion"},
    {SL_COLUMN_ID, 20, "part piece item teil bauteil artikel peca pieza"},
    {SL_COLUMN_ID, 10, "no nr n num number nummer numero pos position"},
};

/* These may also start a compound, as in "Rohlaenge". */
static const char raw_words[] =
    "raw rough gross sawn oversize cutting cut blank roh brutto zuschnitts zuschnitt brute brut debit coupe "
    "sciage bruto bruta corte";
static const char finished_words[] =
    "finished final net fertig netto finie fini acabado acabada liquido neto terminado";
static const char idle_words[] =
    "can may be is of to the per each unit size ordered order required needed defect defects class classes "
    "with mass fehler darf de du la en da do em del pode puede peut unitaire unitario defaut defauts "
    "defeitos defectos";

/* A price or an amount by one of these is not that of a piece. */
static const char measures[] = "m m2 m3 qm lfm sqm ft ft2 sqft bf";

/* These turn a yes into a no. In brackets, "no" only explains the cells. */
static const char locks[] = "lock locked fixed gesperrt bloquee bloqueada";

/* These make a kind of piece of the rest of their heading, and are unknown words in any other. */
enum { MOST = 1, LEAST = 2, ONE = 4, FACE = 8, STACK = 16 };
static const struct {
    int marks;
    const char *words;
} qualifiers[] = {
    {MOST, "max maximum maximal maximale maxi maximo maxima hochst hoechst"},
    {LEAST, "min minimum minimal minimale mini minimo minima mindest"},
    {ONE, "one 1 on single eine einer auf une sur uma numa una"},
    {FACE, "face side seite cara lado"},
    {ONE | FACE, "einseitig oneface"},
    {STACK, "stack stapel pile pilha pila"},
};

typedef struct {
    int role;
    int rank;
    int bonus;
    int marks;
    const char *unit;
    bool has_unknown_word;
    bool is_total, has_measure, is_negated;
    bool mentions[SL_COLUMN_ROLES];
} heading_t;

static bool take_role(heading_t *self, const char *word, size_t size)
{
    for (size_t i = 0; i < sizeof vocabulary / sizeof *vocabulary; i++) {
        if (!sl_words_have(vocabulary[i].words, word, size))
            continue;
        const int role = (int)vocabulary[i].role;
        self->mentions[role] |= size > 1;
        if (self->role == NO_ROLE || vocabulary[i].rank > self->rank) {
            self->role = role;
            self->rank = vocabulary[i].rank;
        }
        return true;
    }
    return false;
}

/* It may start a compound, as in "Maximallaenge". */
static bool take_qualifier(heading_t *self, const char *word, size_t size)
{
    for (size_t prefix = size; prefix > 0; prefix--) {
        for (size_t i = 0; i < sizeof qualifiers / sizeof *qualifiers; i++) {
            if (sl_words_have(qualifiers[i].words, word, prefix) &&
                (prefix == size ||
                 (qualifiers[i].marks & (MOST | LEAST) && take_role(self, word + prefix, size - prefix)))) {
                self->marks |= qualifiers[i].marks;
                return true;
            }
        }
    }
    return false;
}

/* Returns whether the word is known. */
static bool take_word(heading_t *self, const char *word, size_t size)
{
    const char *unit = sl_unit_named(word, size);
    if (unit) {
        self->unit = unit; /* the last one, so that "in mm" is millimetres */
        return true;
    }
    for (size_t prefix = size; prefix > 2; prefix--) {
        const bool is_raw = sl_words_have(raw_words, word, prefix);
        if ((is_raw || sl_words_have(finished_words, word, prefix)) &&
            (prefix == size || take_role(self, word + prefix, size - prefix))) {
            self->bonus += is_raw ? RAW_BONUS : -FINISHED_PENALTY;
            return true;
        }
    }
    return take_role(self, word, size) || sl_words_have(idle_words, word, size) ||
           take_qualifier(self, word, size);
}

static void split_camel_case(const char *text, char spaced[SL_MAX_FOLDED])
{
    size_t size = 0;
    for (; *text && size < SL_MAX_FOLDED - 2; text++) {
        spaced[size++] = *text;
        if (islower((unsigned char)text[0]) && isupper((unsigned char)text[1]) &&
            islower((unsigned char)text[2]))
            spaced[size++] = ' ';
    }
    spaced[size] = '\0';
}

static void settle_role(heading_t *self)
{
    const bool *mentions = self->mentions;
    if (mentions[SL_COLUMN_ROTATE])
        self->role = SL_COLUMN_ROTATE; /* "allow rotation" */
    else if (mentions[SL_COLUMN_THICKNESS])
        self->role = SL_COLUMN_THICKNESS; /* "material thickness" */
    self->has_unknown_word |= mentions[SL_COLUMN_LENGTH] && mentions[SL_COLUMN_WIDTH];
    switch (self->role) {
    case SL_COLUMN_LENGTH:
    case SL_COLUMN_WIDTH:
    case SL_COLUMN_THICKNESS:
        self->rank += self->bonus;
        self->role = self->is_total ? NO_ROLE : self->role;
        break;
    case SL_COLUMN_QUANTITY:
        self->rank += self->is_total ? TOTAL_BONUS : 0;
        self->has_unknown_word |= self->has_measure;
        break;
    case SL_COLUMN_ROTATE:
    case SL_COLUMN_ALLOW:
    case SL_COLUMN_ENABLED:
    case SL_COLUMN_DISABLED:
        self->has_unknown_word |= self->is_total || self->is_negated;
        break;
    default:
        self->has_unknown_word |= self->is_total || self->has_measure;
    }
}

static void settle_kind(heading_t *self)
{
    if (self->marks == MOST && self->role <= SL_COLUMN_WIDTH && !self->has_unknown_word)
        self->role += SL_COLUMN_MAX_LENGTH;
    else if (self->marks == (ONE | FACE) && self->role == SL_COLUMN_ALLOW && !self->has_unknown_word)
        self->role = SL_COLUMN_ALLOW_ONE_FACE;
    else if (self->marks == STACK && (self->role == NO_ROLE || self->role == SL_COLUMN_ID) && !self->is_total)
        self->role = SL_COLUMN_STACK;
    else if (self->marks != LEAST || self->role > SL_COLUMN_WIDTH)
        self->has_unknown_word |= self->marks != 0;
}

/* What stands in brackets is a remark, such as "(0 = no)" or "(L)". Only a unit, raw or finished counts
 * there. */
static void take_remark(heading_t *self, const char *word, size_t size)
{
    heading_t remark = {.role = NO_ROLE, .unit = self->unit};
    take_word(&remark, word, size);
    self->unit = remark.unit;
    self->bonus += remark.bonus;
}

static heading_t read_heading(const char *text)
{
    char spaced[SL_MAX_FOLDED];
    char folded[SL_MAX_FOLDED];
    split_camel_case(text, spaced);
    sl_fold(spaced, folded);
    heading_t self = {.role = NO_ROLE};
    int brackets = 0;
    for (const char *at = folded; *at;) {
        size_t size = 0;
        while (isalnum((unsigned char)at[size]))
            size++;
        self.has_measure |= sl_words_have(measures, at, size);
        self.is_negated |= sl_words_have(brackets > 0 ? locks : "no", at, size);
        if (sl_words_have("total gesamt", at, size))
            self.is_total = true;
        else if (size > 0 && brackets > 0)
            take_remark(&self, at, size);
        else if (size > 0)
            self.has_unknown_word |= !take_word(&self, at, size);
        else if (*at == '"')
            self.unit = "in";
        brackets += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        at += size > 0 ? size : 1;
    }
    settle_role(&self);
    settle_kind(&self);
    return self;
}

static bool is_french(const sl_row_t *row)
{
    for (size_t column = 0; column < SL_MIN(row->count, MAX_COLUMNS); column++) {
        char folded[SL_MAX_FOLDED];
        sl_fold(row->cells[column], folded);
        if (strstr(folded, "longueur") || strstr(folded, "largeur"))
            return true;
    }
    return false;
}

/* "Min length" is the length only beside a "max length", and for want of a plain one. */
static void take_least_size(sl_header_t *self, const sl_row_t *row, sl_column_role_t role, int column)
{
    sl_column_t *size = &self->roles[role];
    if (column < 0 || size->column >= 0 || self->roles[SL_COLUMN_MAX_LENGTH + role].column < 0)
        return;
    const heading_t heading = read_heading(row->cells[column]);
    *size = (sl_column_t){column, -1, -1, -1, heading.bonus > 0, heading.unit};
    self->known++;
}

sl_header_t sl_header_read(const sl_row_t *row)
{
    sl_header_t self = {.is_french = is_french(row)};
    int ranks[SL_COLUMN_ROLES][2] = {{0}};
    int least[] = {-1, -1};
    for (int role = 0; role < SL_COLUMN_ROLES; role++)
        self.roles[role] = (sl_column_t){-1, -1, -1, -1, false, NULL};
    for (int column = 0; column < (int)SL_MIN(row->count, MAX_COLUMNS); column++) {
        /* "Nombre" is a name in Spanish, and a count in French. */
        const bool counts =
            self.is_french && strncasecmp(row->cells[column], "nombre", strlen("nombre")) == 0;
        const heading_t heading = read_heading(counts ? "qte" : row->cells[column]);
        if (heading.role == NO_ROLE)
            continue;
        sl_column_t *best = &self.roles[heading.role];
        int *rank = ranks[heading.role];
        if (heading.marks == LEAST && !heading.has_unknown_word)
            least[heading.role] = column;
        if (heading.has_unknown_word || heading.marks == LEAST) {
            best->unsure = heading.mentions[heading.role] ? column : best->unsure;
        } else if (best->column < 0 || heading.rank > rank[0]) {
            self.known += best->column < 0;
            *best = (sl_column_t){column, -1, best->column, best->unsure, heading.bonus > 0, heading.unit};
            rank[1] = rank[0];
            rank[0] = heading.rank;
        } else if (best->second < 0 || heading.rank > rank[1]) {
            best->rival = heading.rank == rank[0] ? column : best->rival;
            best->second = column;
            rank[1] = heading.rank;
        }
    }
    for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++)
        take_least_size(&self, row, role, least[role]);
    return self;
}

const char *sl_column_role_name(sl_column_role_t role)
{
    static const char *const names[] = {
        [SL_COLUMN_LENGTH] = "length",
        [SL_COLUMN_WIDTH] = "width",
        [SL_COLUMN_ID] = "id",
        [SL_COLUMN_QUANTITY] = "quantity",
        [SL_COLUMN_VALUE] = "value",
        [SL_COLUMN_ROTATE] = "rotate",
        [SL_COLUMN_ALLOW] = "allow",
        [SL_COLUMN_ENABLED] = "enabled",
        [SL_COLUMN_DISABLED] = "disabled",
        [SL_COLUMN_THICKNESS] = "thickness",
        [SL_COLUMN_MATERIAL] = "material",
        [SL_COLUMN_MAX_LENGTH] = "max_length",
        [SL_COLUMN_MAX_WIDTH] = "max_width",
        [SL_COLUMN_ALLOW_ONE_FACE] = "allow_one_face",
        [SL_COLUMN_STACK] = "stack",
    };
    return names[role];
}

#include "brute_force.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/random.h"

enum { MAX_STOCKS = 64, MAX_PIECES = 8, UNREACHED = -1, BUCKETS = 1 << 16 };

typedef struct {
    int low[2];
    int high[2];
    int stage; /* of the cut that made it */
    int axis;
    int cuts_left;      /* its share of that stage's max_cuts */
    int gone;           /* the inventory of stacked pieces that leave the saw before it */
    int is_followed[2]; /* by a further strip of its stage, if the saw may not shave before one */
} panel_t;

/* What can become of a panel. */
typedef struct outcome {
    panel_t panel;
    struct outcome *next;
    bool can_be_kept; /* it can yield an offcut and no piece */
    double of[];      /* with a piece or more: the best value for each inventory */
} outcome_t;

/* A inventory is a way to draw on the limited pieces, numbered in mixed radix. */
typedef struct {
    const sl_job_t *job;
    int kerf[2];
    panel_t usable;
    int top_stage; /* no rule tells the later ones from it */
    int arbor_at;
    int radix[MAX_PIECES]; /* 0 for a piece with no quantity */
    int inventories;
    int sums[MAX_STOCKS][MAX_STOCKS];
    int stacked[MAX_STOCKS]; /* each inventory without the pieces that are in no stack */
    outcome_t **memo;
} brute_t;

static int whole(sl_length_t length)
{
    return (int)(length / SL_UNIT);
}

static int size_of(const panel_t *panel, int axis)
{
    return panel->high[axis] - panel->low[axis];
}

static int copies_in(const brute_t *self, int inventory, size_t piece)
{
    if (self->radix[piece] == 0)
        return 0;
    return inventory / self->radix[piece] % ((int)self->job->pieces[piece].quantity + 1);
}

/* ---- Pieces */

static bool hits(const sl_defect_t *defect, sl_length_t margin, const panel_t *panel)
{
    for (int axis = 0; axis < 2; axis++)
        if (whole(defect->rect.low[axis] - margin) >= panel->high[axis] ||
            whole(defect->rect.high[axis] + margin) <= panel->low[axis])
            return false;
    return true;
}

static bool names(const char *const *classes, size_t count, const sl_defect_t *defect)
{
    for (size_t i = 0; defect->class_name && i < count; i++)
        if (strcmp(classes[i], defect->class_name) == 0)
            return true;
    return false;
}

/* With no piece, any defect counts. */
static bool is_clear(const sl_job_t *job, const panel_t *panel, const sl_piece_t *piece)
{
    sl_face_t bad_face = SL_BOTH_FACES;
    for (const sl_defect_t *defect = job->defects; defect < job->defects + job->defect_count; defect++) {
        if (!hits(defect, job->saw.defect_margin, panel) ||
            (piece && names(piece->allow, piece->allow_count, defect)))
            continue;
        if (!piece || !names(piece->allow_one_face, piece->allow_one_face_count, defect) ||
            defect->face == SL_BOTH_FACES || (bad_face != SL_BOTH_FACES && bad_face != defect->face))
            return false;
        bad_face = defect->face;
    }
    return true;
}

static bool is_in_pocket(const brute_t *self, const panel_t *panel)
{
    const sl_saw_t *saw = &self->job->saw;
    for (int i = 0, edge = self->arbor_at; i < saw->pocket_count;
         edge += whole(saw->arbor[i++]) + self->kerf[SL_Y])
        if (edge <= panel->low[SL_Y] && panel->high[SL_Y] <= edge + whole(saw->arbor[i]))
            return true;
    return saw->pocket_count == 0;
}

static bool is_due(const brute_t *self, int gone, size_t index)
{
    const sl_piece_t *pieces = self->job->pieces;
    if (!pieces[index].stack)
        return pieces[index].quantity > 0;
    for (size_t i = 0; i < index; i++)
        if (pieces[i].stack && strcmp(pieces[i].stack, pieces[index].stack) == 0 &&
            copies_in(self, gone, i) < pieces[i].quantity)
            return false;
    return copies_in(self, gone, index) < pieces[index].quantity;
}

static double value_at_size(const sl_piece_t *piece, int length, int width)
{
    const int size[2] = {length, width};
    double value = piece->value;
    for (int side = 0; side < 2; side++) {
        int least = whole(piece->size[side]);
        if (size[side] < least || size[side] > SL_MAX(least, whole(piece->max_size[side])))
            return UNREACHED;
        value *= (double)size[side] / least;
    }
    return value;
}

static void try_pieces(const brute_t *self, const panel_t *panel, outcome_t *outcome)
{
    for (int axis = 0; axis < 2; axis++)
        if (panel->low[axis] < self->usable.low[axis] || panel->high[axis] > self->usable.high[axis])
            return;
    for (size_t i = 0; i < self->job->piece_count; i++) {
        const sl_piece_t *piece = &self->job->pieces[i];
        double lying = value_at_size(piece, size_of(panel, SL_X), size_of(panel, SL_Y));
        double turned =
            piece->rotate ? value_at_size(piece, size_of(panel, SL_Y), size_of(panel, SL_X)) : UNREACHED;
        double value = SL_MAX(lying, turned);
        if (value > UNREACHED && is_due(self, panel->gone, i) && value > outcome->of[self->radix[i]] &&
            is_in_pocket(self, panel) && is_clear(self->job, panel, piece))
            outcome->of[self->radix[i]] = value;
    }
}

/* ---- Cuts */

static const sl_stage_limits_t *limits_of(const sl_saw_t *saw, int stage)
{
    static const sl_stage_limits_t none = {0};
    return stage > 0 && stage <= saw->stage_count ? &saw->stages[stage - 1] : &none;
}

/* Whether the panel may hold a piece if its own stage cuts it no further. A whole board is then of stage 1.
 */
static bool is_good_strip(const sl_saw_t *saw, const panel_t *panel)
{
    const sl_stage_limits_t *limits = limits_of(saw, SL_MAX(panel->stage, 1));
    int first_axis = saw->first_cut == SL_FIRST_RIP ? SL_Y : SL_X;
    int size = size_of(panel, panel->stage > 0 ? panel->axis : first_axis);
    return size >= whole(limits->min_strip) && (limits->max_strip == 0 || size <= whole(limits->max_strip));
}

static int stage_of_cut(const brute_t *self, const panel_t *panel, int axis, int at)
{
    if (panel->stage > 0)
        return panel->stage + (axis != panel->axis);
    if (at + self->kerf[axis] == self->usable.low[axis] || at == self->usable.high[axis])
        return 0;
    return self->job->saw.first_cut == (axis == SL_X ? SL_FIRST_RIP : SL_FIRST_CROSS) ? 2 : 1;
}

static bool is_on_blade(const brute_t *self, int at)
{
    const sl_saw_t *saw = &self->job->saw;
    for (int i = 0, edge = self->arbor_at; i < saw->pocket_count;
         edge += whole(saw->arbor[i++]) + self->kerf[SL_Y])
        if (at == edge - self->kerf[SL_Y] || at == edge + whole(saw->arbor[i]))
            return true;
    return saw->pocket_count == 0;
}

static const outcome_t *best(brute_t *self, panel_t panel);

static bool may_be_waste(const sl_saw_t *saw, const panel_t *part)
{
    int size = size_of(part, part->axis);
    return part->stage == 0 || size == 0 || size >= whole(saw->min_waste);
}

static void offer(outcome_t *outcome, int inventory, double value)
{
    if (inventory != UNREACHED && value > outcome->of[inventory])
        outcome->of[inventory] = value;
}

/* A cut must yield something worth keeping, so two wastes make no outcome. */
static void join(brute_t *self, panel_t low, panel_t high, bool may_hold_pieces, outcome_t *outcome)
{
    const outcome_t *a = best(self, low);
    const outcome_t *b = best(self, high);
    bool spares_low = a->can_be_kept || may_be_waste(&self->job->saw, &low);
    bool spares_high = b->can_be_kept || may_be_waste(&self->job->saw, &high);
    outcome->can_be_kept |= spares_low && spares_high && (a->can_be_kept || b->can_be_kept);
    for (int i = 0; may_hold_pieces && i < self->inventories; i++) {
        if (spares_low)
            offer(outcome, i, b->of[i]);
        if (a->of[i] == UNREACHED)
            continue;
        if (spares_high)
            offer(outcome, i, a->of[i]);
        high.gone = low.gone + self->stacked[i];
        const outcome_t *after = high.gone == low.gone ? b : best(self, high);
        for (int j = 0; j < self->inventories; j++)
            if (after->of[j] != UNREACHED)
                offer(outcome, self->sums[i][j], a->of[i] + after->of[j]);
    }
}

static void try_cut(brute_t *self, const panel_t *panel, int axis, int at, outcome_t *outcome)
{
    const sl_saw_t *saw = &self->job->saw;
    int stage = stage_of_cut(self, panel, axis, at);
    panel_t low = *panel;
    low.stage = stage;
    low.axis = axis;
    panel_t high = low;
    panel_t blade = low;
    low.high[axis] = blade.low[axis] = SL_MAX(at, panel->low[axis]);
    high.low[axis] = blade.high[axis] = SL_MIN(at + self->kerf[axis], panel->high[axis]);
    if ((saw->max_stages > 0 && stage > saw->max_stages) || (stage == 1 && !is_on_blade(self, at)) ||
        (stage > 0 && saw->avoids_defects && !is_clear(self->job, &blade, NULL)))
        return;
    if (saw->avoids_shaving && stage > 0) {
        if (at < panel->low[axis] || (at + self->kerf[axis] > panel->high[axis] && panel->is_followed[axis]))
            return;
        low.is_followed[axis] = self->kerf[axis] > 0;
        low.is_followed[1 - axis] = high.is_followed[1 - axis] = false;
    }
    bool ends_strip = stage > SL_MAX(panel->stage, 1);
    const sl_stage_limits_t *limits = limits_of(saw, stage);
    int cuts = !limits->limits_cuts ? 1 : stage == panel->stage ? panel->cuts_left : limits->max_cuts;
    for (low.cuts_left = 0; low.cuts_left < cuts; low.cuts_left++) {
        high.cuts_left = cuts - 1 - low.cuts_left;
        join(self, low, high, !ends_strip || is_good_strip(saw, panel), outcome);
    }
}

/* ---- The search */

static bool may_hold_a_piece(const sl_job_t *job, const panel_t *panel)
{
    for (const sl_piece_t *piece = job->pieces; piece < job->pieces + job->piece_count; piece++)
        for (int turn = 0; turn <= piece->rotate; turn++)
            if (whole(piece->size[turn]) <= size_of(panel, SL_X) &&
                whole(piece->size[1 - turn]) <= size_of(panel, SL_Y))
                return true;
    return false;
}

static void explore(brute_t *self, const panel_t *panel, outcome_t *outcome)
{
    const sl_saw_t *saw = &self->job->saw;
    if (size_of(panel, SL_X) == 0 || size_of(panel, SL_Y) == 0)
        return;
    /* Offcuts bear on the optimum only because they are exempt from min_waste. */
    bool may_hold_offcut = saw->keeps_offcuts && saw->min_waste > 0 &&
                           size_of(panel, SL_X) >= whole(saw->min_offcut[SL_X]) &&
                           size_of(panel, SL_Y) >= whole(saw->min_offcut[SL_Y]);
    if (!may_hold_offcut && !may_hold_a_piece(self->job, panel))
        return;
    outcome->can_be_kept = may_hold_offcut && is_clear(self->job, panel, NULL);
    if (is_good_strip(saw, panel))
        try_pieces(self, panel, outcome);
    for (int axis = 0; axis < 2; axis++)
        for (int at = panel->low[axis] - self->kerf[axis] + 1; at < panel->high[axis]; at++)
            try_cut(self, panel, axis, at, outcome);
}

static const outcome_t *best(brute_t *self, panel_t panel)
{
    panel.stage = SL_MIN(panel.stage, self->top_stage);
    if (panel.stage == 0 || panel.stage == self->top_stage)
        panel.axis = 0;
    const int fields[] = {panel.low[SL_X], panel.low[SL_Y], panel.high[SL_X], panel.high[SL_Y],
                          panel.stage,     panel.axis,      panel.cuts_left,  panel.gone};
    uint64_t key = 0;
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        key = key << 8 | (uint64_t)fields[i];
    outcome_t **bucket = &self->memo[sl_mix(key) % BUCKETS];
    for (const outcome_t *known = *bucket; known; known = known->next)
        if (memcmp(&known->panel, &panel, sizeof panel) == 0)
            return known;
    outcome_t *outcome = malloc(sizeof *outcome + (size_t)self->inventories * sizeof(double));
    *outcome = (outcome_t){.panel = panel, .next = *bucket};
    *bucket = outcome;
    for (int i = 0; i < self->inventories; i++)
        outcome->of[i] = UNREACHED;
    explore(self, &panel, outcome);
    return outcome;
}

static void number_inventories(brute_t *self)
{
    const sl_job_t *job = self->job;
    self->inventories = 1;
    for (size_t p = 0; p < job->piece_count; p++) {
        if (job->pieces[p].quantity != SL_NO_LIMIT) {
            self->radix[p] = self->inventories;
            self->inventories *= (int)job->pieces[p].quantity + 1;
        }
    }
    for (int i = 0; i < self->inventories; i++) {
        for (size_t p = 0; p < job->piece_count; p++)
            if (job->pieces[p].stack)
                self->stacked[i] += copies_in(self, i, p) * self->radix[p];
        for (int j = 0; j < self->inventories; j++) {
            self->sums[i][j] = i + j;
            for (size_t p = 0; p < job->piece_count; p++)
                if (self->radix[p] && copies_in(self, i, p) + copies_in(self, j, p) > job->pieces[p].quantity)
                    self->sums[i][j] = UNREACHED;
        }
    }
}

/* It starts from the untrimmed board, as a trim that is left on can widen a waste or a strip. */
static double best_of_board(brute_t *self)
{
    self->memo = calloc(BUCKETS, sizeof(outcome_t *));
    const outcome_t *board =
        best(self, (panel_t){.high = {whole(self->job->board[SL_X]), whole(self->job->board[SL_Y])}});
    double optimum = 0;
    for (int i = 0; i < self->inventories; i++)
        optimum = SL_MAX(optimum, board->of[i]);
    for (size_t i = 0; i < BUCKETS; i++) {
        for (outcome_t *outcome = self->memo[i], *next; outcome; outcome = next) {
            next = outcome->next;
            free(outcome);
        }
    }
    free(self->memo);
    return optimum;
}

double brute_force(const sl_job_t *job)
{
    const sl_saw_t *saw = &job->saw;
    brute_t self = {.job = job};
    self.top_stage = 1 + SL_MAX(SL_MAX(saw->max_stages, saw->stage_count), saw->pocket_count > 0);
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        self.kerf[axis] = whole(sl_saw_kerf(saw, axis));
        self.usable.low[axis] = whole(saw->trim_low[axis]);
        self.usable.high[axis] = whole(job->board[axis] - saw->trim_high[axis]);
    }
    number_inventories(&self);
    if (saw->pocket_count == 0)
        return best_of_board(&self);
    for (int i = 0; i < saw->pocket_count; i++)
        self.arbor_at -= whole(saw->arbor[i]) + self.kerf[SL_Y];
    double optimum = 0;
    for (; self.arbor_at < self.usable.high[SL_Y]; self.arbor_at++) {
        double value = best_of_board(&self);
        optimum = SL_MAX(optimum, value);
    }
    return optimum;
}

#include "brute_force.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_STOCKS = 64, MAX_PIECES = 8, UNREACHED = -1 };

typedef struct {
    int low[2];
    int high[2];
    int stage; /* of the cut that made it */
    int axis;
} panel_t;

/* The best value for each way to draw on the limited pieces, numbered in mixed radix. */
typedef struct {
    int64_t of[MAX_STOCKS];
} values_t;

typedef struct {
    const sl_job_t *job;
    int kerf;
    int side;
    int radix[MAX_PIECES]; /* 0 for a piece with no quantity */
    int stocks;
    int sums[MAX_STOCKS][MAX_STOCKS];
    values_t **memo;
} brute_t;

static int whole(sl_length_t length)
{
    return (int)(length / SL_UNIT);
}

static bool hits(const sl_defect_t *defect, const panel_t *panel)
{
    for (int axis = 0; axis < 2; axis++)
        if (whole(defect->rect.low[axis]) >= panel->high[axis] ||
            whole(defect->rect.high[axis]) <= panel->low[axis])
            return false;
    return true;
}

/* With no piece, any defect counts. */
static bool is_clear(const sl_job_t *job, const panel_t *panel, const sl_piece_t *piece)
{
    for (const sl_defect_t *defect = job->defects; defect < job->defects + job->defect_count; defect++) {
        bool allowed = false;
        for (size_t i = 0; piece && defect->class_name && i < piece->allow_count; i++)
            allowed |= strcmp(piece->allow[i], defect->class_name) == 0;
        if (!allowed && hits(defect, panel))
            return false;
    }
    return true;
}

static void try_pieces(const brute_t *self, const panel_t *panel, values_t *values)
{
    int length = panel->high[SL_X] - panel->low[SL_X];
    int width = panel->high[SL_Y] - panel->low[SL_Y];
    for (size_t i = 0; i < self->job->piece_count; i++) {
        const sl_piece_t *piece = &self->job->pieces[i];
        bool lies = whole(piece->size[SL_X]) == length && whole(piece->size[SL_Y]) == width;
        bool turns = piece->rotate && whole(piece->size[SL_Y]) == length && whole(piece->size[SL_X]) == width;
        if ((lies || turns) && piece->quantity > 0 && is_clear(self->job, panel, piece))
            values->of[self->radix[i]] = SL_MAX(values->of[self->radix[i]], (int64_t)piece->value);
    }
}

static int stage_of_cut(const sl_saw_t *saw, const panel_t *panel, int axis)
{
    if (saw->max_stages == 0)
        return 0;
    if (panel->stage > 0)
        return panel->stage + (axis != panel->axis);
    return saw->first_cut == (axis == SL_X ? SL_FIRST_RIP : SL_FIRST_CROSS) ? 2 : 1;
}

static const values_t *best(brute_t *self, const panel_t *panel);

static void try_cut(brute_t *self, const panel_t *panel, int axis, int at, values_t *values)
{
    const sl_saw_t *saw = &self->job->saw;
    panel_t low = *panel;
    low.stage = stage_of_cut(saw, panel, axis);
    low.axis = low.stage > 0 ? axis : 0;
    panel_t high = low;
    panel_t blade = low;
    low.high[axis] = blade.low[axis] = SL_MAX(at, panel->low[axis]);
    high.low[axis] = blade.high[axis] = SL_MIN(at + self->kerf, panel->high[axis]);
    if (low.stage > saw->max_stages || (saw->avoids_defects && !is_clear(self->job, &blade, NULL)))
        return;
    const values_t *a = best(self, &low);
    const values_t *b = best(self, &high);
    for (int i = 0; i < self->stocks; i++) {
        for (int j = 0; j < self->stocks && a->of[i] != UNREACHED; j++) {
            int sum = self->sums[i][j];
            if (sum != UNREACHED && b->of[j] != UNREACHED)
                values->of[sum] = SL_MAX(values->of[sum], a->of[i] + b->of[j]);
        }
    }
}

static const values_t *best(brute_t *self, const panel_t *panel)
{
    size_t key = (size_t)panel->stage * 2 + (size_t)panel->axis;
    for (int axis = 0; axis < 2; axis++)
        key = (key * (size_t)self->side + (size_t)panel->low[axis]) * (size_t)self->side +
              (size_t)panel->high[axis];
    if (self->memo[key])
        return self->memo[key];
    values_t *values = self->memo[key] = malloc(sizeof *values);
    for (int i = 0; i < MAX_STOCKS; i++)
        values->of[i] = i == 0 ? 0 : UNREACHED;
    if (panel->low[SL_X] >= panel->high[SL_X] || panel->low[SL_Y] >= panel->high[SL_Y])
        return values;
    try_pieces(self, panel, values);
    for (int axis = 0; axis < 2; axis++)
        for (int at = panel->low[axis] - self->kerf + 1; at < panel->high[axis]; at++)
            try_cut(self, panel, axis, at, values);
    return values;
}

static void number_stocks(brute_t *self)
{
    const sl_job_t *job = self->job;
    self->stocks = 1;
    for (size_t p = 0; p < job->piece_count; p++) {
        if (job->pieces[p].quantity != SL_NO_LIMIT) {
            self->radix[p] = self->stocks;
            self->stocks *= (int)job->pieces[p].quantity + 1;
        }
    }
    for (int i = 0; i < self->stocks; i++) {
        for (int j = 0; j < self->stocks; j++) {
            self->sums[i][j] = i + j;
            for (size_t p = 0; p < job->piece_count; p++) {
                int64_t quantity = job->pieces[p].quantity;
                if (self->radix[p] &&
                    i / self->radix[p] % (quantity + 1) + j / self->radix[p] % (quantity + 1) > quantity)
                    self->sums[i][j] = UNREACHED;
            }
        }
    }
}

int64_t brute_force(const sl_job_t *job)
{
    brute_t self = {job, whole(job->saw.kerf), .side = whole(SL_MAX(job->board[SL_X], job->board[SL_Y])) + 1};
    panel_t trimmed = {.stage = 0};
    for (int axis = 0; axis < 2; axis++) {
        trimmed.low[axis] = whole(job->saw.trim_low[axis]);
        trimmed.high[axis] = whole(job->board[axis] - job->saw.trim_high[axis]);
    }
    number_stocks(&self);
    size_t slots = 2 * ((size_t)job->saw.max_stages + 1);
    for (int i = 0; i < 4; i++)
        slots *= (size_t)self.side;
    self.memo = calloc(slots, sizeof(values_t *));
    const values_t *values = best(&self, &trimmed);
    int64_t optimum = 0;
    for (int i = 0; i < self.stocks; i++)
        optimum = SL_MAX(optimum, values->of[i]);
    for (size_t i = 0; i < slots; i++)
        if (self.memo[i])
            free(self.memo[i]);
    free(self.memo);
    return optimum;
}

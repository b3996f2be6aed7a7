#include "daemon/jobs/refusal_rate.h"

#include "daemon/base/clock.h"

/* Long enough for a line that scans a board every few minutes. */
#define RECENT (1800 * SL_SECOND)

enum { LEAST_REFUSALS = 5 };

void sl_refusal_rate_add(sl_refusal_rate_t *self, const sl_refusal_t *refusal, int64_t now)
{
    self->boards[self->next].until = now + RECENT;
    self->boards[self->next].is_refused = refusal;
    self->next = (self->next + 1) % SL_RECENT_BOARDS;
    if (refusal)
        self->last = *refusal;
}

const char *sl_refusal_rate_alarm(const sl_refusal_rate_t *self, int64_t now, char room[SL_MAX_REFUSAL_ALARM])
{
    int boards = 0, refused = 0;
    for (int i = 0; i < SL_RECENT_BOARDS; i++) {
        boards += self->boards[i].until > now;
        refused += self->boards[i].until > now && self->boards[i].is_refused;
    }
    if (refused < LEAST_REFUSALS || 2 * refused <= boards)
        return NULL;
    const sl_refusal_t *last = &self->last;
    snprintf(room, SL_MAX_REFUSAL_ALARM, "%d of the last %d boards were refused, the latest as %s: %s%s%s",
             refused, boards, sl_code_name(last->code), last->field, *last->field ? " " : "", last->message);
    return room;
}

#include "daemon/steps/routing.h"

#include "daemon/base/clock.h"
#include "proto/job/admission.h"
#include "proto/job/saw_check.h"

/* How far a saw gets towards taking a board. The one that gets furthest explains a refusal. */
typedef enum { TOO_SMALL, RULES_CLASH, HAS_NO_LIST, IS_PAUSED, TAKES_IT } verdict_t;

typedef struct {
    sl_station_t *station;
    verdict_t verdict;
    bool is_failing;
    bool has_rejected_it;
    bool has_work; /* an order still wants such a board */
    bool was_heard;
    int64_t backlog;
    sl_refusal_t refusal;
} candidate_t;

/* With the station's defaults, whose texts it borrows. */
static sl_stock_t stock_at(const sl_station_t *station, const sl_ticket_t *ticket)
{
    sl_stock_t stock = ticket->stock.material ? ticket->stock : station->settings.stock;
    stock.thickness = ticket->stock.thickness ? ticket->stock.thickness : station->settings.stock.thickness;
    return stock;
}

static sl_selection_t select_lists(const sl_routing_t *routing, const sl_ticket_t *ticket,
                                   const sl_station_t *station)
{
    return ticket->cutlist ? (sl_selection_t){.names = ticket->cutlist}
                           : sl_selection_of_setting(routing->orders, station->settings.cutlist);
}

static sl_choice_t choose_orders(const sl_routing_t *routing, const sl_ticket_t *ticket,
                                 const sl_station_t *station)
{
    sl_choice_t choice = sl_orders_choose(routing->orders, select_lists(routing, ticket, station));
    choice.max_open = station->settings.max_open_orders;
    choice.usual = station->settings.stock;
    return choice;
}

static bool has_list(const sl_routing_t *routing, const sl_ticket_t *ticket, candidate_t *self)
{
    const sl_choice_t choice = choose_orders(routing, ticket, self->station);
    const sl_stock_t stock = stock_at(self->station, ticket);
    self->has_work = sl_choice_wants_board(&choice, &stock);
    if (choice.count == 0)
        sl_selection_refuse(select_lists(routing, ticket, self->station), routing->orders, &self->refusal);
    return choice.count > 0 && sl_require_stock(&choice, &stock, &self->refusal) == 0;
}

static verdict_t judge(const sl_routing_t *routing, const sl_ticket_t *ticket, candidate_t *self)
{
    static const char *const sides[] = {[SL_X] = "board.length", [SL_Y] = "board.width"};
    const sl_station_t *station = self->station;
    sl_refusal_t *refusal = &self->refusal;
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        const sl_length_t most = station->settings.max_board[axis];
        if (most > 0 && ticket->job.board[axis] > most) {
            sl_refusal_set(refusal, SL_TOO_LARGE, sides[axis], "is over the %.13g that %s takes%s",
                           (double)most / SL_UNIT, station->name,
                           ticket->station ? "" : ", and no other saw takes the board");
            return TOO_SMALL;
        }
    }
    const sl_saw_t saw = sl_saw_rules_merge(&ticket->rules, &station->settings.rules);
    if (sl_saw_check(&saw, SL_AS_IN_A_JOB, refusal) < 0)
        return RULES_CLASH;
    if (ticket->job.piece_count == 0 && !has_list(routing, ticket, self))
        return HAS_NO_LIST;
    if (!station->paused)
        return TAKES_IT;
    sl_refusal_set(refusal, SL_BUSY, "", "%s is paused%s", station->name,
                   ticket->station ? "" : ", and no other saw takes the board");
    return IS_PAUSED;
}

static candidate_t consider(const sl_routing_t *routing, const sl_ticket_t *ticket, sl_station_t *station)
{
    /* The saw has moved past the plans that it skipped, so they are no work for it. */
    candidate_t self = {.station = station,
                        .has_work = true,
                        .is_failing = sl_station_is_failing(station),
                        .backlog =
                            station->in_progress + station->counts.unacknowledged - station->counts.skipped};
    self.verdict = judge(routing, ticket, &self);
    self.was_heard =
        station->last_contact && sl_now() - station->last_contact < routing->stations->contact_ns;
    return self;
}

static bool goes_before(const candidate_t *a, const candidate_t *b)
{
    if (a->verdict != b->verdict)
        return a->verdict > b->verdict;
    if (a->is_failing != b->is_failing)
        return b->is_failing;
    if (a->has_rejected_it != b->has_rejected_it)
        return b->has_rejected_it;
    if (a->has_work != b->has_work)
        return a->has_work;
    if (a->was_heard != b->was_heard)
        return a->was_heard;
    if (a->backlog != b->backlog)
        return a->backlog < b->backlog;
    return a->station->last_turn < b->station->last_turn;
}

int sl_route_job(const sl_routing_t *routing, sl_ticket_t *ticket, const char *rejected_by,
                 sl_station_t **out, sl_claim_t *claim, sl_refusal_t *refusal)
{
    candidate_t best = {0};
    for (size_t i = 0; i < routing->stations->count; i++) {
        sl_station_t *station = routing->stations->configured[i];
        if (ticket->station && strcmp(ticket->station, station->name) != 0)
            continue;
        candidate_t candidate = consider(routing, ticket, station);
        candidate.has_rejected_it = strcmp(station->name, rejected_by) == 0;
        if (!best.station || goes_before(&candidate, &best))
            best = candidate;
    }
    if (!best.station)
        return sl_stations_refuse_name(ticket->station, refusal);
    if (best.verdict != TAKES_IT)
        return SL_REFUSE(refusal, best.refusal.code, best.refusal.field, "%s", best.refusal.message);
    *out = best.station;
    if (sl_stock_complete(&ticket->stock, &best.station->settings.stock, ticket->zone) < 0)
        return SL_REFUSE_NO_MEMORY(refusal);
    ticket->is_from_cutlist = ticket->job.piece_count == 0;
    const int error = sl_ticket_fit(ticket, &best.station->settings.rules, refusal);
    if (error || !ticket->is_from_cutlist)
        return error;
    const sl_choice_t choice = choose_orders(routing, ticket, best.station);
    return sl_ticket_join_orders(ticket, &choice, claim, refusal);
}

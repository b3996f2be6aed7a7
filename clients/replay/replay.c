#include "clients/replay/replay.h"

#include <inttypes.h>
#include <sys/resource.h>
#include <unistd.h>

#include "clients/order/local_orders.h"
#include "clients/replay/history.h"
#include "proto/codec/message.h"
#include "proto/cutlist/text/words.h"
#include "proto/job/answer.h"
#include "proto/job/pieces.h"

enum { BAR_WIDTH = 40, NICENESS = 10 };

typedef struct {
    sl_replay_settings_t settings;
    const char *command;
    sl_local_orders_t orders[SL_RUNS];
    sl_table_cache_t *cache;
    sl_comparison_t comparison;
} replay_t;

static int solve(replay_t *self, sl_run_t run, sl_ticket_t *ticket, const sl_saw_rules_t *rules,
                 sl_writer_t *answer, sl_refusal_t *refusal)
{
    const sl_limits_t limits = {.deadline = sl_now() + sl_ticket_time_limit(ticket), .threads = 1};
    sl_claim_t claim = {.policy = run == SL_REPLAY ? self->settings.search.order_policy : SL_POLICY_AUTO};
    sl_plan_t *plan = NULL;
    ticket->unit = self->settings.reading.unit ? sl_unit_in(self->settings.reading.unit) : NULL;
    int error = sl_stock_complete(&ticket->stock, &self->settings.stock, ticket->zone);
    if (!error)
        error = sl_local_orders_admit(&self->orders[run], ticket, rules, &claim, refusal);
    if (!error)
        error = sl_claim_solve(&claim, &ticket->job, ticket->options, &limits, self->cache, &plan,
                               &(sl_report_t){0});
    if (!error) {
        sl_claim_end(&claim, true);
        sl_write_plan(answer, ticket, plan);
    }
    sl_plan_destroy(&plan);
    sl_claim_free(&claim);
    return error == -ENOMEM || answer->failed ? SL_REFUSE_NO_MEMORY(refusal) : error;
}

/* A plan from a cut list has the quantities that the original had left. The replay has as many more as it
 * lags. */
static int recall_pieces(const replay_t *self, const sl_node_t *plan, sl_ticket_t *ticket)
{
    sl_node_t listed = sl_node_member(plan, "pieces");
    if (sl_node_is_absent(&listed))
        return 0;
    listed.zone = ticket->zone;
    const int error = sl_read_pieces(&listed, &(sl_field_t){.max = SL_MAX_PIECE_TYPES}, &ticket->job);
    sl_piece_t *pieces = (sl_piece_t *)ticket->job.pieces;
    for (size_t i = 0; !error && i < ticket->job.piece_count; i++)
        if (pieces[i].quantity != SL_NO_LIMIT)
            pieces[i].quantity =
                SL_MAX(pieces[i].quantity + sl_comparison_shortfall(&self->comparison, &pieces[i]), 0);
    ticket->is_from_cutlist = true;
    return error;
}

/* The plan, if there is one, has the rules, the stock and the time limit that its daemon added. */
static int recall(const replay_t *self, sl_bytes_t past_plan, sl_ticket_t *ticket, sl_refusal_t *refusal)
{
    sl_node_t plan;
    int error = sl_message_open(past_plan, refusal, &plan);
    if (error)
        return error;
    const sl_node_t saw = sl_node_member(&plan, "saw"), limit = sl_node_member(&plan, "time_limit_ms");
    error = sl_node_is_absent(&saw) ? 0 : sl_read_saw_rules(&saw, NULL, &ticket->rules);
    if (!error && !sl_node_is_absent(&limit))
        error = sl_read_real(&limit, &(sl_field_t){.max = SL_MAX_TIME_LIMIT_MS}, &ticket->time_limit_ms);
    sl_node_t board = sl_node_member(&plan, "board");
    board.zone = ticket->zone;
    if (!error && !sl_node_is_absent(&board))
        error = sl_read_known(&board, sl_stock_fields, &ticket->stock);
    if (!error)
        error = recall_pieces(self, &plan, ticket);
    sl_message_close(&plan);
    return error;
}

/* --kerf stands for every blade, or it would change nothing on a saw that has a kerf for each kind of cut. */
static void change_blades(const sl_replay_settings_t *settings, sl_saw_t *saw)
{
    if (settings->kerf != SL_UNCHANGED) {
        saw->kerf = settings->kerf;
        saw->has_own_kerf[SL_X] = saw->has_own_kerf[SL_Y] = false;
    }
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        if (settings->own_kerf[axis] != SL_UNCHANGED) {
            saw->has_own_kerf[axis] = true;
            saw->own_kerf[axis] = settings->own_kerf[axis];
        }
    }
}

/* Returns the rules that replace the ticket's. */
static sl_saw_rules_t change(const replay_t *self, sl_ticket_t *ticket)
{
    const sl_search_settings_t *search = &self->settings.search;
    const sl_engine_t engine = ticket->options.engine;
    ticket->options = search->options;
    if ((int)self->settings.changes.options.engine == SL_UNCHANGED)
        ticket->options.engine = engine;
    if (self->settings.changes.time_limit_ms != SL_UNCHANGED)
        ticket->time_limit_ms = search->time_limit_ms;
    if (self->settings.cutlists[SL_REPLAY]) {
        ticket->job.piece_count = 0;
        ticket->cutlist = NULL;
        ticket->is_from_cutlist = false;
    }
    sl_saw_rules_t rules = {.saw = ticket->rules.saw};
    change_blades(&self->settings, &rules.saw);
    ticket->rules = (sl_saw_rules_t){0};
    return rules;
}

static int plan_again(replay_t *self, const sl_past_board_t *board, sl_writer_t *answer,
                      sl_refusal_t *refusal)
{
    sl_ticket_t *ticket = NULL;
    int error = sl_ticket_decode(sl_writer_bytes(&board->job), &self->settings.defaults, &ticket, refusal);
    if (!error && board->plan.buffer.size > 0)
        error = recall(self, sl_writer_bytes(&board->plan), ticket, refusal);
    if (!error) {
        const sl_saw_rules_t rules = change(self, ticket);
        error = solve(self, SL_REPLAY, ticket, &rules, answer, refusal);
    }
    sl_ticket_destroy(&ticket);
    return error;
}

/* For a job that has no plan yet. One with no pieces has no original, and leaves the answer empty. */
static int plan_as_it_stands(replay_t *self, const sl_past_board_t *board, sl_writer_t *answer,
                             sl_refusal_t *refusal)
{
    sl_ticket_t *ticket = NULL;
    int error = sl_ticket_decode(sl_writer_bytes(&board->job), &self->settings.defaults, &ticket, refusal);
    if (!error &&
        (ticket->job.piece_count > 0 || sl_local_orders_choose(&self->orders[SL_ORIGINAL], ticket).count > 0))
        error = solve(self, SL_ORIGINAL, ticket, &(sl_saw_rules_t){0}, answer, refusal);
    sl_ticket_destroy(&ticket);
    return error;
}

static int count(replay_t *self, sl_run_t run, const sl_writer_t *answer, sl_refusal_t *refusal)
{
    sl_node_t plan;
    if (answer->buffer.size == 0)
        return 0;
    int error = sl_message_open(sl_writer_bytes(answer), refusal, &plan);
    if (error)
        return error;
    error = sl_comparison_add(&self->comparison, run, &plan) < 0 ? SL_REFUSE_NO_MEMORY(refusal) : 0;
    sl_message_close(&plan);
    return error;
}

static int replay_board(replay_t *self, const sl_past_board_t *board, sl_refusal_t *refusal)
{
    sl_writer_t answers[SL_RUNS] = {{.failed = false}};
    const bool has_plan = board->plan.buffer.size > 0;
    int error = plan_again(self, board, &answers[SL_REPLAY], refusal);
    if (!error && !has_plan)
        error = plan_as_it_stands(self, board, &answers[SL_ORIGINAL], refusal);
    for (sl_run_t run = 0; run < SL_RUNS; run++) {
        if (!error)
            error = count(self, run, run == SL_ORIGINAL && has_plan ? &board->plan : &answers[run], refusal);
        sl_writer_reset(&answers[run]);
    }
    return error;
}

/* With no boards done, clears the line. */
static void show_progress(int64_t done, int64_t total)
{
    if (!isatty(STDERR_FILENO))
        return;
    fputs("\r\033[K", stderr);
    for (int i = 0; done > 0 && total > 0 && i < BAR_WIDTH; i++)
        fputc(i * total < done * BAR_WIDTH ? '#' : '.', stderr);
    if (done > 0)
        fprintf(stderr, " board %" PRId64, done);
    if (done > 0 && total > 0)
        fprintf(stderr, " of %" PRId64, total);
    fflush(stderr);
}

static int replay_all(replay_t *self, sl_history_t *history, sl_refusal_t *refusal)
{
    for (int64_t done = 1;; done++) {
        const sl_past_board_t *board;
        *refusal = (sl_refusal_t){0};
        int result = sl_history_next(history, &board, refusal);
        const bool has_ended = result == 0;
        if (result > 0)
            result = replay_board(self, board, refusal);
        show_progress(has_ended || result < 0 ? 0 : done, sl_history_size(history));
        if (has_ended || (result < 0 && result != -EINVAL))
            return result;
        self->comparison.refused += result < 0;
        if (result < 0)
            sl_say("%s: board %" PRId64 " (%s) is left out: %s%s%s", self->command, done,
                   *refusal->id ? refusal->id : "no id", refusal->field, *refusal->field ? " " : "",
                   refusal->message);
    }
}

static int run(replay_t *self)
{
    const sl_replay_settings_t *settings = &self->settings;
    sl_refusal_t refusal = {0};
    sl_history_t *history = NULL;
    int error = settings->file
                    ? sl_history_of_file(settings->file, &history, &refusal)
                    : sl_history_of_journal(settings->state_dir, settings->last, &history, &refusal);
    if (settings->state_dir)
        setpriority(PRIO_PROCESS, 0, NICENESS); /* the line's own searches come first */
    if (!error && sl_table_cache_new(sl_search_settings_cache_bytes(&settings->search), &self->cache) < 0)
        error = SL_REFUSE_NO_MEMORY(&refusal);
    if (!error)
        error = replay_all(self, history, &refusal);
    if (error)
        sl_say("%s: %s: %s", self->command, settings->file ? settings->file : settings->state_dir,
               refusal.message);
    else
        error = sl_comparison_print(&self->comparison, settings->format);
    sl_history_destroy(&history);
    sl_table_cache_destroy(&self->cache);
    sl_comparison_free(&self->comparison);
    return error ? SL_EXIT_USAGE : self->comparison.refused > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

int sl_replay_run(const sl_replay_settings_t *settings, const char *command)
{
    replay_t self = {.settings = *settings, .command = command};
    int error = 0;
    for (sl_run_t which = 0; !error && which < SL_RUNS; which++) {
        const char *path =
            settings->cutlists[which] ? settings->cutlists[which] : settings->cutlists[SL_ORIGINAL];
        error = path ? sl_local_orders_open(&self.orders[which], path, &settings->reading, command) : 0;
    }
    const int status = error ? SL_EXIT_USAGE : run(&self);
    for (sl_run_t which = 0; which < SL_RUNS; which++)
        sl_local_orders_close(&self.orders[which]);
    return status;
}

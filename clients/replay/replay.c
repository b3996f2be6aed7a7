/* sawline replay: what the same boards would have yielded under other settings. */
#include <inttypes.h>
#include <sys/resource.h>
#include <unistd.h>

#include "clients/commands/commands.h"
#include "clients/replay/comparison.h"
#include "clients/replay/history.h"
#include "clients/shared/local_order.h"
#include "proto/codec/message.h"
#include "proto/job/answer.h"
#include "proto/job/pieces.h"

enum { UNCHANGED = -1, BAR_WIDTH = 40, NICENESS = 10 };

typedef struct {
    const char *file;
    const char *state_dir;
    int64_t last;
    const char *cutlists[SL_RUNS];
    sl_length_t kerf;
    sl_search_settings_t search;
    sl_format_t format;
} settings_t;

typedef struct {
    settings_t settings;
    sl_search_settings_t changes; /* what the flags gave, with the rest UNCHANGED */
    sl_search_settings_t defaults;
    sl_local_order_t orders[SL_RUNS];
    sl_table_cache_t *cache;
    sl_comparison_t comparison;
} replay_t;

static const sl_option_t options[] = {
    {{SL_FIELD("state-dir", sl_read_text, settings_t, state_dir), SL_PATH_RANGE},
     .argument = "DIR",
     .help = "replay the journal in this folder, in place of a FILE"},
    {{SL_FIELD("last", sl_read_int64, settings_t, last), .min = 1, .max = SL_MAX_WHOLE},
     .argument = "N",
     .help = "only the journal's latest N boards"},
    {{SL_FIELD("cutlist", sl_read_text, settings_t, cutlists[SL_REPLAY]), SL_PATH_RANGE},
     .argument = "FILE.csv",
     .help = "fill this order in place of the boards' own pieces"},
    {{SL_FIELD("original-cutlist", sl_read_text, settings_t, cutlists[SL_ORIGINAL]), SL_PATH_RANGE},
     .argument = "FILE.csv",
     .help = "the pieces of those jobs in FILE that have none"},
    {{SL_FIELD("kerf", sl_read_margin, settings_t, kerf)}, .argument = "X", .help = "another blade width"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline replay",
    .summary = "Plans past boards again with another cut list, kerf, time limit or engine, and compares "
               "yield, boards\n"
               "and pieces with the original. The boards come from a journal, or from a FILE of JSON jobs or "
               "plans.\n"
               "Here a flag wins over a job's own field. The live line is not touched.",
    .example = "sawline replay --state-dir /var/lib/sawline --last 500 --kerf 2.2",
    .operand = {SL_FIELD("FILE", sl_read_text, settings_t, file), SL_PATH_RANGE},
    .groups = {{options, 0},
               {sl_search_settings_options, offsetof(settings_t, search)},
               {sl_format_options, offsetof(settings_t, format)}},
};

static int solve(replay_t *self, sl_run_t run, sl_ticket_t *ticket, sl_writer_t *answer,
                 sl_refusal_t *refusal)
{
    const sl_limits_t limits = {.deadline = sl_now() + sl_ticket_time_limit(ticket), .threads = 1};
    sl_plan_t *plan;
    sl_report_t report;
    if (sl_solve(&ticket->job, &ticket->options, &limits, self->cache, &plan, &report) < 0)
        return SL_REFUSE_NO_MEMORY(refusal);
    sl_local_order_take(&self->orders[run], plan);
    sl_write_plan(answer, ticket, plan);
    sl_plan_destroy(&plan);
    return answer->failed ? SL_REFUSE_NO_MEMORY(refusal) : 0;
}

/* A plan from a cut list has the quantities that the original had left. The replay has as many more as it
 * lags. */
static int recall_pieces(const replay_t *self, const sl_node_t *plan, sl_ticket_t *ticket)
{
    sl_node_t listed = sl_node_member(plan, "pieces");
    if (sl_node_is_absent(&listed))
        return 0;
    listed.zone = ticket->zone;
    const int error =
        sl_read_pieces(&listed, &(sl_field_t){.min = 1, .max = SL_MAX_PIECE_TYPES}, &ticket->job);
    sl_piece_t *pieces = (sl_piece_t *)ticket->job.pieces;
    for (size_t i = 0; !error && i < ticket->job.piece_count; i++)
        if (pieces[i].quantity != SL_NO_LIMIT)
            pieces[i].quantity =
                SL_MAX(pieces[i].quantity + sl_comparison_shortfall(&self->comparison, pieces[i].id), 0);
    ticket->is_from_cutlist = true;
    return error;
}

/* The plan, if there is one, has the rules and the time limit that its daemon added. */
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
    if (!error)
        error = recall_pieces(self, &plan, ticket);
    sl_message_close(&plan);
    return error;
}

static int change(replay_t *self, sl_ticket_t *ticket, sl_refusal_t *refusal)
{
    const sl_search_settings_t *search = &self->settings.search;
    const sl_engine_t engine = ticket->options.engine;
    ticket->options = search->options;
    if ((int)self->changes.options.engine == UNCHANGED)
        ticket->options.engine = engine;
    if (self->changes.time_limit_ms != UNCHANGED)
        ticket->time_limit_ms = search->time_limit_ms;
    if (self->settings.cutlists[SL_REPLAY]) {
        ticket->job.piece_count = 0;
        ticket->cutlist = NULL;
    }
    sl_saw_rules_t rules = {.saw = ticket->rules.saw};
    if (self->settings.kerf != UNCHANGED)
        rules.saw.kerf = self->settings.kerf;
    ticket->rules = (sl_saw_rules_t){0};
    const int error = sl_local_order_offer(&self->orders[SL_REPLAY], search->order_policy, ticket, refusal);
    return error ? error : sl_ticket_fit(ticket, &rules, refusal);
}

static int plan_again(replay_t *self, const sl_past_board_t *board, sl_writer_t *answer,
                      sl_refusal_t *refusal)
{
    sl_ticket_t *ticket = NULL;
    int error = sl_ticket_decode(sl_writer_bytes(&board->job), &self->defaults, &ticket, refusal);
    if (!error && board->plan.buffer.size > 0)
        error = recall(self, sl_writer_bytes(&board->plan), ticket, refusal);
    if (!error)
        error = change(self, ticket, refusal);
    if (!error)
        error = solve(self, SL_REPLAY, ticket, answer, refusal);
    sl_ticket_destroy(&ticket);
    return error;
}

/* For a job that has no plan yet. One with no pieces has no original, and leaves the answer empty. */
static int plan_as_it_stands(replay_t *self, const sl_past_board_t *board, sl_writer_t *answer,
                             sl_refusal_t *refusal)
{
    sl_ticket_t *ticket = NULL;
    int error = sl_ticket_decode(sl_writer_bytes(&board->job), &self->defaults, &ticket, refusal);
    if (!error)
        error = sl_local_order_offer(&self->orders[SL_ORIGINAL], SL_POLICY_AUTO, ticket, refusal);
    if (!error && ticket->job.piece_count > 0 &&
        (error = sl_ticket_fit(ticket, &(sl_saw_rules_t){0}, refusal)) == 0)
        error = solve(self, SL_ORIGINAL, ticket, answer, refusal);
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
            sl_say("%s: board %" PRId64 " (%s) is left out: %s%s%s", command.name, done,
                   *refusal->id ? refusal->id : "no id", refusal->field, *refusal->field ? " " : "",
                   refusal->message);
    }
}

static int run(replay_t *self)
{
    const settings_t *settings = &self->settings;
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
        sl_say("%s: %s: %s", command.name, settings->file ? settings->file : settings->state_dir,
               refusal.message);
    else
        error = sl_comparison_print(&self->comparison, settings->format);
    sl_history_destroy(&history);
    sl_table_cache_destroy(&self->cache);
    sl_comparison_free(&self->comparison);
    return error ? SL_EXIT_USAGE : self->comparison.refused > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* The flags are read three ways: over the presets, alone, and the presets alone. */
static int read_flags(replay_t *self, int argc, char **argv, msgpack_zone *zone)
{
    settings_t presets = self->settings;
    settings_t given = {.search = {.time_limit_ms = UNCHANGED, .options.engine = (sl_engine_t)UNCHANGED}};
    const int result = sl_command_start(&command, argc, argv, &self->settings, zone);
    if (result != 0)
        return result;
    if (!self->settings.file == !self->settings.state_dir ||
        (self->settings.file && self->settings.last > 0)) {
        sl_say("%s: give either a FILE, or --state-dir and perhaps --last", command.name);
        return -EINVAL;
    }
    if (sl_command_parse(&command, argc, argv, &given, zone) != 0 ||
        sl_command_start(&command, 1, (char *[]){argv[0], NULL}, &presets, zone) != 0)
        return -EINVAL;
    self->changes = given.search;
    self->defaults = presets.search;
    return 0;
}

int sl_replay_main(int argc, char **argv, msgpack_zone *zone)
{
    replay_t self = {.settings = {.kerf = UNCHANGED, .search = SL_SEARCH_DEFAULTS}};
    int result = read_flags(&self, argc, argv, zone);
    if (result != 0)
        return sl_exit_early(result);
    for (sl_run_t which = 0; result == 0 && which < SL_RUNS; which++) {
        const char *path = self.settings.cutlists[which] ? self.settings.cutlists[which]
                                                         : self.settings.cutlists[SL_ORIGINAL];
        result = path ? sl_local_order_open(&self.orders[which], path, command.name) : 0;
    }
    const int status = result == 0 ? run(&self) : SL_EXIT_USAGE;
    for (sl_run_t which = 0; which < SL_RUNS; which++)
        sl_local_order_close(&self.orders[which]);
    return status;
}

/* sawline solve: the daemon's path for a job, from a file to standard output. */
#include <math.h>
#include <time.h>

#include "clients/commands/commands.h"
#include "clients/export/folders.h"
#include "clients/order/summary.h"
#include "clients/shared/job_source.h"
#include "clients/shared/print.h"
#include "proto/codec/json.h"
#include "proto/cutlist/text/words.h"
#include "proto/job/answer.h"

/* A placement and one cut take about 900 ns to become JSON; the rest is for a second cut and the pipe. */
#define PRINT_NS_PER_PIECE 2000

/* Table building is cut this fine, because a job that arrives meanwhile has to wait. A table's start cannot
 * be cut, and may take many milliseconds, so there is no building between jobs that follow each other
 * closely. */
#define IDLE_SLICE (SL_NS_PER_MS / 5)
#define IDLE_AFTER_MS 20

/* Loading the program takes up to this many times the processor's time for it. */
#define LOADING_FACTOR 2

#define MAX_MARGIN (5 * SL_NS_PER_MS)

typedef struct {
    const char *file;
    const char *cutlist;
    sl_cutlist_settings_t reading;
    sl_stock_t stock;
    int threads;
    int64_t work_limit;
    bool stats;
    sl_tuning_t tuning;
    sl_folders_t folders;
    sl_search_settings_t search;
    sl_format_t format;
} settings_t;

typedef struct {
    settings_t settings;
    sl_table_cache_t *cache;
    sl_local_orders_t orders;
    sl_summary_t summary;
    int64_t head_start; /* that the next job may have waited, for the program to load or for a table */
} solver_t;

static int read_tuning(const sl_node_t *node, const sl_field_t *field, void *out)
{
    const char *setting;
    const int error = sl_read_text(node, field, &setting);
    if (error || sl_tuning_set(out, setting))
        return error;
    return SL_BLAME(node, SL_INVALID_JOB,
                    "must be NAME=NUMBER, with the name of one of the engine's constants");
}

static const sl_option_t options[] = {
    {{SL_FIELD("threads", sl_read_int, settings_t, threads), .min = 1, .max = SL_MAX_THREADS},
     .argument = "N",
     .help = "threads for each job",
     .preset = "1"},
    {{SL_FIELD("work-limit", sl_read_int64, settings_t, work_limit), .min = 1, .max = SL_MAX_WHOLE},
     .argument = "N",
     .help = "stop after N units of work (about 1 ns each), not by the clock, so that a run repeats"},
    {{SL_FIELD("cutlist", sl_read_text, settings_t, cutlist), SL_PATH_RANGE},
     .argument = "FILE,...",
     .help = "orders that the jobs with no pieces fill in turn; the first list goes first"},
    {{SL_FIELD("stats", sl_read_bool, settings_t, stats)},
     .help = "say in each plan where the time went, and which search found it"},
    /* For the benchmark. The constants come and go, so --help does not offer them. */
    {{SL_FIELD("tune", read_tuning, settings_t, tuning), .max = 100}, .argument = "NAME=VALUE"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline solve",
    .summary =
        "Answers each JSON job in FILE (- is standard input) with a plan or a refusal. FILE holds one job,\n"
        "one per line, or an array of them. Exit status: 0, 1 if any job was refused, 2 for a wrong call.",
    .example = "echo '{\"id\": 1, \"board\": {\"length\": 200, \"width\": 100}, \"defects\": [],\n"
               "         \"pieces\": [{\"length\": 60, \"width\": 35}]}' | sawline solve -",
    .operand = {SL_FIELD("FILE", sl_read_text, settings_t, file), .required = true, SL_PATH_RANGE},
    .groups = {{options, 0},
               {sl_stock_options, offsetof(settings_t, stock)},
               {sl_folder_options, offsetof(settings_t, folders)},
               {sl_export_options, offsetof(settings_t, folders.settings)},
               {sl_search_settings_options, offsetof(settings_t, search)},
               {sl_format_options, offsetof(settings_t, format)},
               {sl_cutlist_options, offsetof(settings_t, reading)}},
};

static int decode(solver_t *self, sl_bytes_t json, sl_ticket_t **ticket, sl_claim_t *claim,
                  sl_refusal_t *refusal)
{
    sl_writer_t message = {0};
    int error = sl_json_to_msgpack(json, &message, refusal);
    if (!error)
        error = sl_ticket_decode(sl_writer_bytes(&message), &self->settings.search, ticket, refusal);
    sl_writer_reset(&message);
    if (!error)
        (*ticket)->unit = self->summary.unit;
    if (!error && sl_stock_complete(&(*ticket)->stock, &self->settings.stock, (*ticket)->zone) < 0)
        error = SL_REFUSE_NO_MEMORY(refusal);
    return error ? error
                 : sl_local_orders_admit(&self->orders, *ticket, &(sl_saw_rules_t){0}, claim, refusal);
}

static int64_t deadline_for(const solver_t *self, const sl_ticket_t *ticket, int64_t arrival)
{
    const int64_t time_limit = sl_ticket_time_limit(ticket);
    if (self->settings.work_limit > 0 && time_limit > 0)
        return SL_NEVER;
    return arrival + time_limit - SL_MIN(time_limit / 25, MAX_MARGIN) -
           SL_MIN(self->head_start, time_limit / 4);
}

static void write_stats(sl_writer_t *out, const sl_report_t *report)
{
    sl_write_member(out, "stats");
    sl_write_map_begin(out);
    sl_put_text(out, "found_by", sl_step_name(report->found_by));
    for (sl_step_t step = 0; step < SL_STEPS; step++) {
        if (report->stats.ns[step] == 0)
            continue;
        sl_write_key(out, sl_step_name(step));
        sl_write_map_begin(out);
        sl_write_key(out, "ms");
        sl_write_number(out, rint((double)report->stats.ns[step] / 1e3) / 1e3);
        sl_put_int(out, "work", report->stats.work[step]);
        sl_write_map_end(out);
    }
    sl_write_map_end(out);
}

static int solve(solver_t *self, sl_ticket_t *ticket, sl_claim_t *claim, int64_t arrival, sl_writer_t *answer,
                 sl_refusal_t *refusal)
{
    const sl_limits_t limits = {.deadline = deadline_for(self, ticket, arrival),
                                .threads = self->settings.threads,
                                .work = self->settings.work_limit};
    ticket->options.delivery_ns_per_piece = SL_ENCODE_NS_PER_PIECE + PRINT_NS_PER_PIECE;
    ticket->options.tuning = &self->settings.tuning;
    sl_plan_t *plan;
    sl_report_t report;
    if (sl_claim_solve(claim, &ticket->job, ticket->options, &limits, self->cache, &plan, &report) < 0)
        return SL_REFUSE_NO_MEMORY(refusal);
    if (report.check_failure)
        sl_say("%s: %s got the fallback, since the search's plan failed the check: %s", command.name,
               ticket->id, report.check_failure);

    sl_claim_end(claim, true);
    if (ticket->is_from_cutlist)
        sl_summary_add(&self->summary, &ticket->job, plan);
    sl_write_plan(answer, ticket, plan);
    if (self->settings.stats)
        write_stats(answer, &report);
    sl_write_elapsed(answer, sl_now() - arrival);
    sl_plan_destroy(&plan);
    return answer->failed ? SL_REFUSE_NO_MEMORY(refusal) : 0;
}

/* Returns the exit status that this job calls for. */
static int answer_job(solver_t *self, sl_bytes_t json)
{
    const int64_t arrival = sl_now();
    sl_ticket_t *ticket = NULL;
    sl_refusal_t refusal = {0};
    sl_writer_t answer = {0};
    sl_claim_t claim = {.policy = self->settings.search.order_policy};
    const bool refused = decode(self, json, &ticket, &claim, &refusal) != 0 ||
                         solve(self, ticket, &claim, arrival, &answer, &refusal) != 0;
    if (refused) {
        sl_writer_reset(&answer);
        sl_write_refusal(&answer, &refusal);
    }
    const int print_error = sl_print_answer(sl_writer_bytes(&answer), self->settings.format);
    const int export_error = print_error || refused ? 0
                                                    : sl_folders_add(&self->settings.folders,
                                                                     sl_writer_bytes(&answer), command.name);
    sl_writer_reset(&answer);
    sl_claim_free(&claim);
    sl_ticket_destroy(&ticket);
    if (print_error || (export_error && export_error != -EINVAL))
        return SL_EXIT_USAGE;
    return refused || export_error ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* Not under a work limit, where the cache's content must not depend on the timing of the input. */
static void finish_tables_while_quiet(solver_t *self, const sl_job_source_t *source)
{
    bool goes_on = self->settings.work_limit == 0 && sl_job_source_is_quiet(source, IDLE_AFTER_MS);
    while (goes_on) {
        const int64_t began = sl_now();
        const bool worked =
            sl_table_cache_work(self->cache, &(sl_limits_t){.deadline = began + IDLE_SLICE, .threads = 1});
        const bool is_quiet = sl_job_source_is_quiet(source, 0);
        self->head_start = is_quiet ? 0 : sl_now() - began;
        goes_on = worked && is_quiet;
    }
}

/* Returns the exit status, or a negative errno if the input fails. */
static int answer_all(solver_t *self, sl_job_source_t *source)
{
    int worst = EXIT_SUCCESS;
    while (worst != SL_EXIT_USAGE) {
        finish_tables_while_quiet(self, source);
        sl_bytes_t json;
        const int result = sl_job_source_next(source, &json);
        if (result <= 0)
            return result < 0 ? result : worst;
        const int status = answer_job(self, json);
        worst = SL_MAX(worst, status);
        self->head_start = 0;
    }
    return worst;
}

/* Returns the exit status. A program that reads the plans gets nothing else on standard output. */
static int run(solver_t *self)
{
    const settings_t *settings = &self->settings;
    sl_job_source_t *source = NULL;
    int result = sl_job_source_new(settings->file, &source);
    if (result == 0)
        result = sl_table_cache_new(sl_search_settings_cache_bytes(&settings->search), &self->cache);
    if (result == 0)
        result = answer_all(self, source);
    sl_table_cache_destroy(&self->cache);
    sl_job_source_destroy(&source);
    if (result < 0)
        sl_say("%s: %s: %s", command.name, settings->file, strerror(-result));
    if (result < 0 || result == SL_EXIT_USAGE)
        return SL_EXIT_USAGE;
    if (settings->cutlist)
        sl_summary_print(&self->summary, &self->orders,
                         sl_format_is_text(settings->format) ? stdout : stderr);
    return sl_print_flush(0) < 0 ? SL_EXIT_USAGE : result;
}

int sl_solve_main(int argc, char **argv, msgpack_zone *zone)
{
    solver_t self = {.settings.search = SL_SEARCH_DEFAULTS,
                     .settings.tuning = sl_default_tuning,
                     .head_start = LOADING_FACTOR * clock() * (1000 * SL_NS_PER_MS / CLOCKS_PER_SEC)};
    const settings_t *settings = &self.settings;
    const int result = sl_command_start(&command, argc, argv, &self.settings, zone);
    if (result != 0)
        return sl_exit_early(result);
    self.summary.unit = settings->reading.unit ? sl_unit_in(settings->reading.unit) : NULL;
    const bool is_ready = sl_folders_make(&settings->folders, command.name) == 0 &&
                          (!settings->cutlist || sl_local_orders_open(&self.orders, settings->cutlist,
                                                                      &settings->reading, command.name) == 0);
    const int status = is_ready ? run(&self) : SL_EXIT_USAGE;
    sl_local_orders_close(&self.orders);
    sl_folders_close(&self.settings.folders);
    return status;
}

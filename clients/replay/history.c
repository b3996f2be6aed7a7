#include "clients/replay/history.h"

#include <limits.h>
#include <sys/stat.h>

#include "clients/shared/job_source.h"
#include "daemon/journal/records/job_records.h"
#include "daemon/journal/records/plan_records.h"
#include "daemon/journal/schema.h"
#include "proto/codec/json.h"
#include "proto/codec/message.h"

struct sl_history {
    sl_past_board_t board;
    int64_t size;
    sl_job_source_t *file;
    sl_store_t *journal;
    int64_t next_job, last_job; /* by their numbers in the journal */
};

/* Ends the transaction, which would hold up the daemon's checkpoints. */
static int settle(sl_history_t *self, sl_refusal_t *refusal)
{
    const sl_fault_t fault = sl_store_settle(self->journal);
    if (fault.code)
        sl_refusal_set(refusal, SL_STORAGE, "", "its journal cannot be read: %s", fault.text);
    return fault.code ? -EIO : 0;
}

static int refuse_file(int error, sl_refusal_t *refusal)
{
    sl_refusal_set(refusal, SL_STORAGE, "", "%s", strerror(-error));
    return -EIO;
}

/* A rejected plan made nothing, and later boards made its pieces again. */
static int open_journal(sl_history_t *self, const char *state_dir, int64_t last, sl_refusal_t *refusal)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s%s/" SL_JOURNAL_FILE, *state_dir == '/' ? "" : "./", state_dir);
    self->journal = sl_store_new_reader(path);
    if (!self->journal)
        return SL_REFUSE_NO_MEMORY(refusal);
    const int64_t version = sl_schema_version(self->journal);
    if (version == 0 || version > SL_FORMAT_VERSION)
        sl_store_fail(self->journal, SQLITE_NOTADB,
                      version ? "its format is newer than this sawline's" : "not a Sawline journal");
    const sl_job_span_t span = sl_records_span_not_rejected(self->journal, last);
    self->size = span.count;
    self->next_job = span.first;
    self->last_job = span.last;
    return settle(self, refusal);
}

/* A pipe can be read only once. */
static int64_t count_jobs(const char *path)
{
    struct stat status;
    sl_job_source_t *source = NULL;
    int64_t count = 0;
    if (strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
        sl_job_source_new(path, &source) == 0)
        for (sl_bytes_t text; sl_job_source_next(source, &text) > 0;)
            count++;
    sl_job_source_destroy(&source);
    return count;
}

static int hand_over(sl_history_t *self, int error, sl_history_t **out)
{
    if (error)
        sl_history_destroy(&self);
    else
        *out = self;
    return error;
}

int sl_history_of_journal(const char *state_dir, int64_t last, sl_history_t **out, sl_refusal_t *refusal)
{
    sl_history_t *self = calloc(1, sizeof *self);
    return hand_over(self, self ? open_journal(self, state_dir, last, refusal) : SL_REFUSE_NO_MEMORY(refusal),
                     out);
}

int sl_history_of_file(const char *path, sl_history_t **out, sl_refusal_t *refusal)
{
    sl_history_t *self = calloc(1, sizeof *self);
    const int error = self ? sl_job_source_new(path, &self->file) : -ENOMEM;
    if (!error)
        self->size = count_jobs(path);
    return hand_over(self, error ? refuse_file(error, refusal) : 0, out);
}

void sl_history_destroy(sl_history_t **self)
{
    sl_history_t *history = *self;
    if (!history)
        return;
    sl_writer_reset(&history->board.job);
    sl_writer_reset(&history->board.plan);
    sl_job_source_destroy(&history->file);
    sl_store_destroy(&history->journal);
    free(history);
    *self = NULL;
}

int64_t sl_history_size(const sl_history_t *self)
{
    return self->size;
}

static int next_of_journal(sl_history_t *self, sl_refusal_t *refusal)
{
    sl_store_begin_reading(self->journal);
    const int64_t job = sl_records_next_not_rejected(self->journal, self->next_job, self->last_job);
    if (job) {
        self->next_job = job + 1;
        sl_records_read_job(self->journal, job, &self->board.job);
        sl_records_read_plan(self->journal, job, &self->board.plan);
    }
    const int error = settle(self, refusal);
    return error ? error : job > 0;
}

/* A plan repeats its board, so a saved one is both the job and what became of it. */
static int next_of_file(sl_history_t *self, sl_refusal_t *refusal)
{
    sl_bytes_t text;
    sl_node_t root;
    int result = sl_job_source_next(self->file, &text);
    if (result <= 0)
        return result < 0 ? refuse_file(result, refusal) : 0;
    result = sl_json_to_msgpack(text, &self->board.job, refusal);
    const sl_bytes_t message = sl_writer_bytes(&self->board.job);
    if (result < 0 || (result = sl_message_open(message, refusal, &root)) < 0)
        return result;
    const sl_node_t placements = sl_node_member(&root, "placements");
    if (!sl_node_is_absent(&placements))
        sl_write_raw(&self->board.plan, message.data, message.size);
    sl_message_close(&root);
    return 1;
}

int sl_history_next(sl_history_t *self, const sl_past_board_t **board, sl_refusal_t *refusal)
{
    sl_writer_reset(&self->board.job);
    sl_writer_reset(&self->board.plan);
    *board = &self->board;
    const int result = self->file ? next_of_file(self, refusal) : next_of_journal(self, refusal);
    return self->board.job.failed || self->board.plan.failed ? SL_REFUSE_NO_MEMORY(refusal) : result;
}

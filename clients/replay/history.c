#include "clients/replay/history.h"

#include <limits.h>
#include <sqlite3.h>
#include <sys/stat.h>

#include "clients/job_source.h"
#include "proto/json.h"
#include "proto/message.h"

enum { PATIENCE_MS = 5000 };

/* A rejected plan made nothing, and later boards made its pieces again. */
#define NOT_REJECTED "result IS NOT 'rejected'"

struct sl_history {
    sl_past_board_t board;
    int64_t size;
    sl_job_source_t *file;
    sqlite3 *journal;
    sqlite3_stmt *next_row;
    int64_t next_job, last_job; /* by their numbers in the journal */
};

static int refuse_journal(const sl_history_t *self, sl_refusal_t *refusal)
{
    sl_refusal_set(refusal, SL_STORAGE, "", "its journal cannot be read: %s", sqlite3_errmsg(self->journal));
    return -EIO;
}

static int refuse_file(int error, sl_refusal_t *refusal)
{
    sl_refusal_set(refusal, SL_STORAGE, "", "%s", strerror(-error));
    return -EIO;
}

static int open_journal(sl_history_t *self, const char *state_dir, int64_t last, sl_refusal_t *refusal)
{
    static const char extent_sql[] =
        "SELECT count(*), min(job), max(job)"
        " FROM (SELECT job FROM plans WHERE " NOT_REJECTED " ORDER BY job DESC LIMIT ?)";
    static const char row_sql[] = "SELECT job, jobs.body, plans.body FROM plans JOIN jobs ON number = job"
                                  " WHERE job BETWEEN ? AND ? AND " NOT_REJECTED " ORDER BY job LIMIT 1";
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/journal.sqlite", state_dir);
    sqlite3_stmt *extent = NULL;
    const bool opened = sqlite3_open_v2(path, &self->journal, SQLITE_OPEN_READONLY, NULL) == SQLITE_OK &&
                        sqlite3_busy_timeout(self->journal, PATIENCE_MS) == SQLITE_OK &&
                        sqlite3_prepare_v2(self->journal, row_sql, -1, &self->next_row, NULL) == SQLITE_OK &&
                        sqlite3_prepare_v2(self->journal, extent_sql, -1, &extent, NULL) == SQLITE_OK &&
                        sqlite3_bind_int64(extent, 1, last > 0 ? last : -1) == SQLITE_OK &&
                        sqlite3_step(extent) == SQLITE_ROW;
    const int error = opened ? 0 : refuse_journal(self, refusal);
    if (opened) {
        self->size = sqlite3_column_int64(extent, 0);
        self->next_job = sqlite3_column_int64(extent, 1);
        self->last_job = sqlite3_column_int64(extent, 2);
    }
    sqlite3_finalize(extent);
    return error;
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
    sqlite3_finalize(history->next_row);
    sqlite3_close(history->journal);
    free(history);
    *self = NULL;
}

int64_t sl_history_size(const sl_history_t *self)
{
    return self->size;
}

static void copy_column(sqlite3_stmt *row, int column, sl_writer_t *out)
{
    const char *bytes = sqlite3_column_blob(row, column);
    if (bytes)
        sl_write_raw(out, bytes, (size_t)sqlite3_column_bytes(row, column));
}

static int next_of_journal(sl_history_t *self, sl_refusal_t *refusal)
{
    sqlite3_bind_int64(self->next_row, 1, self->next_job);
    sqlite3_bind_int64(self->next_row, 2, self->last_job);
    const int step = sqlite3_step(self->next_row);
    const int result = step == SQLITE_ROW ? 1 : step == SQLITE_DONE ? 0 : refuse_journal(self, refusal);
    if (result > 0) {
        self->next_job = sqlite3_column_int64(self->next_row, 0) + 1;
        copy_column(self->next_row, 1, &self->board.job);
        copy_column(self->next_row, 2, &self->board.plan);
    }
    sqlite3_reset(self->next_row); /* ends the transaction, which would hold up the daemon's checkpoints */
    return result;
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

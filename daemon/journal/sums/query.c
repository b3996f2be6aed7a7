#include "daemon/journal/sums/query.h"

#include <time.h>

#include "core/base/array.h"
#include "core/base/limits.h"

enum { MINUTE = 60, HOUR = 60 * MINUTE };

static int64_t round_down(int64_t second, int64_t step)
{
    return second - second % step;
}

static int64_t midnight(struct tm local, int days_later)
{
    return mktime(&(struct tm){.tm_year = local.tm_year,
                               .tm_mon = local.tm_mon,
                               .tm_mday = local.tm_mday + days_later,
                               .tm_isdst = -1});
}

/* On the local clock, whose days may have 23 or 25 hours. */
static sl_period_t period_around(int64_t second, sl_grouping_t by)
{
    struct tm local = {0};
    localtime_r(&(time_t){second}, &local);
    if (by == SL_BY_DAY)
        return (sl_period_t){SL_MIN(midnight(local, 0), second), SL_MAX(midnight(local, 1), second + 1)};
    const int64_t length = by == SL_BY_HOUR ? HOUR : by == SL_BY_MINUTE ? MINUTE : 1;
    const int64_t start = second - (local.tm_min * MINUTE + local.tm_sec) % length;
    return (sl_period_t){start, start + length};
}

/* NULL if there is no room for it. */
static sl_query_row_t *insert_row(sl_query_t *self, size_t place, const sl_sum_key_t *key)
{
    self->has_too_many_rows = self->rows.count == SL_MAX_REPORT_ROWS;
    const size_t name_size = strlen(key->name) + 1, spelling_size = strlen(key->spelling) + 1;
    if (self->has_too_many_rows || !sl_array_reserve(&self->rows.items, &self->rows.capacity,
                                                     self->rows.count + 1, sizeof(sl_query_row_t *)))
        return NULL;
    sl_query_row_t *row = calloc(1, sizeof *row + name_size + spelling_size);
    if (!row)
        return NULL;
    row->thickness = key->thickness;
    memcpy(row->name, key->name, name_size);
    row->spelling = memcpy(row->name + name_size, key->spelling, spelling_size);
    sl_query_row_t **at = &self->rows.items[place];
    memmove(at + 1, at, (self->rows.count++ - place) * sizeof(sl_query_row_t *));
    return *at = row;
}

/* The sums come in order of time. */
static sl_query_row_t *row_at(sl_query_t *self, int64_t second)
{
    sl_query_row_t *row = self->rows.count > 0 ? self->rows.items[self->rows.count - 1] : NULL;
    if (row && second < row->period.end)
        return row;
    row = insert_row(self, self->rows.count, &(sl_sum_key_t){.name = "", .spelling = ""});
    if (row)
        row->period = period_around(second, self->by);
    return row;
}

static sl_query_row_t *row_named(sl_query_t *self, const sl_sum_key_t *key)
{
    size_t low = 0, high = self->rows.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        sl_query_row_t *row = self->rows.items[middle];
        const int by_name = strcmp(key->name, row->name);
        const int order = by_name ? by_name : SL_COMPARE(key->thickness, row->thickness);
        if (order == 0)
            return row;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return insert_row(self, low, key);
}

static bool add_sum(sl_query_t *self, int64_t start, sqlite3_stmt *sum)
{
    sl_query_row_t *row = sl_is_by_time(self->by)
                              ? row_at(self, start)
                              : row_named(self, &(sl_sum_key_t){.name = sl_column_text(sum, 1),
                                                                .thickness = sqlite3_column_int64(sum, 2),
                                                                .spelling = sl_column_text(sum, 3)});
    if (!row)
        return false;
    sl_bytes_t stored = sl_column_bytes(sum, 4);
    const sl_figures_t figures = sl_figures_unpack(&stored);
    sl_figures_add(&row->figures, &figures);
    return true;
}

/* Adds the sums of that length which start in the period. Returns the second that it got to. */
static int64_t read_sums(sl_query_t *self, sl_store_t *store, int64_t length, sl_period_t period,
                         int64_t deadline)
{
    const sl_sum_kind_t kind = self->by == SL_BY_ORDER      ? SL_SUM_OF_ORDER
                               : self->by == SL_BY_MATERIAL ? SL_SUM_OF_MATERIAL
                                                            : SL_SUM_OF_STATION;
    sqlite3_stmt *sum =
        sl_store_query(store,
                       "SELECT start, name, thickness, spelling, figures FROM sums"
                       " WHERE span = ? AND kind = ? AND start >= ? AND start < ? ORDER BY start",
                       SL_VALUES(SL_INT(length), SL_INT(kind), SL_INT(period.start), SL_INT(period.end)));
    for (int64_t previous = period.start; sl_store_next(store, sum);) {
        const int64_t start = sqlite3_column_int64(sum, 0);
        if (start != previous && sl_now() >= deadline)
            return start;
        previous = start;
        if (!add_sum(self, start, sum)) {
            if (!self->has_too_many_rows)
                sl_store_fail(store, SQLITE_NOMEM, "out of memory");
            return self->span.end;
        }
    }
    return period.end;
}

/* Whole quarters of an hour are read as such, and what lies before and after them by the second. */
bool sl_query_advance(sl_query_t *self, sl_store_t *store, int64_t deadline)
{
    const int64_t next = self->span.start + self->seconds_read, end = self->span.end;
    const int64_t quarter = round_down(next, SL_QUARTER_HOUR_S),
                  last_quarter = round_down(end, SL_QUARTER_HOUR_S);
    const int64_t reached =
        self->by >= SL_BY_HOUR && next == quarter && next < last_quarter
            ? read_sums(self, store, SL_QUARTER_HOUR_S, (sl_period_t){next, last_quarter}, deadline)
            : read_sums(self, store, 1, (sl_period_t){next, SL_MIN(quarter + SL_QUARTER_HOUR_S, end)},
                        deadline);
    self->seconds_read = reached - self->span.start;
    return reached < end;
}

void sl_query_clear(sl_query_t *self)
{
    for (size_t i = 0; i < self->rows.count; i++)
        free(self->rows.items[i]);
    free(self->rows.items);
    *self = (sl_query_t){0};
}

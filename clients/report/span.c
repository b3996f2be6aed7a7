#define _XOPEN_SOURCE 700 /* NOLINT: for strptime */

#include "clients/report/span.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "core/base/geometry.h"

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR, DAYS_A_WEEK = 7, YEAR_1970 = 70 };

#define MOST_AGO 1e10

/* A time as it was written. It lacks a date, or a time of day, or neither. */
typedef struct {
    struct tm clock;
    bool has_date, has_time;
    bool is_month;
    bool has_zone; /* in the clock's tm_gmtoff */
} written_t;

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " ");
}

/* Returns what follows the word, or NULL. */
static const char *after_word(const char *text, const char *word)
{
    const size_t size = strlen(word);
    return strncasecmp(text, word, size) == 0 && !isalpha((unsigned char)text[size]) ? text + size : NULL;
}

/* Returns what follows the first of the formats that fits, or NULL with the clock unchanged. */
static const char *after_format(const char *text, const char *const *formats, struct tm *clock)
{
    for (; *formats; formats++) {
        struct tm read = *clock;
        const char *rest = strptime(text, *formats, &read);
        if (rest) {
            *clock = read;
            return rest;
        }
    }
    return NULL;
}

#define FORMATS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Such as 8h, -8h and "8 hours ago". */
static bool read_time_ago(const char *text, time_t now, time_t *out)
{
    static const struct {
        const char *name;
        int seconds;
    } units[] = {{"seconds", 1},  {"secs", 1},   {"minutes", MINUTE}, {"mins", MINUTE},
                 {"hours", HOUR}, {"hrs", HOUR}, {"days", DAY},       {"weeks", DAYS_A_WEEK * DAY}};
    text += *text == '-';
    char *end;
    const double count = strtod(text, &end);
    const char *unit = skip_spaces(end);
    const size_t size = strcspn(unit, " ");
    const char *rest = skip_spaces(unit + size);
    if (!isdigit((unsigned char)*text) || size == 0 || (*rest && strcasecmp(rest, "ago") != 0))
        return false;
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (strncasecmp(unit, units[i].name, size) == 0 && count * units[i].seconds < MOST_AGO) {
            *out = now - (time_t)(count * units[i].seconds);
            return true;
        }
    }
    return false;
}

static bool exists(struct tm date)
{
    const int day = date.tm_mday;
    return date.tm_year >= YEAR_1970 && timegm(&date) >= 0 && date.tm_mday == day;
}

/* The clock starts at the beginning of today. Returns what follows the date, which is all if there is none.
 */
static const char *read_date(const char *text, written_t *self)
{
    struct tm *clock = &self->clock;
    struct tm named = {0};
    const char *rest;
    if ((rest = after_word(text, "yesterday"))) {
        clock->tm_mday--;
    } else if ((rest = strptime(text, "%a", &named))) {
        clock->tm_mday -= (clock->tm_wday - named.tm_wday + DAYS_A_WEEK) % DAYS_A_WEEK;
    } else if ((rest = after_format(text, FORMATS("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y"), clock))) {
        rest = exists(*clock) ? rest + (toupper((unsigned char)*rest) == 'T') : NULL;
    } else if ((rest = strptime(text, "%Y-%m", &named)) && !*rest && named.tm_year >= YEAR_1970) {
        *clock = (struct tm){.tm_year = named.tm_year, .tm_mon = named.tm_mon, .tm_mday = 1};
        self->is_month = true;
    } else {
        rest = after_word(text, "today");
    }
    self->has_date = rest;
    return rest ? skip_spaces(rest) : text;
}

static const char *read_time_of_day(const char *text, written_t *self)
{
    struct tm *clock = &self->clock;
    const char *rest = after_word(text, "24:00");
    if (rest)
        clock->tm_hour = 24;
    else
        rest = after_format(text, FORMATS("%I:%M:%S %p", "%I:%M %p", "%I %p", "%H:%M:%S", "%H:%M"), clock);
    self->has_time = rest;
    if (!rest)
        return text;
    if (*rest == '.')
        rest += 1 + strspn(rest + 1, "0123456789");
    const char *after_zone = self->has_date ? after_format(rest, FORMATS(" %z", " UTC"), clock) : NULL;
    self->has_zone = after_zone;
    return skip_spaces(after_zone ? after_zone : rest);
}

static struct tm start_of_day(time_t moment)
{
    struct tm local = {0};
    localtime_r(&moment, &local);
    local.tm_hour = local.tm_min = local.tm_sec = 0;
    local.tm_gmtoff = 0;
    return local;
}

static written_t exactly(time_t moment)
{
    written_t self = {.has_date = true, .has_time = true, .has_zone = true};
    gmtime_r(&moment, &self.clock);
    return self;
}

static int read_written(const char *field, const char *text, time_t now, written_t *out,
                        sl_refusal_t *refusal)
{
    time_t moment = now;
    text = skip_spaces(text);
    if (strcasecmp(text, "now") == 0 || read_time_ago(text, now, &moment)) {
        *out = exactly(moment);
        return 0;
    }
    *out = (written_t){.clock = start_of_day(now)};
    if (!*text || *read_time_of_day(read_date(text, out), out))
        return SL_REFUSE(
            refusal, SL_INVALID_JOB, field,
            "must be a time such as 06:00, yesterday, \"monday 14:00\", 2026-12-24, 2026-12 or 8h");
    return 0;
}

static time_t moment_of(const written_t *self, int days_later)
{
    struct tm clock = self->clock;
    clock.tm_mday += days_later;
    clock.tm_isdst = -1;
    return self->has_zone ? timegm(&clock) - self->clock.tm_gmtoff : mktime(&clock);
}

static written_t on_day_of(written_t self, time_t moment)
{
    const struct tm day = start_of_day(moment);
    self.clock.tm_year = day.tm_year;
    self.clock.tm_mon = day.tm_mon;
    self.clock.tm_mday = day.tm_mday;
    return self;
}

/* A time of day alone is the last such time before the limit. */
static time_t start_of(written_t self, time_t limit)
{
    if (self.has_date)
        return moment_of(&self, 0);
    self = on_day_of(self, limit);
    return moment_of(&self, moment_of(&self, 0) < limit ? 0 : -1);
}

/* A day or a month alone is included, and a time of day alone is the first such time after the start. */
static time_t end_of(written_t self, time_t start)
{
    self.clock.tm_mon += self.is_month;
    if (self.has_date)
        return moment_of(&self, !self.has_time && !self.is_month);
    self = on_day_of(self, start);
    return moment_of(&self, moment_of(&self, 0) > start ? 0 : 1);
}

int sl_report_span_read(const char *from, const char *to, time_t now, sl_report_span_t *out,
                        sl_refusal_t *refusal)
{
    const written_t midnight = {.has_time = true};
    written_t first = midnight, last = exactly(now + 1);
    const bool is_open = !to || strcasecmp(to, "now") == 0;
    int error = from ? read_written("from", from, now, &first, refusal) : 0;
    if (!error && !is_open)
        error = read_written("to", to, now, &last, refusal);
    if (error)
        return error;
    const time_t start = start_of(first, last.has_date ? end_of(last, 0) : now + 1),
                 end = end_of(last, start);
    if (end <= start)
        return is_open ? SL_REFUSE(refusal, SL_INVALID_JOB, "from", "is in the future")
                       : SL_REFUSE(refusal, SL_INVALID_JOB, "to", "must be after --from");
    *out = (sl_report_span_t){SL_MAX(start, 0), SL_MAX(end, 0), is_open};
    return 0;
}

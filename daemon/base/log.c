#include "daemon/base/log.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SD_JOURNAL_SUPPRESS_LOCATION
#include <systemd/sd-journal.h>

#include "daemon/base/clock.h"
#include "daemon/base/spool.h"

enum { MAX_TEXT = 2048, MAX_LABEL = 512, MAX_BACKLOG = 1 << 20, FLUSH_S = 2, PROVOKED_ENTRIES_A_SECOND = 50 };

static bool stderr_is_journald(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat file;
    if (!stream || fstat(STDERR_FILENO, &file) < 0)
        return false;
    char identity[48];
    snprintf(identity, sizeof identity, "%ju:%ju", (uintmax_t)file.st_dev, (uintmax_t)file.st_ino);
    return strcmp(stream, identity) == 0;
}

static bool send_entry(int priority, const char *job_id, const char *station, const char *text)
{
    char level[] = {(char)('0' + priority), '\0'};
    const char *const pairs[][2] = {{"MESSAGE", text},
                                    {"PRIORITY", level},
                                    {"SYSLOG_IDENTIFIER", "sawlined"},
                                    {"SAWLINE_JOB_ID", job_id},
                                    {"SAWLINE_STATION", station}};
    char buffer[5 * (MAX_TEXT + 2 * MAX_LABEL)]; /* an escape takes four bytes */
    FILE *stream = fmemopen(buffer, sizeof buffer, "w");
    if (!stream)
        return false;
    struct iovec fields[sizeof pairs / sizeof *pairs];
    int count = 0;
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        if (!pairs[i][1] || !*pairs[i][1])
            continue;
        const long start = ftell(stream);
        fprintf(stream, "%s=", pairs[i][0]);
        sl_print_escaped(stream, pairs[i][1], strlen(pairs[i][1]));
        fields[count++] = (struct iovec){buffer + start, (size_t)(ftell(stream) - start)};
    }
    return fclose(stream) == 0 && sd_journal_sendv(fields, count) >= 0;
}

/* Not through stderr's stream, which the exit would wait to flush. */
static void write_all(const char *text, size_t size)
{
    while (size > 0) {
        const ssize_t written = write(STDERR_FILENO, text, size);
        if (written > 0) {
            text += written;
            size -= (size_t)written;
        } else if (written < 0 && errno == EAGAIN) {
            poll(&(struct pollfd){.fd = STDERR_FILENO, .events = POLLOUT}, 1, -1);
        } else if (written == 0 || errno != EINTR) {
            return;
        }
    }
}

static void write_line(int priority, const char *text)
{
    char line[5 * MAX_TEXT];
    FILE *stream = fmemopen(line, sizeof line, "w");
    if (!stream)
        return;
    fprintf(stream, "sawlined: %s",
            priority == LOG_ERR       ? "error: "
            : priority == LOG_WARNING ? "warning: "
                                      : "");
    sl_print_escaped(stream, text, strlen(text));
    fputc('\n', stream);
    const size_t size = (size_t)ftell(stream);
    if (fclose(stream) == 0)
        write_all(line, size);
}

static void write_entry(int priority, const char *job_id, const char *station, const char *text)
{
    if (!stderr_is_journald() || !send_entry(priority, job_id, station, text))
        write_line(priority, text);
}

/* A record is a byte of priority, then the job, the station and the text, each with its NUL. */
static void deliver(const char *record)
{
    const char *job_id = record + 1, *station = strchr(job_id, '\0') + 1;
    write_entry(*record, job_id, station, strchr(station, '\0') + 1);
}

static void report_gap(int64_t dropped)
{
    char text[96];
    snprintf(text, sizeof text, "the log was not read in time: dropped %" PRId64 " entries", dropped);
    write_entry(LOG_WARNING, NULL, NULL, text);
}

static sl_spool_t spool = {.deliver = deliver, .report_gap = report_gap, .lock = PTHREAD_MUTEX_INITIALIZER};

int sl_log_start(void)
{
    return sl_spool_start(&spool);
}

void sl_log_stop(void)
{
    sl_spool_stop(&spool, FLUSH_S);
}

int64_t sl_log_dropped(void)
{
    return sl_spool_dropped(&spool);
}

/* Returns where the next field goes. */
static char *put_label(char *at, const char *label)
{
    snprintf(at, MAX_LABEL, "%s", label ? label : "");
    return strchr(at, '\0') + 1;
}

void sl_log(int priority, const char *job_id, const char *station, const char *format, ...)
{
    char record[1 + 2 * MAX_LABEL + MAX_TEXT];
    record[0] = (char)priority;
    char *text = put_label(put_label(record + 1, job_id), station);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, MAX_TEXT, format, arguments);
    va_end(arguments);
    sl_spool_put(&spool, record, (size_t)(text - record) + strlen(text) + 1, MAX_BACKLOG);
}

bool sl_log_has_room(void)
{
    static int64_t second, asked;
    const int64_t now = sl_now() / SL_SECOND;
    if (now != second)
        asked = 0;
    second = now;
    if (asked == PROVOKED_ENTRIES_A_SECOND)
        SL_LOG_WARNING("too many warnings; leaving out the rest of this second's");
    return asked++ < PROVOKED_ENTRIES_A_SECOND;
}

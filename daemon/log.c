#include "daemon/log.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SD_JOURNAL_SUPPRESS_LOCATION
#include <systemd/sd-journal.h>

#include "daemon/clock.h"

enum { MAX_TEXT = 2048, PROVOKED_ENTRIES_A_SECOND = 50 };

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
    char buffer[5 * MAX_TEXT]; /* an escape takes four bytes */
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

void sl_log(int priority, const char *job_id, const char *station, const char *format, ...)
{
    char text[MAX_TEXT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!stderr_is_journald() || !send_entry(priority, job_id, station, text))
        sl_say("sawlined: %s%s",
               priority == LOG_ERR       ? "error: "
               : priority == LOG_WARNING ? "warning: "
                                         : "",
               text);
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

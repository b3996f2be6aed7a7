#include "daemon/config_file.h"

#include <ini.h>

#include "daemon/log.h"

#define STATION_PREFIX "station "

typedef struct {
    sl_config_t *config;
    FILE *file;
    int line;
    bool probing;
    sl_saw_rules_t *rules; /* of the station whose section this is, or NULL */
    int faulty_line;       /* or 0 */
    sl_refusal_t refusal;
} reading_t;

/* inih reports keys but not sections, and a station's section may be empty. So each line of the file is
 * followed by a probe, a key without a name, for which inih tells the section that it is in. */
static char *next_line(char *line, int capacity, void *context)
{
    reading_t *self = context;
    if (self->faulty_line)
        return NULL;
    self->probing = self->line > 0 && !self->probing;
    if (self->probing)
        return memcpy(line, "=\n", sizeof "=\n");

    if (!fgets(line, capacity, self->file))
        return NULL;
    self->line++;
    if (!strchr(line, '\n') && !feof(self->file)) {
        sl_refusal_set(&self->refusal, SL_TOO_LARGE, "the line", "is longer than %d bytes", capacity - 2);
        self->faulty_line = self->line;
        return NULL;
    }
    /* inih would take an indented line as more of the value above it. */
    const char *start = line + strspn(line, " \t");
    return memmove(line, start, strlen(start) + 1);
}

static int enter_section(reading_t *self, const char *section)
{
    self->rules = NULL;
    if (strncmp(section, STATION_PREFIX, strlen(STATION_PREFIX)) == 0)
        return sl_config_add_section(self->config, section + strlen(STATION_PREFIX), &self->rules,
                                     &self->refusal);
    if (*section && strcmp(section, "daemon") != 0)
        return SL_REFUSE(&self->refusal, SL_INVALID_JOB, section, "is neither [daemon] nor [station NAME]");
    return 0;
}

static int set_key(reading_t *self, const char *section, const char *key, const char *text)
{
    if (self->rules)
        return sl_saw_rules_set(self->rules, key, text, &self->refusal);
    if (!*section)
        return SL_REFUSE(&self->refusal, SL_INVALID_JOB, key, "must be under [daemon] or [station NAME]");
    return sl_config_set(self->config, key, text, &self->refusal);
}

static int on_key(void *context, const char *section, const char *key, const char *text)
{
    reading_t *self = context;
    if ((self->probing ? enter_section(self, section) : set_key(self, section, key, text)) < 0)
        self->faulty_line = self->line;
    return 1;
}

int sl_config_read_file(sl_config_t *config, const char *path)
{
    reading_t self = {.config = config, .file = fopen(path, "re")};
    const int bad_syntax_at = self.file ? ini_parse_stream(next_line, &self, on_key, &self) : 0;
    const int error = !self.file || ferror(self.file) ? errno : 0;
    if (self.file)
        fclose(self.file);

    if (error)
        SL_LOG_ERROR("%s: %s", path, strerror(error));
    else if (bad_syntax_at) /* inih counted the probes too */
        SL_LOG_ERROR("%s:%d: expected [section] or key = value", path, (bad_syntax_at + 1) / 2);
    else if (self.faulty_line)
        SL_LOG_ERROR("%s:%d: %s %s", path, self.faulty_line, self.refusal.field, self.refusal.message);
    else
        return 0;
    return error ? -error : -EINVAL;
}

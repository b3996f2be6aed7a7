#include "clients/shared/job_source.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "clients/shared/text_input.h"
#include "core/base/geometry.h"
#include "proto/codec/text.h"

typedef struct {
    size_t size;
    char data[SL_MAX_MESSAGE + 2]; /* a byte to show that it is too large, and a NUL */
} text_t;

/* What a line's brackets say about where its job ends. */
typedef struct {
    int opens; /* less those that it closes */
    char last; /* its last character that is not white space, or 0 */
} shape_t;

struct sl_job_source {
    sl_text_input_t *input;
    sl_bytes_t unread; /* of input */
    text_t line;       /* empty unless it has been read and not yet used */
    text_t job;
    bool one_per_line; /* the last job was a single line */
    bool has_started;
    bool in_array;
    bool has_given_any;
    char name[];
};

int sl_job_source_new(const char *path, sl_job_source_t **out)
{
    const char *name = strcmp(path, "-") == 0 ? "standard input" : path;
    const size_t name_size = strlen(name) + 1;
    sl_job_source_t *self = calloc(1, sizeof *self + name_size);
    if (self)
        memcpy(self->name, name, name_size);
    const int error = self ? sl_text_input_new(path, &self->input) : -ENOMEM;
    if (error)
        free(self);
    else
        *out = self;
    return error;
}

void sl_job_source_destroy(sl_job_source_t **self)
{
    if (!*self)
        return;
    sl_text_input_destroy(&(*self)->input);
    free(*self);
    *self = NULL;
}

bool sl_job_source_is_quiet(const sl_job_source_t *self, int for_ms)
{
    return self->line.size == 0 && self->unread.size == 0 && sl_text_input_is_quiet(self->input, for_ms);
}

static void append(text_t *text, const char *data, size_t size)
{
    size = SL_MIN(size, SL_MAX_MESSAGE + 1 - text->size);
    memcpy(text->data + text->size, data, size);
    text->size += size;
    text->data[text->size] = '\0';
}

/* Returns 1 once there is unread text, 0 at the end, or a negative errno. */
static int fill(sl_job_source_t *self)
{
    return self->unread.size > 0 ? 1 : sl_text_input_read(self->input, &self->unread);
}

static void consume(sl_job_source_t *self, size_t size)
{
    self->unread = (sl_bytes_t){self->unread.data + size, self->unread.size - size};
}

/* Returns 1 once there is a line, 0 at the end, or a negative errno. */
static int read_line(sl_job_source_t *self)
{
    if (self->line.size > 0)
        return 1;
    for (const char *newline = NULL; !newline;) {
        const int result = fill(self);
        if (result <= 0)
            return result < 0 ? result : self->line.size > 0;
        newline = memchr(self->unread.data, '\n', self->unread.size);
        const size_t size = newline ? (size_t)(newline - self->unread.data) + 1 : self->unread.size;
        append(&self->line, self->unread.data, size);
        consume(self, size);
    }
    return 1;
}

static shape_t shape_of(const text_t *line)
{
    shape_t shape = {0};
    bool quoted = false;
    for (size_t i = 0; i < line->size; i++) {
        const char c = line->data[i];
        if (!isspace((unsigned char)c))
            shape.last = c;
        if (c == '"')
            quoted = !quoted;
        else if (quoted)
            i += c == '\\';
        else
            shape.opens += (c == '{' || c == '[') - (c == '}' || c == ']');
    }
    return shape;
}

static bool is_whole_job(const text_t *line, shape_t shape)
{
    return line->data[0] == '{' && shape.opens == 0 && shape.last == '}' && strstr(line->data, "\"board\"");
}

/* A first line with open brackets either begins a pretty-printed job or was cut short. In the second case its
 * sender may be waiting for the answer, and must not be waited for in turn. */
static bool was_cut_short(const sl_job_source_t *self, shape_t shape)
{
    const bool breaks_like_pretty = shape.last == '{' || shape.last == '[' || shape.last == ',';
    const bool lone_brace = self->job.size <= strlen("{\r\n");
    return self->job.size > SL_MAX_MESSAGE ||
           (!lone_brace && (self->one_per_line || !breaks_like_pretty) && sl_job_source_is_quiet(self, 0));
}

static int next_by_lines(sl_job_source_t *self)
{
    int lines = 0, depth = 0, result;
    while ((result = read_line(self)) > 0) {
        const shape_t shape = shape_of(&self->line);
        if (lines > 0 && is_whole_job(&self->line, shape))
            break;
        if (lines > 0 || shape.last || self->line.size > SL_MAX_MESSAGE) {
            append(&self->job, self->line.data, self->line.size);
            depth += shape.opens;
            lines++;
        }
        self->line.size = 0;
        if (lines > 0 && (depth <= 0 || (lines == 1 && was_cut_short(self, shape))))
            break;
    }
    if (result < 0 || lines == 0)
        return result;
    self->one_per_line = lines == 1;
    return 1;
}

static size_t white_space(sl_bytes_t text, size_t from)
{
    while (from < text.size && isspace((unsigned char)text.data[from]))
        from++;
    return from;
}

/* Only the file as a whole can be an array of jobs. */
static int look_for_array(sl_job_source_t *self)
{
    int result;
    while ((result = fill(self)) > 0 && white_space(self->unread, 0) > 0)
        consume(self, white_space(self->unread, 0));
    const size_t next = white_space(self->unread, 1);
    self->has_started = true;
    self->in_array = result > 0 && self->unread.data[0] == '[' &&
                     (next >= self->unread.size || self->unread.data[next] == '{');
    if (self->in_array)
        consume(self, 1);
    return result;
}

/* Goes by characters, since the whole array may be one line. Returns 0 with no job once the array closes. */
static int next_in_array(sl_job_source_t *self)
{
    int depth = 0, result;
    bool quoted = false, escaped = false;
    while ((result = fill(self)) > 0) {
        const char c = self->unread.data[0];
        consume(self, 1);
        if (depth == 0 && !quoted && (c == ',' || c == ']' || isspace((unsigned char)c))) {
            self->in_array = c != ']';
            if (self->job.size > 0 || !self->in_array)
                return self->job.size > 0;
            continue;
        }
        append(&self->job, &c, 1);
        quoted ^= c == '"' && !escaped;
        escaped = quoted && c == '\\' && !escaped;
        const int opens = quoted ? 0 : (c == '{' || c == '[') - (c == '}' || c == ']');
        if ((depth += opens) <= 0 && opens < 0)
            return 1;
    }
    /* An array that never closes has lost jobs, which an empty text reports. */
    self->in_array = false;
    return result < 0 ? result : 1;
}

static void warn_of_no_jobs(const sl_job_source_t *self)
{
    static bool has_warned; /* a command has one input, but may read it twice */
    if (!has_warned)
        sl_say("sawline: warning: %s is empty: it holds no jobs or plans", self->name);
    has_warned = true;
}

int sl_job_source_next(sl_job_source_t *self, sl_bytes_t *text)
{
    self->job.size = 0;
    int result = self->has_started ? 1 : look_for_array(self);
    if (result > 0) {
        result = self->in_array ? next_in_array(self) : 0;
        result = result == 0 ? next_by_lines(self) : result;
    }
    self->has_given_any |= result > 0;
    if (result == 0 && !self->has_given_any)
        warn_of_no_jobs(self);
    *text = (sl_bytes_t){self->job.data, self->job.size};
    return result;
}

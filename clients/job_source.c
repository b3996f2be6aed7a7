#include "clients/job_source.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/geometry.h"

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
    int fd;
    char input[1 << 16];
    sl_bytes_t unread; /* of input */
    text_t line;       /* empty unless it has been read and not yet used */
    text_t job;
    bool one_per_line; /* the last job was a single line */
};

int sl_job_source_new(const char *path, sl_job_source_t **out)
{
    const int fd = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return -errno;
    sl_job_source_t *self = calloc(1, sizeof *self);
    if (!self) {
        close(fd);
        return -ENOMEM;
    }
    self->fd = fd;
    *out = self;
    return 0;
}

void sl_job_source_destroy(sl_job_source_t **self)
{
    if (!*self)
        return;
    close((*self)->fd);
    free(*self);
    *self = NULL;
}

bool sl_job_source_is_quiet(const sl_job_source_t *self)
{
    struct pollfd input = {.fd = self->fd, .events = POLLIN};
    return self->line.size == 0 && self->unread.size == 0 && poll(&input, 1, 0) == 0;
}

static void append(text_t *text, const char *data, size_t size)
{
    size = SL_MIN(size, SL_MAX_MESSAGE + 1 - text->size);
    memcpy(text->data + text->size, data, size);
    text->size += size;
    text->data[text->size] = '\0';
}

/* Returns 1 once there is a line, 0 at the end, or a negative errno. */
static int read_line(sl_job_source_t *self)
{
    if (self->line.size > 0)
        return 1;
    for (const char *newline = NULL; !newline;) {
        if (self->unread.size == 0) {
            const ssize_t size = read(self->fd, self->input, sizeof self->input);
            if (size <= 0)
                return size < 0 ? -errno : self->line.size > 0;
            self->unread = (sl_bytes_t){self->input, (size_t)size};
        }
        newline = memchr(self->unread.data, '\n', self->unread.size);
        const size_t size = newline ? (size_t)(newline - self->unread.data) + 1 : self->unread.size;
        append(&self->line, self->unread.data, size);
        self->unread = (sl_bytes_t){self->unread.data + size, self->unread.size - size};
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
           (!lone_brace && (self->one_per_line || !breaks_like_pretty) && sl_job_source_is_quiet(self));
}

int sl_job_source_next(sl_job_source_t *self, sl_bytes_t *text)
{
    self->job.size = 0;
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
    *text = (sl_bytes_t){self->job.data, self->job.size};
    return 1;
}

#include "clients/shared/text_input.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <poll.h>
#include <unistd.h>

#include "proto/codec/encoding.h"

enum { CHUNK = 1 << 16 };

struct sl_text_input {
    int fd;
    bool is_known; /* its encoding */
    bool is_wide;
    iconv_t converter; /* if it is wide */
    char raw[CHUNK];
    size_t raw_size; /* read, and not yet passed on */
    char text[2 * CHUNK];
};

int sl_text_input_new(const char *path, sl_text_input_t **out)
{
    const int fd = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return -errno;
    sl_text_input_t *self = calloc(1, sizeof *self);
    if (!self) {
        close(fd);
        return -ENOMEM;
    }
    self->fd = fd;
    *out = self;
    return 0;
}

void sl_text_input_destroy(sl_text_input_t **self)
{
    if (!*self)
        return;
    if ((*self)->is_wide)
        iconv_close((*self)->converter);
    close((*self)->fd);
    free(*self);
    *self = NULL;
}

bool sl_text_input_is_quiet(const sl_text_input_t *self, int for_ms)
{
    return poll(&(struct pollfd){.fd = self->fd, .events = POLLIN}, 1, for_ms) == 0;
}

static void drop_raw(sl_text_input_t *self, size_t size)
{
    self->raw_size -= size;
    memmove(self->raw, self->raw + size, self->raw_size);
}

static int learn_encoding(sl_text_input_t *self)
{
    const sl_encoding_t encoding = sl_encoding_of((sl_bytes_t){self->raw, self->raw_size});
    drop_raw(self, encoding.mark);
    self->is_known = true;
    if (strcmp(encoding.name, "UTF-8") == 0)
        return 0;
    self->converter = iconv_open("UTF-8", encoding.name);
    self->is_wide = (intptr_t)self->converter != -1;
    return self->is_wide ? 0 : -errno;
}

/* Returns the size of the text, or -EILSEQ. The first half of a character stays behind. */
static ssize_t convert(sl_text_input_t *self)
{
    char *input = self->raw;
    size_t unread = self->raw_size;
    char *end = self->text;
    if (!self->is_wide) {
        end = (char *)memcpy(end, input, unread) + unread;
        unread = 0;
    } else if (iconv(self->converter, &input, &unread, &end, &(size_t){sizeof self->text}) == (size_t)-1 &&
               errno == EILSEQ && end == self->text) {
        return -EILSEQ;
    }
    drop_raw(self, self->raw_size - unread);
    for (char *at = self->text; (at = memchr(at, '\r', (size_t)(end - at))); at++)
        *at = at + 1 < end && at[1] == '\n' ? ' ' : '\n';
    return end - self->text;
}

int sl_text_input_read(sl_text_input_t *self, sl_bytes_t *text)
{
    for (;;) {
        const ssize_t got = read(self->fd, self->raw + self->raw_size, CHUNK - self->raw_size);
        if (got < 0)
            return -errno;
        self->raw_size += (size_t)got;
        const bool is_short_line = self->raw_size > 0 && self->raw[self->raw_size - 1] == '\n';
        if (!self->is_known && got > 0 && self->raw_size < SL_ENCODING_CLUE && !is_short_line)
            continue;
        const int error = self->is_known ? 0 : learn_encoding(self);
        const ssize_t size = error ? error : convert(self);
        if (size < 0)
            return (int)size;
        *text = (sl_bytes_t){self->text, (size_t)size};
        if (size > 0 || got == 0)
            return size > 0 ? 1 : self->raw_size > 0 ? -EILSEQ : 0;
    }
}

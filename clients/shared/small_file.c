#include "clients/shared/small_file.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#define MAX_BYTES ((size_t)1 << 20)

int sl_small_file_read(const char *path, sl_writer_t *out)
{
    const int fd = open(path, O_RDONLY | O_NOCTTY | O_CLOEXEC);
    if (fd < 0)
        return -errno;
    char block[4096];
    ssize_t size;
    size_t total = 0;
    while ((size = read(fd, block, sizeof block)) > 0 && (total += (size_t)size) <= MAX_BYTES)
        sl_write_raw(out, block, (size_t)size);
    const int error = size < 0 ? -errno : size > 0 ? -EFBIG : 0;
    close(fd);
    sl_write_raw(out, "", 1);
    return out->failed ? -ENOMEM : error;
}

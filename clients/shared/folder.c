#include "clients/shared/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int sl_folder_make(const char *path)
{
    char part[PATH_MAX + 1];
    snprintf(part, sizeof part, "%s/", path);
    for (char *slash = part; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (mkdir(part, 0777) < 0 && errno != EEXIST)
            return -errno;
        *slash = '/';
    }
    return access(part, F_OK) < 0 ? -errno : 0; /* with its closing slash, this fails for a file */
}

/* Some network file systems cannot sync a folder, and have no need to. */
int sl_folder_sync(const char *path)
{
    const int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return -errno;
    const int error = fsync(folder) < 0 && errno != EINVAL && errno != ENOTSUP ? -errno : 0;
    close(folder);
    return error;
}

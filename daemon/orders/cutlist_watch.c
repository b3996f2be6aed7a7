/* Regular scans find every change, on any file system. inotify adds only what a scan cannot see: that a
 * writer still has a file open, or that a file came whole, by a rename. */
#include "daemon/orders/cutlist_watch.h"

#include <dirent.h>
#include <poll.h>
#include <pthread.h>
#include <sys/eventfd.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/base/clock.h"
#include "daemon/journal/wall_clock.h"

enum { SCAN_EVERY_MS = 200, SCAN_AGAIN_MS = 20 };

/* How long a file must stay as it is, or stay away, to be believed. */
#define STEADY_TIME (300 * SL_NS_PER_MS)

/* An ordinary save is over by then. */
#define SLOW_WRITE_TIME (700 * SL_NS_PER_MS)

typedef struct {
    sl_file_t file;
    int count;               /* of that name and kind in the last scan: a.csv and a.CSV are one too many */
    int count_before;        /* in the scan before */
    int opens;               /* by readers too, since the last writer closed it */
    bool is_modified;        /* and not closed since; a date or a size set by path does that too */
    bool has_grown;          /* meanwhile, which shows a writer whose opening was missed */
    bool was_closed;         /* since the last scan */
    bool is_whole;           /* so there is no need to wait */
    int64_t changed_at;      /* last */
    int64_t unsettled_since; /* SL_NEVER once its change is final */
} slot_t;

/* The files of one list. */
typedef struct watched {
    char name[SL_MAX_NAME + 1];
    slot_t slots[SL_FILE_KINDS];
    char told[SL_MAX_FILE_FAULT];
    LIST_ENTRY(watched) link;
} watched_t;

struct sl_cutlist_watch {
    const char *path;
    int events_fd, watch, stop_fd;
    LIST_HEAD(, watched) watched;
    int error; /* of the last scan */
    bool is_running;
    pthread_t thread;

    pthread_mutex_t scanning;                 /* held by the thread for each scan */
    pthread_mutex_t lock;                     /* guards the changes */
    STAILQ_HEAD(, sl_cutlist_change) changes; /* at most one of each name */
};

static void forget(sl_cutlist_watch_t *self, const char *name)
{
    pthread_mutex_lock(&self->lock);
    sl_cutlist_change_t *change = STAILQ_FIRST(&self->changes);
    while (change && strcmp(change->name, name) != 0)
        change = STAILQ_NEXT(change, link);
    if (change)
        STAILQ_REMOVE(&self->changes, change, sl_cutlist_change, link);
    pthread_mutex_unlock(&self->lock);
    sl_cutlist_change_destroy(&change);
}

static void tell(sl_cutlist_watch_t *self, sl_cutlist_change_t *change)
{
    if (!change)
        return;
    forget(self, change->name);
    pthread_mutex_lock(&self->lock);
    STAILQ_INSERT_TAIL(&self->changes, change, link);
    pthread_mutex_unlock(&self->lock);
}

/* A fault that lasts is told once. */
static void tell_of(sl_cutlist_watch_t *self, watched_t *watched, sl_cutlist_change_t *change)
{
    if (!change || (*change->fault && strcmp(change->fault, watched->told) == 0)) {
        sl_cutlist_change_destroy(&change);
        return;
    }
    memcpy(watched->told, change->fault, sizeof watched->told);
    tell(self, change);
}

static void unsettle(slot_t *slot)
{
    slot->changed_at = sl_now();
    slot->unsettled_since = SL_MIN(slot->unsettled_since, slot->changed_at);
}

/* NULL if the file belongs to no cut list, or memory is short. */
static slot_t *slot_for(sl_cutlist_watch_t *self, const char *file)
{
    char name[SL_MAX_NAME + 1];
    sl_file_kind_t kind;
    if (!sl_file_list_name(file, name, &kind))
        return NULL;
    watched_t *watched = LIST_FIRST(&self->watched);
    while (watched && strcmp(watched->name, name) != 0)
        watched = LIST_NEXT(watched, link);
    if (!watched && (watched = calloc(1, sizeof *watched))) {
        memcpy(watched->name, name, sizeof name);
        for (int i = 0; i < SL_FILE_KINDS; i++)
            watched->slots[i].unsettled_since = SL_NEVER;
        unsettle(&watched->slots[kind]);
        LIST_INSERT_HEAD(&self->watched, watched, link);
    }
    return watched ? &watched->slots[kind] : NULL;
}

static bool is_being_written(const slot_t *slot)
{
    return slot->is_modified && (slot->opens > 0 || slot->has_grown);
}

static void forget_writer(slot_t *slot)
{
    slot->opens = 0;
    slot->is_modified = slot->has_grown = slot->is_whole = false;
}

/* For when the event that closes a file may have been missed. */
static void forget_writers(sl_cutlist_watch_t *self)
{
    for (watched_t *watched = LIST_FIRST(&self->watched); watched; watched = LIST_NEXT(watched, link))
        for (int kind = 0; kind < SL_FILE_KINDS; kind++)
            forget_writer(&watched->slots[kind]);
}

/* Returns whether the file has changed. */
static bool take_event(slot_t *slot, uint32_t mask)
{
    if (mask & (IN_OPEN | IN_CLOSE_NOWRITE)) {
        slot->opens = SL_MAX(slot->opens + (mask & IN_OPEN ? 1 : -1), 0);
        return false;
    }
    if (mask & IN_MODIFY) {
        slot->is_modified = true;
    } else {
        forget_writer(slot);
        slot->was_closed = true;
    }
    slot->is_whole = mask & IN_MOVED_TO;
    unsettle(slot);
    return true;
}

/* Only those that are there already, since a file that is always being written would make no end of them.
 * Returns whether a file has changed. */
static bool read_events(sl_cutlist_watch_t *self)
{
    bool changed = false;
    _Alignas(struct inotify_event) char events[1 << 14];
    int left = 0;
    ioctl(self->events_fd, FIONREAD, &left);
    for (ssize_t size; left > 0 && (size = read(self->events_fd, events, sizeof events)) > 0;
         left -= (int)size) {
        const struct inotify_event *event;
        for (char *at = events; at < events + size; at += sizeof *event + event->len) {
            event = (const struct inotify_event *)(void *)at;
            if (event->mask & IN_Q_OVERFLOW)
                forget_writers(self);
            slot_t *slot = event->len > 0 ? slot_for(self, event->name) : NULL;
            if (slot)
                changed |= take_event(slot, event->mask);
        }
    }
    return changed;
}

/* The path may have come to mean another folder. */
static void renew_watch(sl_cutlist_watch_t *self)
{
    const int watch = inotify_add_watch(
        self->events_fd, self->path, IN_OPEN | IN_MODIFY | IN_CLOSE | IN_MOVE | IN_DELETE | IN_EXCL_UNLINK);
    if (watch != self->watch && self->watch >= 0) {
        inotify_rm_watch(self->events_fd, self->watch);
        forget_writers(self);
    }
    self->watch = watch;
}

static void look_at(sl_cutlist_watch_t *self, int folder_fd, const char *file)
{
    slot_t *slot = slot_for(self, file);
    if (!slot || slot->count++ > 0)
        return;
    struct stat now;
    if (fstatat(folder_fd, file, &now, 0) < 0)
        now = (struct stat){0};
    if (!sl_file_is_unchanged(&slot->file.seen, &now))
        unsettle(slot);
    if (slot->is_modified && !slot->was_closed && now.st_size > slot->file.seen.st_size)
        slot->has_grown = true;
    slot->was_closed = false;
    /* A copy that is given its original's date gets an event like a write's, and none that closes it. */
    if (llabs((long long)now.st_ctim.tv_sec - now.st_mtim.tv_sec) > 1)
        slot->is_modified = false;
    /* The start does not wait for files that are old. */
    if (!self->is_running && now.st_ctim.tv_sec + 1 < sl_unix_ms() / 1000)
        slot->is_whole = true;
    slot->file.seen = now;
    snprintf(slot->file.name, sizeof slot->file.name, "%s", file);
}

static int list_files(sl_cutlist_watch_t *self, DIR *folder)
{
    for (watched_t *watched = LIST_FIRST(&self->watched); watched; watched = LIST_NEXT(watched, link))
        for (int kind = 0; kind < SL_FILE_KINDS; kind++)
            watched->slots[kind].count = 0;
    for (const struct dirent *entry; (errno = 0, entry = readdir(folder));)
        look_at(self, dirfd(folder), entry->d_name);
    return -errno;
}

/* A workbook beside a CSV file does not, however it changes. */
static bool matters(const watched_t *watched, sl_file_kind_t kind)
{
    return kind != SL_FILE_WORKBOOK || watched->slots[SL_FILE_CSV].count == 0;
}

static void read_files(sl_cutlist_watch_t *self, int folder_fd, watched_t *watched)
{
    const sl_file_t *files[SL_FILE_KINDS];
    bool is_double = false;
    for (sl_file_kind_t kind = 0; kind < SL_FILE_KINDS; kind++) {
        files[kind] = watched->slots[kind].count > 0 ? &watched->slots[kind].file : NULL;
        is_double |= watched->slots[kind].count > 1 && matters(watched, kind);
    }
    sl_cutlist_change_t *change =
        sl_cutlist_change_new(watched->name, is_double ? "is the name of two files; remove one" : "");
    if (!change)
        return;
    const int error = is_double ? 0 : sl_files_read(folder_fd, files, change);
    if (error == -EAGAIN)
        sl_cutlist_change_destroy(&change);
    for (sl_file_kind_t kind = 0; kind < SL_FILE_KINDS; kind++) {
        slot_t *slot = &watched->slots[kind];
        if (matters(watched, kind)) {
            slot->unsettled_since = error ? slot->unsettled_since : SL_NEVER;
            slot->is_modified = slot->is_whole = false;
        }
    }
    tell_of(self, watched, change);
}

static bool is_unsettled(const slot_t *slot)
{
    return slot->unsettled_since != SL_NEVER;
}

static bool has_list_changed(const watched_t *watched)
{
    return is_unsettled(&watched->slots[SL_FILE_CSV]) ||
           (is_unsettled(&watched->slots[SL_FILE_WORKBOOK]) && matters(watched, SL_FILE_WORKBOOK));
}

/* A side file that comes whole still waits for a list that may follow it. */
static bool can_be_believed(const watched_t *watched, sl_file_kind_t kind, int64_t now)
{
    const slot_t *slot = &watched->slots[kind];
    const bool is_steady = now - slot->changed_at >= STEADY_TIME;
    if (!is_unsettled(slot) || slot->count == 0)
        return !is_unsettled(slot) || is_steady;
    return !is_being_written(slot) && (is_steady || (slot->is_whole && has_list_changed(watched)));
}

static void note_counts(watched_t *watched)
{
    for (sl_file_kind_t kind = 0; kind < SL_FILE_KINDS; kind++) {
        slot_t *slot = &watched->slots[kind];
        if (slot->count != slot->count_before)
            unsettle(slot);
        if (slot->count != slot->count_before && !matters(watched, kind))
            unsettle(&watched->slots[SL_FILE_CSV]); /* for its warning about the workbook */
        slot->count_before = slot->count;
    }
}

/* For a name that has at most a side file left. */
static void withdraw(sl_cutlist_watch_t *self, watched_t *watched)
{
    if (has_list_changed(watched))
        tell_of(self, watched, sl_cutlist_change_new(watched->name, ""));
    for (int kind = 0; kind < SL_FILE_KINDS; kind++)
        watched->slots[kind].unsettled_since = SL_NEVER;
    if (watched->slots[SL_FILE_SIDE].count == 0) {
        LIST_REMOVE(watched, link);
        free(watched);
    }
}

/* Returns whether a change to the list is about to be reported. */
static bool settle(sl_cutlist_watch_t *self, int folder_fd, watched_t *watched)
{
    note_counts(watched);
    const int64_t now = sl_now();
    const bool has_list = watched->slots[SL_FILE_CSV].count + watched->slots[SL_FILE_WORKBOOK].count > 0;
    int64_t unsettled_since = SL_NEVER;
    bool is_believed = true;
    for (sl_file_kind_t kind = 0; kind < SL_FILE_KINDS; kind++) {
        if (matters(watched, kind)) {
            unsettled_since = SL_MIN(unsettled_since, watched->slots[kind].unsettled_since);
            is_believed &= can_be_believed(watched, kind, now) || (!has_list && kind == SL_FILE_SIDE);
        }
    }
    if (unsettled_since == SL_NEVER ||
        (!has_list && !has_list_changed(watched) && !can_be_believed(watched, SL_FILE_SIDE, now)))
        return false;
    if (is_believed && !has_list)
        withdraw(self, watched);
    else if (is_believed)
        read_files(self, folder_fd, watched);
    else if (has_list && now - unsettled_since >= SLOW_WRITE_TIME)
        tell_of(self, watched, sl_cutlist_change_new(watched->name, "is still being written"));
    else
        return true;
    return false;
}

/* Returns whether to scan again soon. A folder that cannot be read says nothing of its files. */
static bool scan(sl_cutlist_watch_t *self)
{
    renew_watch(self);
    read_events(self);
    DIR *folder = opendir(self->path);
    const int error = folder ? list_files(self, folder) : -errno;
    if (error != self->error)
        tell(self, sl_cutlist_change_new("", error ? strerror(-error) : ""));
    self->error = error;

    bool soon = false;
    for (watched_t *watched = LIST_FIRST(&self->watched), *next; folder && !error && watched;
         watched = next) {
        next = LIST_NEXT(watched, link);
        soon |= settle(self, dirfd(folder), watched);
    }
    if (folder)
        closedir(folder);
    return soon;
}

/* Rests a little even if events keep coming, and sits out those of mere reading, which a scan makes too.
 * Returns false when it is time to stop. */
static bool wait_for_change(sl_cutlist_watch_t *self, bool soon)
{
    struct pollfd fds[] = {{.fd = self->stop_fd, .events = POLLIN},
                           {.fd = self->events_fd, .events = POLLIN}};
    const int64_t until = sl_now() + SCAN_EVERY_MS * SL_NS_PER_MS;
    while (poll(fds, 1, SCAN_AGAIN_MS) == 0 && !soon && !read_events(self) && sl_now() < until)
        poll(fds, 2, (int)(SL_MAX(until - sl_now(), 0) / SL_NS_PER_MS));
    return !fds[0].revents;
}

static void *watch(void *context)
{
    sl_cutlist_watch_t *self = context;
    bool soon;
    do {
        pthread_mutex_lock(&self->scanning);
        soon = scan(self);
        pthread_mutex_unlock(&self->scanning);
    } while (wait_for_change(self, soon));
    return NULL;
}

int sl_cutlist_watch_new(const char *path, sl_cutlist_watch_t **out)
{
    sl_cutlist_watch_t *self = malloc(sizeof *self);
    if (!self)
        return -ENOMEM;
    *self = (sl_cutlist_watch_t){.path = path,
                                 .events_fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC),
                                 .watch = -1,
                                 .stop_fd = eventfd(0, EFD_CLOEXEC),
                                 .scanning = PTHREAD_MUTEX_INITIALIZER,
                                 .lock = PTHREAD_MUTEX_INITIALIZER,
                                 .changes = STAILQ_HEAD_INITIALIZER(self->changes)};
    int error = self->events_fd < 0 || self->stop_fd < 0 ? -EMFILE : 0;
    for (const int64_t until = sl_now() + SL_SECOND; !error && scan(self) && sl_now() < until;)
        wait_for_change(self, true);
    self->is_running = !error;
    if (!error && (error = -pthread_create(&self->thread, NULL, watch, self)))
        self->is_running = false;
    if (error)
        sl_cutlist_watch_destroy(&self);
    else
        *out = self;
    return error;
}

void sl_cutlist_watch_destroy(sl_cutlist_watch_t **self)
{
    sl_cutlist_watch_t *watch = *self;
    if (!watch)
        return;
    if (watch->is_running) {
        eventfd_write(watch->stop_fd, 1);
        pthread_join(watch->thread, NULL);
    }
    for (sl_cutlist_change_t *change; (change = sl_cutlist_watch_collect(watch));)
        sl_cutlist_change_destroy(&change);
    for (watched_t *watched = LIST_FIRST(&watch->watched), *next; watched; watched = next) {
        next = LIST_NEXT(watched, link);
        free(watched);
    }
    if (watch->events_fd >= 0)
        close(watch->events_fd);
    if (watch->stop_fd >= 0)
        close(watch->stop_fd);
    pthread_mutex_destroy(&watch->scanning);
    pthread_mutex_destroy(&watch->lock);
    free(watch);
    *self = NULL;
}

sl_cutlist_change_t *sl_cutlist_watch_collect(sl_cutlist_watch_t *self)
{
    pthread_mutex_lock(&self->lock);
    sl_cutlist_change_t *change = STAILQ_FIRST(&self->changes);
    if (change)
        STAILQ_REMOVE_HEAD(&self->changes, link);
    pthread_mutex_unlock(&self->lock);
    return change;
}

void sl_cutlist_watch_hold(sl_cutlist_watch_t *self)
{
    pthread_mutex_lock(&self->scanning);
}

void sl_cutlist_watch_release(sl_cutlist_watch_t *self, const char *name)
{
    if (name)
        forget(self, name);
    pthread_mutex_unlock(&self->scanning);
}

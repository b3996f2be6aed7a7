/* The files of one list in the cut-list folder: their name as a list, and the change that reading them
 * reports. */
#ifndef SL_DAEMON_ORDERS_CUTLIST_FILE_H
#define SL_DAEMON_ORDERS_CUTLIST_FILE_H

#include <limits.h>
#include <sys/queue.h>
#include <sys/stat.h>

#include "proto/cutlist/cutlist.h"

#define SL_MAX_FILE_FAULT 448

/* With neither a list nor a fault, the file has gone, or the folder can be read again. */
typedef struct sl_cutlist_change {
    char name[SL_MAX_NAME + 1]; /* of the list; empty for the folder itself */
    bool has_list;
    sl_writer_t content, side_file;
    bool hides_workbook; /* of the same name */
    int64_t since_ns;    /* Unix time, when the file got into the folder or last changed */
    char fault[SL_MAX_FILE_FAULT];
    STAILQ_ENTRY(sl_cutlist_change) link;
} sl_cutlist_change_t;

/* NULL if memory is short. */
sl_cutlist_change_t *sl_cutlist_change_new(const char *name, const char *fault);
void sl_cutlist_change_destroy(sl_cutlist_change_t **self);

/* Of a CSV file and a workbook of one name, the CSV file is the list. */
typedef enum { SL_FILE_CSV, SL_FILE_WORKBOOK, SL_FILE_SIDE, SL_FILE_KINDS } sl_file_kind_t;

/* Returns false for a file that belongs to no cut list, such as an editor's lock. */
bool sl_file_list_name(const char *file, char name[SL_MAX_NAME + 1], sl_file_kind_t *kind);

/* A file as a scan saw it. */
typedef struct {
    char name[NAME_MAX + 1];
    struct stat seen;
} sl_file_t;

bool sl_file_is_unchanged(const struct stat *before, const struct stat *now);

/* Takes a file of each kind, or NULL where there is none, and fills in the change. Returns 0 if that is final
 * for the files as they were seen, -EAGAIN if one has changed since, or another negative errno for a fault
 * that may pass. */
int sl_files_read(int folder_fd, const sl_file_t *const files[SL_FILE_KINDS], sl_cutlist_change_t *change);

#endif

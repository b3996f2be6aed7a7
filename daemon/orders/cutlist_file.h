/* One file of the cut-list folder: its name as a list, and the news that reading it makes. */
#ifndef SL_DAEMON_ORDERS_CUTLIST_FILE_H
#define SL_DAEMON_ORDERS_CUTLIST_FILE_H

#include <sys/queue.h>
#include <sys/stat.h>

#include "proto/cutlist/cutlist.h"
#include "proto/job/pieces.h"

#define SL_MAX_FILE_FAULT 448

/* With neither a list nor a fault, the file has gone, or the folder can be read again. */
typedef struct sl_news {
    char name[SL_MAX_NAME + 1]; /* of the list; empty for the folder itself */
    sl_cutlist_t *list;
    sl_writer_t snapshot; /* of the list, for the journal */
    char fault[SL_MAX_FILE_FAULT];
    STAILQ_ENTRY(sl_news) link;
} sl_news_t;

typedef STAILQ_HEAD(, sl_news) sl_news_queue_t;

/* NULL if memory is short. */
sl_news_t *sl_news_new(const char *name, const char *fault);
void sl_news_destroy(sl_news_t **self);

/* Returns false for a file that is no cut list, such as an editor's lock. */
bool sl_file_list_name(const char *file, char name[SL_MAX_NAME + 1]);

bool sl_file_is_unchanged(const struct stat *before, const struct stat *now);

/* Fills in the news. Returns 0 if that is final for the file as it was seen, -EAGAIN if the file has changed
 * since, or another negative errno for a fault that may pass. */
int sl_file_read(int folder_fd, const char *file, const struct stat *seen, sl_news_t *news);

#endif

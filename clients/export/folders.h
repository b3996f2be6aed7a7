/* Writes each plan into the folders that --svg and the other formats' flags name. */
#ifndef SL_CLIENTS_EXPORT_FOLDERS_H
#define SL_CLIENTS_EXPORT_FOLDERS_H

#include <czmq.h>

#include "clients/export/formats.h"
#include "proto/settings/option.h"

typedef struct {
    const char *paths[SL_EXPORT_FORMAT_COUNT]; /* each may be NULL */
    sl_export_settings_t settings;             /* for sl_export_options */
    zhashx_t *copies;                          /* how many plans have had each id */
} sl_folders_t;

extern const sl_option_t sl_folder_options[];

bool sl_folders_are_wanted(const sl_folders_t *self);

/* Each returns 0, or a negative errno after saying why; -EINVAL means that the message is no plan, or that a
 * format cannot express it. */
int sl_folders_make(const sl_folders_t *self, const char *command);
int sl_folders_add(sl_folders_t *self, sl_bytes_t message, const char *command);

void sl_folders_close(sl_folders_t *self);

#endif

/* The name of the file that a plan is written to. */
#ifndef SL_CLIENTS_EXPORT_FILE_NAME_H
#define SL_CLIENTS_EXPORT_FILE_NAME_H

#include "clients/export/formats.h"

typedef struct {
    char text[256];
} sl_file_name_t;

/* The id between two short texts, and the format's extension. Different ids get different names, and none
 * leaves the folder, hides, looks like a flag, or is too long for the format's readers. */
sl_file_name_t sl_file_name(const char *before, const char *id, const char *after,
                            const sl_export_format_t *format);

#endif

/* The files of page/, which embed.cmake builds into the program. */
#ifndef SL_CLIENTS_MONITOR_ASSETS_H
#define SL_CLIENTS_MONITOR_ASSETS_H

#include <stddef.h>

typedef struct {
    const char *name;
    const unsigned char *data;
    size_t size;
} sl_asset_t;

/* Ends with one that has no name. */
extern const sl_asset_t sl_assets[];

#endif

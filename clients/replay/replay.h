/* Plans past boards again under other settings, and prints how the two runs compare. */
#ifndef SL_CLIENTS_REPLAY_REPLAY_H
#define SL_CLIENTS_REPLAY_REPLAY_H

#include "clients/replay/comparison.h"
#include "proto/cutlist/cutlist.h"
#include "proto/settings/search_settings.h"

enum { SL_UNCHANGED = -1 };

typedef struct {
    const char *file; /* or else the state_dir */
    const char *state_dir;
    int64_t last;
    const char *cutlists[SL_RUNS];
    sl_cutlist_settings_t reading;
    sl_stock_t stock;              /* of boards that give none */
    sl_length_t kerf;              /* or SL_UNCHANGED */
    sl_length_t own_kerf[2];       /* likewise; of cross cuts, and of rips */
    sl_search_settings_t search;   /* the flags over the presets */
    sl_search_settings_t changes;  /* what the flags gave, with the rest SL_UNCHANGED */
    sl_search_settings_t defaults; /* the presets alone */
    sl_format_t format;
} sl_replay_settings_t;

/* Returns the exit status. Its messages start with the command's name. */
int sl_replay_run(const sl_replay_settings_t *settings, const char *command);

#endif

/* The daemon's settings: defaults, then the file, then the flags. Read-only once made. */
#ifndef SL_DAEMON_CONFIG_CONFIG_H
#define SL_DAEMON_CONFIG_CONFIG_H

#include "daemon/config/peer.h"
#include "proto/job/saw_rules.h"
#include "proto/job/stock.h"
#include "proto/settings/search_settings.h"

#define SL_MAX_NAMES 128

/* The values of an option that may be repeated, each once. */
typedef struct {
    const char *items[SL_MAX_NAMES];
    size_t count;
} sl_names_t;

typedef struct {
    sl_peer_t items[SL_MAX_NAMES];
    size_t count;
} sl_peers_t;

/* A [station NAME] section. */
typedef struct {
    sl_saw_rules_t rules;
    const char *cutlist;      /* one name, or several with commas between them; or NULL */
    int max_open_orders;      /* 0 for no limit */
    sl_stock_t stock;         /* of boards that do not say */
    sl_length_t max_board[2]; /* 0 for no limit */
} sl_station_settings_t;

/* The sockets that the daemon binds. */
typedef enum { SL_PUBLISH, SL_PULL, SL_CONTROL, SL_PORTS } sl_port_t;

extern const char *const sl_port_names[SL_PORTS];

typedef struct {
    int argc; /* the command line, borrowed, for a reload */
    char **argv;

    const char *file;
    bool check_only;
    const char *state_dir;   /* or NULL */
    const char *cutlist_dir; /* or NULL */
    const char *cutlist;     /* likewise */
    const char *unit;        /* of all lengths, as sl_unit_in names it; or NULL */
    int max_open_orders;
    double keep_days;
    int max_journal_mib;
    sl_names_t subscribe;
    const char *endpoints[SL_PORTS];
    sl_key_pair_t key;
    bool insecure;
    sl_names_t stations;
    double contact_s;
    int workers;
    int max_queue;
    int max_queue_mib;
    double margin_ms;
    sl_search_settings_t search;

    /* The file's [station NAME] sections. They keep their settings when flags choose the stations. */
    sl_names_t sections;
    sl_station_settings_t section_settings[SL_MAX_NAMES];

    sl_peers_t clients;  /* the [key NAME] sections */
    sl_peers_t scanners; /* the [scanner NAME] sections, and one without a key for each `subscribe` */

    msgpack_zone *zone; /* holds the texts */
} sl_config_t;

/* Returns 0 and settings that the caller owns, 1 after printing --help or --version, or a negative errno
 * after saying what is wrong. */
int sl_config_new(int argc, char **argv, sl_config_t **out);
void sl_config_destroy(sl_config_t **self);

/* Makes new settings from the same command line, and tells any fault to the log. Returns as above. */
int sl_config_reread(const sl_config_t *self, sl_config_t **out);

/* With the line's cut lists and its limit on open orders, if it has none of its own. */
sl_station_settings_t sl_config_station(const sl_config_t *self, const char *station);

/* The client with that public key, or NULL. */
const sl_peer_t *sl_config_find_client(const sl_config_t *self, const char *key);

/* The name of a setting that differs and that only a restart applies, or NULL. */
const char *sl_config_needs_restart(const sl_config_t *running, const sl_config_t *fresh);

/* For the file's reader. Each returns 0, or a negative errno and the refusal. */
int sl_config_set(sl_config_t *self, const char *key, const char *text, sl_refusal_t *refusal);
int sl_config_add_section(sl_config_t *self, const char *station, sl_station_settings_t **settings,
                          sl_refusal_t *refusal);

#endif

#include "daemon/config/config.h"

#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/config/config_check.h"
#include "daemon/config/config_file.h"
#include "proto/cutlist/text/words.h"
#include "proto/job/pieces.h"

#define DEFAULT_STATION "saw-1"
#define MAX_DEFAULT_WORKERS 8

const char *const sl_port_names[SL_PORTS] = {
    [SL_PUBLISH] = "publish", [SL_PULL] = "pull", [SL_CONTROL] = "control"};

/* Returns the count if the name is not there. */
static size_t find_name(const sl_names_t *names, const char *name)
{
    size_t index = 0;
    while (index < names->count && strcmp(names->items[index], name) != 0)
        index++;
    return index;
}

static int read_name(const sl_node_t *node, const sl_field_t *field, sl_read_fn *read, sl_names_t *names)
{
    const char *name;
    const int error = read(node, field, &name);
    if (error || find_name(names, name) < names->count)
        return error;
    if (names->count == SL_MAX_NAMES)
        return SL_BLAME(node, SL_TOO_LARGE, "may be given at most %d times", SL_MAX_NAMES);
    names->items[names->count++] = name;
    return 0;
}

static int read_endpoints(const sl_node_t *node, const sl_field_t *field, void *out)
{
    return read_name(node, field, sl_read_text, out);
}

static int read_stations(const sl_node_t *node, const sl_field_t *field, void *out)
{
    return read_name(node, field, sl_read_station, out);
}

static int read_unit(const sl_node_t *node, const sl_field_t *field, void *out)
{
    const char *text, **unit = out;
    const int error = sl_read_text(node, field, &text);
    if (error)
        return error;
    *unit = sl_unit_in(text);
    return *unit ? 0 : SL_BLAME(node, SL_INVALID_JOB, "must be mm, cm, m, in or ft");
}

static const sl_option_t options[] = {
    {{SL_FIELD("config", sl_read_text, sl_config_t, file), SL_PATH_RANGE},
     .argument = "FILE",
     .help = "INI file with these settings; flags override it"},
    {{SL_FIELD("check-config", sl_read_bool, sl_config_t, check_only)},
     .help = "check the settings and exit"},
    {{SL_FIELD("state-dir", sl_read_text, sl_config_t, state_dir), SL_PATH_RANGE},
     .argument = "DIR",
     .help = "folder of the journal (default: $STATE_DIRECTORY, or else nothing outlives the daemon)"},
    {{SL_FIELD("unit", read_unit, sl_config_t, unit), .max = SL_MAX_NAME},
     .argument = "UNIT",
     .help = "of the scans and the saws' rules: mm, cm, m, in or ft (default: none is named)"},
    {{SL_FIELD("cutlist-dir", sl_read_text, sl_config_t, cutlist_dir), SL_PATH_RANGE},
     .argument = "DIR",
     .help = "folder in which each NAME.csv is the cut list NAME"},
    {{SL_FIELD("cutlist", sl_read_text, sl_config_t, cutlist), SL_PATH_RANGE},
     .argument = "NAME,...",
     .help = "the lists for jobs and stations that have none (default: all in the folder)"},
    {{SL_FIELD("max-open-orders", sl_read_int, sl_config_t, max_open_orders), .min = 1,
      .max = SL_MAX_PIECE_TYPES},
     .argument = "N",
     .help = "most unfinished orders that a saw cuts for at once (default: no limit)"},
    {{SL_FIELD("keep-days", sl_read_real, sl_config_t, keep_days), .max = 36500},
     .argument = "N",
     .help = "how long a job and its plan are kept once acknowledged",
     .preset = "30"},
    {{SL_FIELD("max-journal-mib", sl_read_int, sl_config_t, max_journal_mib), .min = 1, .max = 1 << 24},
     .argument = "N",
     .help = "size past which the oldest plans are dropped",
     .preset = "1024"},
    {{SL_FIELD("key", sl_read_secret_key_file, sl_config_t, key)},
     .argument = "FILE",
     .help = "the daemon's secret certificate; turns CURVE on"},
    {{SL_FIELD("insecure", sl_read_bool, sl_config_t, insecure)},
     .help = "allow addresses beyond loopback without CURVE"},
    {{SL_FIELD("subscribe", read_endpoints, sl_config_t, subscribe), SL_PATH_RANGE},
     .argument = "EP",
     .help = "a scanner's PUB socket to take jobs from; may be repeated"},
    {{SL_FIELD("pull", sl_read_text, sl_config_t, endpoints[SL_PULL]), SL_PATH_RANGE},
     .argument = "EP",
     .help = "where scanners push jobs",
     .preset = SL_DEFAULT_PULL},
    {{SL_FIELD("publish", sl_read_text, sl_config_t, endpoints[SL_PUBLISH]), SL_PATH_RANGE},
     .argument = "EP",
     .help = "where plans are published",
     .preset = SL_DEFAULT_PUBLISH},
    {{SL_FIELD("control", sl_read_text, sl_config_t, endpoints[SL_CONTROL]), SL_PATH_RANGE},
     .argument = "EP",
     .help = "where requests are answered",
     .preset = SL_DEFAULT_CONTROL},
    {{SL_FIELD("station", read_stations, sl_config_t, stations)},
     .argument = "NAME",
     .help = "a saw; may be repeated (default: " DEFAULT_STATION ")"},
    {{SL_FIELD("contact-s", sl_read_real, sl_config_t, contact_s), .max = 86400},
     .argument = "N",
     .help = "how long after its last fetch or ack a saw is preferred to silent ones",
     .preset = "30"},
    {{SL_FIELD("workers", sl_read_int, sl_config_t, workers), .min = 1, .max = SL_MAX_THREADS},
     .argument = "N",
     .help = "solver threads (default: one for each core, at most 8)"},
    {{SL_FIELD("max-queue", sl_read_int, sl_config_t, max_queue), .min = 1, .max = 100000},
     .argument = "N",
     .help = "jobs in progress before more are refused as busy",
     .preset = "4096"},
    {{SL_FIELD("max-queue-mib", sl_read_int, sl_config_t, max_queue_mib), .min = 1, .max = 1 << 20},
     .argument = "N",
     .help = "the same bound on the size of their messages",
     .preset = "16"},
    {{SL_FIELD("margin-ms", sl_read_real, sl_config_t, margin_ms), .max = SL_MAX_TIME_LIMIT_MS},
     .argument = "N",
     .help = "part of each time limit kept for publishing, at most a quarter",
     .preset = "15"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawlined",
    .summary = "Takes board scans from ZeroMQ sockets and publishes a cutting plan for each.",
    .example = "sawlined --subscribe tcp://127.0.0.1:7293 --station rip-1 --station rip-2",
    .groups = {{options, 0}, {sl_search_settings_options, offsetof(sl_config_t, search)}},
};

int sl_config_set(sl_config_t *self, const char *key, const char *text, sl_refusal_t *refusal)
{
    if (strcmp(key, "config") == 0 || strcmp(key, "check-config") == 0)
        return SL_REFUSE(refusal, SL_INVALID_JOB, key, "can only be given as a flag");
    return sl_command_set(&command, key, text, self, self->zone, refusal);
}

int sl_config_add_section(sl_config_t *self, const char *station, sl_station_settings_t **settings,
                          sl_refusal_t *refusal)
{
    const int error = sl_config_set(self, "station", station, refusal);
    if (error)
        return error;
    const size_t index = find_name(&self->sections, station);
    if (index == self->sections.count)
        self->sections.items[self->sections.count++] =
            self->stations.items[find_name(&self->stations, station)];
    *settings = &self->section_settings[index];
    return 0;
}

sl_station_settings_t sl_config_station(const sl_config_t *self, const char *station)
{
    const size_t index = find_name(&self->sections, station);
    sl_station_settings_t settings = {0};
    if (index < self->sections.count)
        settings = self->section_settings[index];
    if (!settings.cutlist)
        settings.cutlist = self->cutlist;
    if (!settings.max_open_orders)
        settings.max_open_orders = self->max_open_orders;
    return settings;
}

const sl_peer_t *sl_config_find_client(const sl_config_t *self, const char *key)
{
    for (size_t i = 0; i < self->clients.count; i++)
        if (strcmp(self->clients.items[i].key.text, key) == 0)
            return &self->clients.items[i];
    return NULL;
}

static bool differ(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) != 0 : a != b;
}

const char *sl_config_needs_restart(const sl_config_t *running, const sl_config_t *fresh)
{
    if (differ(running->key.secret_key.text, fresh->key.secret_key.text))
        return "key";
    for (sl_port_t port = 0; port < SL_PORTS; port++)
        if (differ(running->endpoints[port], fresh->endpoints[port]))
            return sl_port_names[port];
    if (differ(running->state_dir, fresh->state_dir))
        return "state-dir";
    if (differ(running->cutlist_dir, fresh->cutlist_dir))
        return "cutlist-dir";
    if (differ(running->unit, fresh->unit))
        return "unit";
    if (running->workers != fresh->workers)
        return "workers";
    return running->search.cache_mib != fresh->search.cache_mib ? "cache-mib" : NULL;
}

static int add_plain_scanners(sl_config_t *self)
{
    if (self->scanners.count + self->subscribe.count > SL_MAX_NAMES) {
        SL_LOG_ERROR("there may be at most %d scanners", SL_MAX_NAMES);
        return -EINVAL;
    }
    for (size_t i = 0; i < self->subscribe.count; i++)
        self->scanners.items[self->scanners.count++] = (sl_peer_t){.endpoint = self->subscribe.items[i]};
    return 0;
}

/* The flags have been read once, to find the file. A list that they give replaces the file's. */
static int read_file_under_flags(sl_config_t *self, const sl_command_t *flags, int argc, char **argv)
{
    const sl_names_t subscribe = self->subscribe, stations = self->stations;
    self->subscribe.count = self->stations.count = 0;
    const int error = sl_config_read_file(self, self->file);
    if (error)
        return error;
    if (subscribe.count > 0)
        self->subscribe = subscribe;
    if (stations.count > 0)
        self->stations = stations;
    return sl_command_parse(flags, argc, argv, self, self->zone);
}

static int load(sl_config_t *self, const sl_command_t *flags, int argc, char **argv)
{
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    self->workers = (int)SL_MAX(1, SL_MIN(cores, MAX_DEFAULT_WORKERS));
    self->search = SL_SEARCH_DEFAULTS;
    self->argc = argc;
    self->argv = argv;
    const char *state_dir = getenv("STATE_DIRECTORY");
    self->state_dir = state_dir && *state_dir ? state_dir : NULL;

    int result = sl_command_start(flags, argc, argv, self, self->zone);
    if (result == 0 && self->file)
        result = read_file_under_flags(self, flags, argc, argv);
    if (self->stations.count == 0)
        self->stations = (sl_names_t){{DEFAULT_STATION}, 1};
    if (result == 0)
        result = add_plain_scanners(self);
    return result == 0 ? sl_config_check(self) : result;
}

static int make(const sl_command_t *flags, int argc, char **argv, sl_config_t **out)
{
    sl_config_t *self = calloc(1, sizeof *self);
    if (self)
        self->zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE);
    if (!self || !self->zone) {
        SL_LOG_ERROR("out of memory");
        sl_config_destroy(&self);
        return -ENOMEM;
    }
    const int result = load(self, flags, argc, argv);
    if (result == 0)
        *out = self;
    else
        sl_config_destroy(&self);
    return result;
}

int sl_config_new(int argc, char **argv, sl_config_t **out)
{
    return make(&command, argc, argv, out);
}

static void log_complaint(const char *dashes, const char *what, const char *why)
{
    SL_LOG_ERROR("%s%s %s", dashes, what, why);
}

int sl_config_reread(const sl_config_t *self, sl_config_t **out)
{
    sl_command_t flags = command;
    flags.complain = log_complaint;
    return make(&flags, self->argc, self->argv, out);
}

void sl_config_destroy(sl_config_t **self)
{
    if (!*self)
        return;
    msgpack_zone_free((*self)->zone);
    free(*self);
    *self = NULL;
}

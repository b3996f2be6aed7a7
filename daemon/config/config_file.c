#include "daemon/config/config_file.h"

#include <ini.h>
#include <limits.h>

#include "daemon/base/log.h"
#include "proto/job/pieces.h"
#include "proto/settings/ini.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

typedef struct {
    sl_config_t *config;
    const char *path;
    FILE *file;
    int line;
    bool at_heading;
    bool probing;
    sl_station_settings_t *station; /* whose section this is, or NULL */
    sl_peer_t *peer;                /* likewise */
    const sl_field_t *peer_fields;
    int faulty_line; /* or 0 */
    sl_refusal_t refusal;
} reading_t;

/* Like fgets, but a line may end in CR, LF or both, which all become LF. Returns its length. */
static int read_line(FILE *file, char *line, int capacity)
{
    int length = 0;
    for (int byte = 0; byte != '\n' && length < capacity - 1 && (byte = getc(file)) != EOF;) {
        if (byte == '\r' && (byte = getc(file)) != '\n') {
            ungetc(byte, file);
            byte = '\n';
        }
        line[length++] = (char)byte;
    }
    line[length] = '\0';
    return length;
}

/* inih reports keys but not sections, and a station's section may be empty. So each line of the file is
 * followed by a probe, a key without a name, for which inih tells the section that it is in. */
static char *next_line(char *line, int capacity, void *context)
{
    reading_t *self = context;
    if (self->faulty_line)
        return NULL;
    self->probing = self->line > 0 && !self->probing;
    if (self->probing)
        return memcpy(line, "=\n", sizeof "=\n");

    const int length = read_line(self->file, line, capacity);
    if (length == 0)
        return NULL;
    self->line++;
    if (strlen(line) < (size_t)length) {
        sl_refusal_set(&self->refusal, SL_INVALID_JOB, "the line",
                       "holds a NUL byte; save the file as UTF-8");
        self->faulty_line = self->line;
        return NULL;
    }
    if (line[length - 1] != '\n' && !feof(self->file)) {
        sl_refusal_set(&self->refusal, SL_TOO_LARGE, "the line", "is longer than %d bytes", capacity - 2);
        self->faulty_line = self->line;
        return NULL;
    }
    const char *start = line + strspn(line, " \t");
    self->at_heading = start[strspn(start, BYTE_ORDER_MARK)] == '[';
    return line;
}

/* The name in a section such as [key NAME], or NULL. */
static const char *name_in(const char *section, const char *kind)
{
    const size_t length = strlen(kind);
    return strncmp(section, kind, length) == 0 && section[length] == ' ' ? section + length + 1 : NULL;
}

static int read_setting(reading_t *self, const char *key, const char *text, const sl_field_t *fields,
                        void *out)
{
    msgpack_object_kv entry = {sl_text_object(key), sl_text_object(text)};
    const sl_node_t map = {.value = {.type = MSGPACK_OBJECT_MAP, .via.map = {1, &entry}},
                           .is_setting = true,
                           .zone = self->config->zone,
                           .refusal = &self->refusal};
    return sl_read_map(&map, &(sl_field_t){.members = fields}, out);
}

static int enter_peer(reading_t *self, sl_peers_t *peers, const char *name, const sl_field_t *fields)
{
    static const sl_field_t name_fields[] = {{SL_FIELD("name", sl_read_station, sl_peer_t, name)}, {0}};
    for (size_t i = 0; i < peers->count; i++)
        if (strcmp(peers->items[i].name, name) == 0)
            return SL_REFUSE(&self->refusal, SL_INVALID_JOB, name, "has a section on line %d too",
                             peers->items[i].line);
    if (peers->count == SL_MAX_NAMES)
        return SL_REFUSE(&self->refusal, SL_TOO_LARGE, name, "is one more than the %d allowed", SL_MAX_NAMES);
    self->peer = &peers->items[peers->count++];
    self->peer->line = self->line;
    self->peer_fields = fields;
    return read_setting(self, "name", name, name_fields, self->peer);
}

static int enter_section(reading_t *self, const char *section)
{
    self->station = NULL;
    self->peer = NULL;
    const char *station = name_in(section, "station"), *client = name_in(section, "key");
    const char *scanner = name_in(section, "scanner");
    if (station)
        return sl_config_add_section(self->config, station, &self->station, &self->refusal);
    if (client)
        return enter_peer(self, &self->config->clients, client, sl_client_fields);
    if (scanner)
        return enter_peer(self, &self->config->scanners, scanner, sl_scanner_fields);
    if (*section && strcmp(section, "daemon") != 0)
        return SL_REFUSE(&self->refusal, SL_INVALID_JOB, section,
                         "is neither [daemon], [station NAME], [key NAME] nor [scanner NAME]");
    return 0;
}

static bool is_relative_path(const char *key, const char *text)
{
    return *text && *text != '/' &&
           (strcmp(key, "key") == 0 || strcmp(key, "file") == 0 || strcmp(key, "state-dir") == 0 ||
            strcmp(key, "cutlist-dir") == 0);
}

static int set_station_key(reading_t *self, const char *key, const char *text)
{
    static const sl_field_t fields[] = {
        {SL_FIELD("cutlist", sl_read_text, sl_station_settings_t, cutlist), SL_PATH_RANGE},
        {SL_FIELD("max_board.length", sl_read_size, sl_station_settings_t, max_board[SL_X])},
        {SL_FIELD("max_board.width", sl_read_size, sl_station_settings_t, max_board[SL_Y])},
        {SL_FIELD("max_open_orders", sl_read_int, sl_station_settings_t, max_open_orders), .min = 1,
         .max = SL_MAX_PIECE_TYPES},
        {SL_FIELD("material", sl_read_material, sl_station_settings_t, stock)},
        {SL_FIELD("thickness", sl_read_size, sl_station_settings_t, stock.thickness)},
        {SL_FIELD("board.material", sl_read_material, sl_station_settings_t, stock)},
        {SL_FIELD("board.thickness", sl_read_size, sl_station_settings_t, stock.thickness)},
        {0},
    };
    if (sl_fields_name_loosely(fields, sl_text_object(key).via.str) ||
        strncmp(key, "max_board", strlen("max_board")) == 0)
        return read_setting(self, key, text, fields, self->station);
    return sl_saw_rules_set(&self->station->rules, key, text, &self->refusal);
}

static int set_key(reading_t *self, const char *section, const char *key, const char *text)
{
    char path[2 * PATH_MAX]; /* so one that is cut short is still refused as too long */
    const char *slash = strrchr(self->path, '/');
    if (slash && is_relative_path(key, text)) {
        snprintf(path, sizeof path, "%.*s/%s", (int)(slash - self->path), self->path, text);
        text = path;
    }
    if (self->station)
        return set_station_key(self, key, text);
    if (self->peer)
        return read_setting(self, key, text, self->peer_fields, self->peer);
    if (!*section)
        return SL_REFUSE(&self->refusal, SL_INVALID_JOB, key, "must be under [daemon] or another section");
    return sl_config_set(self->config, key, text, &self->refusal);
}

static int on_key(void *context, const char *section, const char *key, const char *text)
{
    reading_t *self = context;
    if (self->probing && !self->at_heading)
        return 1;
    if ((self->probing ? enter_section(self, section) : set_key(self, section, key, text)) < 0)
        self->faulty_line = self->line;
    return 1;
}

int sl_config_read_file(sl_config_t *config, const char *path)
{
    sl_ini_prepare();
    reading_t self = {.config = config, .path = path, .file = fopen(path, "re")};
    const int bad_syntax_at = self.file ? ini_parse_stream(next_line, &self, on_key, &self) : 0;
    const int error = !self.file || ferror(self.file) ? errno : bad_syntax_at < 0 ? ENOMEM : 0;
    if (self.file)
        fclose(self.file);

    if (error)
        SL_LOG_ERROR("%s: %s", path, strerror(error));
    else if (bad_syntax_at) /* inih counted the probes too */
        SL_LOG_ERROR("%s:%d: expected [section] or key = value", path, (bad_syntax_at + 1) / 2);
    else if (self.faulty_line)
        SL_LOG_ERROR("%s:%d: %s %s", path, self.faulty_line, self.refusal.field, self.refusal.message);
    else
        return 0;
    return error ? -error : -EINVAL;
}

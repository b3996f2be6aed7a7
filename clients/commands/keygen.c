/* sawline keygen: a CURVE key pair, as two czmq certificates. */
#include <limits.h>

#include "clients/commands/commands.h"
#include "proto/settings/key.h"

typedef enum { NO_ROLE = -1, SCANNER, SAW, OBSERVER, OPERATOR, MONITOR } role_t;

static const char *const role_names[] = {
    [SCANNER] = "scanner",   [SAW] = "saw",         [OBSERVER] = "observer",
    [OPERATOR] = "operator", [MONITOR] = "monitor", NULL};

typedef struct {
    const char *name;
    const char *dir;
    role_t role;
    const char *station;
} settings_t;

static const sl_option_t options[] = {
    {{SL_FIELD("dir", sl_read_text, settings_t, dir), SL_PATH_RANGE},
     .argument = "DIR",
     .help = "the folder to write to",
     .preset = "."},
    {{SL_FIELD("role", sl_read_choice, settings_t, role), .choices = role_names},
     .argument = "ROLE",
     .help = "print a complete [key] section for a scanner, saw, observer, operator or monitor"},
    {{SL_FIELD("station", sl_read_station, settings_t, station)},
     .argument = "NAME",
     .help = "the station of a saw (default: the key's name)"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline keygen",
    .summary =
        "Writes a new public key to NAME.key and its secret to NAME.key_secret. It overwrites nothing.",
    .example = "sawline keygen --role saw saw-1",
    .operand = {SL_FIELD("NAME", sl_read_station, settings_t, name), .required = true},
    .groups = {{options, 0}},
};

/* zcert_save would overwrite a file, and report no failure to write one. */
static bool save(const char *path, const sl_key_pair_t *pair, bool with_secret)
{
    const int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, with_secret ? 0600 : 0644);
    const bool saved =
        fd >= 0 && dprintf(fd, "curve\n    public-key = \"%s\"\n", pair->public_key.text) > 0 &&
        (!with_secret || dprintf(fd, "    secret-key = \"%s\"\n", pair->secret_key.text) > 0) &&
        fsync(fd) == 0;
    if (!saved)
        sl_say("%s: %s: %s", command.name, path, strerror(errno));
    if (fd >= 0) {
        close(fd);
        if (!saved)
            unlink(path);
    }
    return saved;
}

static void print_advice(const char *name, const char *public_path, const char *secret_path,
                         const sl_key_t *key)
{
    printf("; Wrote %s, to hand out, and %s, to keep.\n"
           "; For a daemon: set `key` to the second, and give clients the first as --server-key.\n"
           "; For a client: give it the second as --key, and paste this into the daemon's configuration,\n"
           "; with the role that it needs: scanner, observer, operator, monitor, or saw and its station.\n"
           "[key %s]\npublic-key = %s\nrole = observer\n",
           public_path, secret_path, name, key->text);
}

/* The folder is left out, since its name could be too long for a line of the configuration, or end one. */
static void print_section(const settings_t *settings, const sl_key_t *key)
{
    printf("; Give the client %s.key_secret as --key, and paste this into the daemon's configuration.\n"
           "[key %s]\npublic-key = %s\nrole = %s\n",
           settings->name, settings->name, key->text, role_names[settings->role]);
    if (settings->role == SAW) {
        const char *station = settings->station ? settings->station : settings->name;
        printf("station = %s\n\n[station %s]\n", station, station);
    }
}

int sl_keygen_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {.role = NO_ROLE};
    const int result = sl_command_start(&command, argc, argv, &settings, zone);
    if (result != 0)
        return sl_exit_early(result);
    if (settings.station && settings.role != SAW) {
        sl_say("%s: --station needs --role saw", command.name);
        return SL_EXIT_USAGE;
    }

    sl_key_pair_t pair;
    if (zmq_curve_keypair(pair.public_key.text, pair.secret_key.text) != 0) {
        sl_say("%s: this libzmq is built without CURVE", command.name);
        return EXIT_FAILURE;
    }
    char public_path[2 * PATH_MAX], secret_path[2 * PATH_MAX];
    snprintf(public_path, sizeof public_path, "%s/%s.key", settings.dir, settings.name);
    snprintf(secret_path, sizeof secret_path, "%s/%s.key_secret", settings.dir, settings.name);
    if (!save(secret_path, &pair, true))
        return EXIT_FAILURE;
    if (!save(public_path, &pair, false)) {
        unlink(secret_path);
        return EXIT_FAILURE;
    }
    if (settings.role == NO_ROLE)
        print_advice(settings.name, public_path, secret_path, &pair.public_key);
    else
        print_section(&settings, &pair.public_key);
    return EXIT_SUCCESS;
}

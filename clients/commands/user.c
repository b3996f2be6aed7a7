/* sawline user: the logins of the monitor's pages. */
#include <fcntl.h>
#include <limits.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "clients/commands/commands.h"
#include "clients/monitor/logins/users.h"
#include "clients/shared/print.h"
#include "core/base/array.h"

enum { NO_ROLE = -1 };

typedef struct {
    char name[SL_MAX_USER_NAME + 1];
    const char *path;
    int role;
    const char *station;
    bool is_station_guessed; /* from the user's name */
    bool removes;
} settings_t;

static const sl_option_t options[] = {
    {{SL_FIELD("users", sl_read_text, settings_t, path), SL_PATH_RANGE},
     .argument = "FILE",
     .help = "the file that `sawline monitor --users` reads",
     .preset = "/etc/sawline/users"},
    {{SL_FIELD("role", sl_read_choice, settings_t, role), .choices = sl_user_role_names},
     .argument = "ROLE",
     .help = "saw, observer or operator; a new user needs one"},
    {{SL_FIELD("station", sl_read_station, settings_t, station)},
     .argument = "NAME",
     .help = "the station of a saw (default: the user's name)"},
    {{SL_FIELD("remove", sl_read_bool, settings_t, removes)}, .help = "remove the user, and so log it out"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline user",
    .summary =
        "Adds a login for the monitor's pages, or gives it a new password. With no NAME, lists the logins.\n"
        "The password is asked for at a terminal, and is otherwise the first line of standard input.",
    .example = "sawline user --role saw --station saw-1 saw-1",
    .operand = {SL_FIELD("NAME", sl_read_user_name, settings_t, name)},
    .groups = {{options, 0}},
};

static int complain(int status, const char *subject, const char *why)
{
    sl_say("%s: %s%s%s", command.name, subject, *subject ? ": " : "", why);
    return status;
}

/* One that is too long is cut to a byte over the limit. */
static void read_password(const char *prompt, char out[SL_MAX_PASSWORD + 2])
{
    if (isatty(STDIN_FILENO)) {
        const char *typed = getpass(prompt);
        snprintf(out, SL_MAX_PASSWORD + 2, "%s", typed ? typed : "");
    } else if (!fgets(out, SL_MAX_PASSWORD + 2, stdin)) {
        *out = '\0';
    }
    out[strcspn(out, "\r\n")] = '\0';
}

/* Returns why there is no password, or NULL. */
static const char *ask_for_password(sl_user_t *user)
{
    char password[SL_MAX_PASSWORD + 2], again[SL_MAX_PASSWORD + 2];
    read_password("Password: ", password);
    const size_t size = strlen(password);
    if (size < SL_MIN_PASSWORD || size > SL_MAX_PASSWORD)
        return "a password must be 8 to 256 bytes long";
    if (sl_utf8_prefix(password, size) < size)
        return "a password must be UTF-8, as a browser will send it";
    if (isatty(STDIN_FILENO)) {
        read_password("The same again: ", again);
        if (strcmp(password, again) != 0)
            return "the two passwords differ";
    }
    return sodium_init() < 0 || sl_user_set_password(user, password) < 0 ? "out of memory" : NULL;
}

static int list(const sl_users_t *users)
{
    for (size_t i = 0; i < users->count; i++) {
        const sl_user_t *user = &users->items[i];
        printf("%s\t%s%s%s\n", user->name, sl_user_role_names[user->role], *user->station ? "\t" : "",
               user->station);
    }
    return sl_print_flush(0) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int remove_user(const settings_t *settings, sl_users_t *users)
{
    sl_user_t *user = sl_users_find(users, settings->name);
    if (!user)
        return complain(EXIT_FAILURE, settings->name, "there is no such user");
    users->count--;
    memmove(user, user + 1, (size_t)(users->items + users->count - user) * sizeof *user);
    return EXIT_SUCCESS;
}

static int set_user(const settings_t *settings, sl_users_t *users)
{
    sl_user_t *known = sl_users_find(users, settings->name), user = known ? *known : (sl_user_t){0};
    if (!known && settings->role == NO_ROLE)
        return complain(SL_EXIT_USAGE, settings->name, "a new user needs --role");
    memcpy(user.name, settings->name, sizeof user.name);
    if (settings->role != NO_ROLE) {
        user.role = (sl_user_role_t)settings->role;
        snprintf(user.station, sizeof user.station, "%s", settings->station ? settings->station : "");
    }
    const char *fault = ask_for_password(&user);
    if (fault)
        return complain(EXIT_FAILURE, "", fault);
    if (known)
        *known = user;
    return known || SL_APPEND(users, user) ? EXIT_SUCCESS : complain(EXIT_FAILURE, "", "out of memory");
}

/* Keeps two of these commands from undoing each other's change. Each replaces the file, so a lock counts only
 * if its file still has the name. Returns the descriptor, or a negative errno. */
static int lock(const char *path, bool may_create)
{
    for (;;) {
        const int fd = open(path, O_RDWR | O_CLOEXEC | (may_create ? O_CREAT : 0), 0600);
        if (fd < 0)
            return -errno;
        struct stat locked = {0}, named = {0};
        const int error =
            flock(fd, LOCK_EX) < 0 || fstat(fd, &locked) < 0 || stat(path, &named) < 0 ? -errno : 0;
        if (!error && locked.st_ino == named.st_ino)
            return fd;
        close(fd);
        if (error)
            return error;
    }
}

static int change(const settings_t *settings, sl_users_t *users)
{
    const size_t before = users->count;
    const int status = settings->removes ? remove_user(settings, users) : set_user(settings, users);
    if (status != EXIT_SUCCESS)
        return status;
    const int error = sl_users_save(users, settings->path);
    if (error)
        return complain(EXIT_FAILURE, settings->path, strerror(-error));
    printf("%s %s%s%s\n", settings->name,
           settings->removes       ? "is removed"
           : users->count > before ? "is added"
                                   : "has a new password",
           settings->station ? ", and works the saw " : "", settings->station ? settings->station : "");
    if (settings->is_station_guessed)
        printf("If the saw has another name, run this again with --station.\n");
    return EXIT_SUCCESS;
}

static int run(const settings_t *settings)
{
    const bool changes = *settings->name;
    const int lock_fd = changes ? lock(settings->path, !settings->removes) : -1;
    if (changes && lock_fd < 0)
        return complain(EXIT_FAILURE, settings->path, strerror(-lock_fd));
    sl_users_t users = {0};
    sl_refusal_t refusal = {0};
    int status;
    if (sl_users_load(settings->path, &users, &refusal) < 0)
        status = complain(EXIT_FAILURE, settings->path, refusal.message);
    else
        status = changes ? change(settings, &users) : list(&users);
    free(users.items);
    if (changes)
        close(lock_fd);
    return status;
}

int sl_user_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {.role = NO_ROLE};
    const int result = sl_command_start(&command, argc, argv, &settings, zone);
    if (result != 0)
        return sl_exit_early(result);
    if (!*settings.name && (settings.removes || settings.role != NO_ROLE))
        return complain(SL_EXIT_USAGE, "", "NAME is required");
    if (settings.removes && settings.role != NO_ROLE)
        return complain(SL_EXIT_USAGE, "", "--remove takes no --role");
    if (settings.station && settings.role != SL_USER_SAW)
        return complain(SL_EXIT_USAGE, "", "--station needs --role saw");
    sl_refusal_t refusal = {0};
    settings.is_station_guessed = settings.role == SL_USER_SAW && !settings.station;
    if (settings.is_station_guessed &&
        sl_command_set(&command, "station", settings.name, &settings, zone, &refusal) < 0)
        return complain(SL_EXIT_USAGE, settings.name,
                        "this cannot be the name of a station, so give --station");

    /* A link is followed, or the new file would take its place. */
    char target[PATH_MAX];
    if (realpath(settings.path, target))
        settings.path = target;
    return run(&settings);
}

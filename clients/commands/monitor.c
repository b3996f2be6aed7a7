/* sawline monitor: a web page, metrics and a health check for one daemon. */
#include <pthread.h>

#include "clients/commands/commands.h"
#include "clients/monitor/routes/routes.h"
#include "clients/monitor/watch.h"
#include "clients/shared/connection.h"
#include "clients/shared/small_file.h"

typedef struct {
    const char *control;
    const char *publish;
    const char *http;
    const char *users;
    const char *tls_cert, *tls_key; /* their texts */
    bool insecure, insecure_logins;
    sl_client_t client;
} settings_t;

static int read_file(const sl_node_t *node, const sl_field_t *field, void *out)
{
    const char *path;
    int error = sl_read_text(node, field, &path);
    if (error)
        return error;
    sl_writer_t file = {0};
    error = sl_small_file_read(path, &file);
    if (error)
        sl_node_blame(node, SL_INVALID_JOB, "%s cannot be read: %s", path, strerror(-error));
    else if (!(*(const char **)out = sl_zone_text(node->zone, file.buffer.data, file.buffer.size)))
        error = SL_REFUSE_NO_MEMORY(node->refusal);
    sl_writer_reset(&file);
    return error;
}

static const sl_option_t options[] = {
    {{SL_FIELD("publish", sl_read_text, settings_t, publish), SL_PATH_RANGE},
     .argument = "EP",
     .help = "the daemon's PUB socket (default: ask the daemon)"},
    {{SL_FIELD("http", sl_read_text, settings_t, http), SL_PATH_RANGE},
     .argument = "HOST:PORT",
     .help = "where to serve; port 0 takes any that is free",
     .preset = "127.0.0.1:7280"},
    {{SL_FIELD("users", sl_read_text, settings_t, users), SL_PATH_RANGE},
     .argument = "FILE",
     .help = "the logins that `sawline user` made (default: none, and the pages only show)"},
    {{SL_FIELD("tls-cert", read_file, settings_t, tls_cert), SL_PATH_RANGE},
     .argument = "FILE",
     .help = "serve HTTPS with this certificate, in PEM"},
    {{SL_FIELD("tls-key", read_file, settings_t, tls_key), SL_PATH_RANGE},
     .argument = "FILE",
     .help = "the certificate's private key"},
    {{SL_FIELD("insecure", sl_read_bool, settings_t, insecure)},
     .help = "show the line beyond loopback with no encryption"},
    {{SL_FIELD("insecure-logins", sl_read_bool, settings_t, insecure_logins)},
     .help = "the same, and take passwords that way too"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline monitor",
    .summary = "Serves a live page of the line and a screen for each saw, with /metrics and /healthz.",
    .example = "sawline monitor --http 127.0.0.1:8080",
    .groups = {{sl_control_options, offsetof(settings_t, control)},
               {options, 0},
               {sl_connection_options, offsetof(settings_t, client)}},
};

static int serve(const settings_t *settings, sl_watch_t *watch, sl_logins_t *logins,
                 const sigset_t *stop_signals)
{
    sl_http_t http;
    sl_site_t site = {&http, watch->view, logins, settings->control, settings->client};
    http = (sl_http_t){.begin = sl_site_begin,
                       .handle = sl_site_serve,
                       .context = &site,
                       .certificate = settings->tls_cert,
                       .key = settings->tls_key,
                       .has_logins = logins,
                       .insecure = settings->insecure,
                       .insecure_logins = settings->insecure_logins};
    const int error = sl_http_start(&http, settings->http);
    if (error)
        return error == -EINVAL ? SL_EXIT_USAGE : EXIT_FAILURE;
    sl_say("monitor at %s", http.url);
    while (sigtimedwait(stop_signals, NULL, &(struct timespec){0}) < 0)
        sl_watch_take_turn(watch);
    sl_http_stop(&http);
    return EXIT_SUCCESS;
}

int sl_monitor_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {.client.tries = 1};
    const int result = sl_connection_start(&command, argc, argv, &settings, &settings.client, zone);
    if (result != 0)
        return sl_exit_early(result);
    if (!settings.tls_cert != !settings.tls_key) {
        sl_say("%s: --tls-cert and --tls-key go together", command.name);
        return SL_EXIT_USAGE;
    }
    sl_logins_t *logins = NULL;
    if (settings.users && sl_logins_new(settings.users, &logins) < 0)
        return SL_EXIT_USAGE;

    /* Before any thread starts, so that all inherit the mask. */
    sigset_t stop_signals;
    sigemptyset(&stop_signals);
    sigaddset(&stop_signals, SIGINT);
    sigaddset(&stop_signals, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &stop_signals, NULL);

    sl_watch_t watch = {.client = &settings.client,
                        .control = settings.control,
                        .publish = settings.publish,
                        .view = sl_view_new(settings.control)};
    const int error = watch.view ? sl_watch_open(&watch) : SL_CLIENT_NO_MEMORY(&settings.client);
    const int status = error ? sl_connection_complain(&settings.client, SL_EXIT_USAGE)
                             : serve(&settings, &watch, logins, &stop_signals);
    sl_watch_close(&watch);
    sl_view_destroy(&watch.view);
    sl_logins_destroy(&logins);
    return status;
}

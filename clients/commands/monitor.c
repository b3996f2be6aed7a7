/* sawline monitor: a web page, metrics and a health check for one daemon. */
#include <pthread.h>

#include "clients/commands/commands.h"
#include "clients/monitor/routes.h"
#include "clients/monitor/watch.h"
#include "clients/shared/connection.h"

typedef struct {
    const char *control;
    const char *publish;
    const char *http;
    bool insecure;
    sl_client_t client;
} settings_t;

static const sl_option_t options[] = {
    {{SL_FIELD("publish", sl_read_text, settings_t, publish), SL_PATH_RANGE},
     .argument = "EP",
     .help = "the daemon's PUB socket (default: ask the daemon)"},
    {{SL_FIELD("http", sl_read_text, settings_t, http), SL_PATH_RANGE},
     .argument = "HOST:PORT",
     .help = "where to serve; port 0 takes any that is free",
     .preset = "127.0.0.1:7280"},
    {{SL_FIELD("insecure", sl_read_bool, settings_t, insecure)},
     .help = "serve beyond loopback, with no login and no encryption"},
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

static int serve(const settings_t *settings, sl_watch_t *watch, const sigset_t *stop_signals)
{
    sl_site_t site = {watch->view, settings->control, settings->client};
    sl_http_t http = {.handle = sl_site_serve, .context = &site, .insecure = settings->insecure};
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
                             : serve(&settings, &watch, &stop_signals);
    sl_watch_close(&watch);
    sl_view_destroy(&watch.view);
    return status;
}

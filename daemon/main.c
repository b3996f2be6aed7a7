#include <czmq.h>
#include <sys/signalfd.h>

#include "daemon/log.h"
#include "daemon/server.h"

/* Before any thread starts, so that all inherit the mask and only the poll loop sees a signal. */
static int take_over_signals(void)
{
    zsys_handler_set(NULL);
    signal(SIGPIPE, SIG_IGN);
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGHUP);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    return signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC);
}

static int serve(const sl_config_t *config)
{
    const int signal_fd = take_over_signals();
    if (signal_fd < 0)
        return -errno;
    sl_server_t *server = NULL;
    int error = sl_server_new(config, signal_fd, &server);
    if (!error) {
        SL_LOG_INFO("ready; stations: %zu, workers: %d", config->stations.count, config->workers);
        error = sl_server_run(server);
    }
    sl_server_destroy(&server);
    zsys_shutdown(); /* lets the last plans leave */
    close(signal_fd);
    return error;
}

int main(int argc, char **argv)
{
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    sl_config_t *config;
    const int result = sl_config_new(argc, argv, &config);
    if (result != 0)
        return result > 0 ? EXIT_SUCCESS : SL_EXIT_USAGE;

    const int error = serve(config);
    sl_config_destroy(&config);
    if (error)
        SL_LOG_ERROR("giving up: %s", zmq_strerror(-error));
    return error ? EXIT_FAILURE : EXIT_SUCCESS;
}

#include <czmq.h>
#include <sys/signalfd.h>

#include "daemon/base/log.h"
#include "daemon/base/notify.h"
#include "daemon/config/config_check.h"
#include "daemon/net/ports.h"
#include "daemon/server.h"
#include "daemon/storage/state_dir.h"

#define EXIT_JOURNAL_REFUSED 3

/* Before any thread starts, so that all inherit the mask and only the poll loop sees a signal. */
static int take_over_signals(void)
{
    zsys_handler_set(NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then one more full disk */
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGHUP);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    return signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC);
}

/* czmq prints its complaints, of a bad key file for one, on standard output, which could block too. */
static int take_over_output(void)
{
    if (!freopen("/dev/null", "w", stdout))
        return -errno;
    const int error = sl_log_start();
    return error ? error : sl_notify_start();
}

static int serve(const sl_config_t *config, int signal_fd)
{
    sl_server_t *server = NULL;
    int error = signal_fd < 0 ? -EMFILE : take_over_output();
    if (!error)
        error = sl_server_new(config, signal_fd, &server);
    if (!error) {
        SL_LOG_INFO("ready; stations: %zu, workers: %d", config->stations.count, config->workers);
        error = sl_server_run(server);
    }
    sl_server_destroy(&server);
    zsys_shutdown(); /* lets the last plans leave */

    if (error == SL_JOURNAL_REFUSED)
        return EXIT_JOURNAL_REFUSED;
    if (error == SL_PORT_REFUSED)
        return SL_EXIT_USAGE;
    if (error)
        SL_LOG_ERROR("giving up: %s", zmq_strerror(-error));
    return error ? EXIT_FAILURE : EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    const int signal_fd = take_over_signals();
    sl_config_t *config;
    const int result = sl_config_new(argc, argv, &config);
    if (result != 0)
        return result > 0 ? EXIT_SUCCESS : SL_EXIT_USAGE;

    int status = EXIT_SUCCESS;
    if (!config->check_only)
        status = serve(config, signal_fd);
    else if (sl_config_check_interfaces(config) < 0)
        status = SL_EXIT_USAGE;
    else
        SL_LOG_INFO("the settings are valid; stations: %zu, keys: %zu", config->stations.count,
                    config->clients.count);
    sl_notify_stop();
    sl_log_stop();
    sl_config_destroy(&config);
    return status;
}

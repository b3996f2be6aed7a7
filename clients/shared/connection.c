#include "clients/shared/connection.h"

#include <limits.h>

#define QUOTE(token) #token
#define TEXT_OF(macro) QUOTE(macro)

const sl_option_t sl_connection_options[] = {
    {{SL_FIELD("key", sl_read_secret_key_file, sl_client_t, key)},
     .argument = "FILE",
     .help = "this client's NAME.key_secret, for a daemon that needs keys"},
    {{SL_FIELD("server-key", sl_read_public_key_file, sl_client_t, server_key)},
     .argument = "FILE",
     .help = "the daemon's NAME.key"},
    {{SL_FIELD("timeout-ms", sl_read_int, sl_client_t, timeout_ms), .min = 1, .max = INT_MAX},
     .argument = "N",
     .help = "how long to wait for the daemon",
     .preset = TEXT_OF(SL_DEFAULT_TIMEOUT_MS)},
    {.field = {0}},
};

const sl_option_t sl_control_options[] = {
    {{.name = "control", .read = sl_read_text, SL_PATH_RANGE},
     .argument = "EP",
     .help = "the daemon's control socket",
     .preset = SL_DEFAULT_CONTROL},
    {.field = {0}},
};

static void say(const char *text, void *context)
{
    (void)context;
    sl_say("%s", text);
}

int sl_connection_start(const sl_command_t *command, int argc, char **argv, void *settings,
                        sl_client_t *client, msgpack_zone *zone)
{
    sawline_client_set_notice(client, say, NULL);
    const int result = sl_command_start(command, argc, argv, settings, zone);
    if (result == 0 && sl_key_is_set(&client->key.secret_key) != sl_key_is_set(&client->server_key)) {
        sl_say("%s: --key and --server-key go together", command->name);
        return -EINVAL;
    }
    return result;
}

int sl_connection_complain(const sl_client_t *client, int status)
{
    sl_say("sawline: %s", sawline_client_error(client));
    return status;
}

/* What the subcommands that talk to a daemon share. */
#ifndef SL_CLIENTS_SHARED_CONNECTION_H
#define SL_CLIENTS_SHARED_CONNECTION_H

#include "clients/lib/link.h"
#include "proto/settings/option.h"

/* --key, --server-key and --timeout-ms, for an sl_client_t. */
extern const sl_option_t sl_connection_options[];

/* --control with its default, for a const char *. */
extern const sl_option_t sl_control_options[];

/* sl_command_start, and then readies the client that is among the settings. */
int sl_connection_start(const sl_command_t *command, int argc, char **argv, void *settings,
                        sl_client_t *client, msgpack_zone *zone);

/* Says what the client's trouble is, and returns the exit status that it is given. */
int sl_connection_complain(const sl_client_t *client, int status);

#endif

/* Runs a subcommand that makes one request on the control socket and prints the reply. */
#ifndef SL_CLIENTS_SHARED_ONE_REQUEST_H
#define SL_CLIENTS_SHARED_ONE_REQUEST_H

#include "clients/shared/connection.h"
#include "clients/shared/print.h"

typedef struct {
    const char *name;    /* the operand */
    const char *station; /* these three are sent if they were given */
    const char *piece;
    int number;
    const char *scan; /* a file whose board and defects are sent, or NULL */
    const char *control;
    sl_client_t client;
    sl_format_t format;
} sl_one_request_settings_t;

typedef struct {
    const char *op;
    const char *key;        /* of the name in the request; NULL if it names nothing */
    const char *done;       /* follows the name, for a person; NULL shows the reply */
    const char *number_key; /* of the number in the request, or NULL */
    bool needs_id;          /* so that a repeat acts once */
    sl_command_t command;
} sl_one_request_t;

/* The groups of options that each of these commands has. */
#define SL_ONE_REQUEST_GROUPS                                                                                \
    {sl_control_options, offsetof(sl_one_request_settings_t, control)},                                      \
        {sl_connection_options, offsetof(sl_one_request_settings_t, client)},                                \
        {sl_format_options, offsetof(sl_one_request_settings_t, format)},

/* Returns the exit status. */
int sl_one_request_run(const sl_one_request_t *self, int argc, char **argv, msgpack_zone *zone);

#endif

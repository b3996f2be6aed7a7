/* A program's settings, declared once for its flags, its --help and its configuration file. */
#ifndef SL_PROTO_SETTINGS_OPTION_H
#define SL_PROTO_SETTINGS_OPTION_H

#include <stdlib.h>

#include "proto/codec/field.h"

#define SL_EXIT_USAGE 2

/* The range of a path or an endpoint, for sl_read_text. */
#define SL_PATH_RANGE .min = 1, .max = 4095

/* A table of options ends with one that has no name. */
typedef struct {
    sl_field_t field;
    const char *argument; /* what --help calls the value; NULL makes a switch, for sl_read_bool */
    const char *help;     /* NULL leaves the option out of --help */
    const char *preset;   /* the default, as a user would type it, or NULL */
} sl_option_t;

typedef struct {
    const sl_option_t *options;
    size_t offset; /* of the struct that they describe, within the program's settings */
} sl_option_group_t;

#define SL_MAX_OPTION_GROUPS 7

typedef struct {
    const char *name;    /* as typed, such as "sawline solve" */
    const char *summary; /* what it does */
    const char *example;
    sl_field_t operand; /* the one argument that is not a flag; has no name if there is none */
    sl_option_group_t groups[SL_MAX_OPTION_GROUPS];
    /* Takes the place of the complaint about a wrong call on standard error; or NULL. */
    void (*complain)(const char *dashes, const char *what, const char *why);
} sl_command_t;

/* Applies the presets and then the command line, copying texts into the zone. Returns 0 to go on, 1 after
 * printing --help or --version, or a negative errno after saying what is wrong with the call. */
int sl_command_start(const sl_command_t *self, int argc, char **argv, void *settings, msgpack_zone *zone);

/* The same without the presets. */
int sl_command_parse(const sl_command_t *self, int argc, char **argv, void *settings, msgpack_zone *zone);

/* The exit status when sl_command_start has returned other than 0. */
static inline int sl_exit_early(int result)
{
    return result > 0 ? EXIT_SUCCESS : SL_EXIT_USAGE;
}

/* Sets one option. Returns 0, or a negative errno and a refusal whose field is the option's name. */
int sl_command_set(const sl_command_t *self, const char *name, const char *text, void *settings,
                   msgpack_zone *zone, sl_refusal_t *refusal);

#endif

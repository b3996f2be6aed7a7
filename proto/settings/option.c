#include "proto/settings/option.h"

#include <assert.h>
#include <getopt.h>
#include <string.h>

enum { MAX_OPTIONS = 64, HELP = 'h', VERSION = 'V', FIRST_OPTION = 0x100 };

/* The groups as one table, with offsets from the start of the settings. Returns the count. */
static size_t flatten(const sl_command_t *self, sl_option_t all[MAX_OPTIONS])
{
    size_t count = 0;
    for (size_t group = 0; group < SL_MAX_OPTION_GROUPS; group++) {
        for (const sl_option_t *option = self->groups[group].options; option && option->field.name;
             option++) {
            assert(count < MAX_OPTIONS);
            all[count] = *option;
            all[count++].field.offset += self->groups[group].offset;
        }
    }
    return count;
}

static int apply(const sl_field_t *field, const char *text, void *settings, msgpack_zone *zone,
                 sl_refusal_t *refusal)
{
    const sl_node_t root = {.is_setting = true, .zone = zone, .refusal = refusal};
    sl_node_t node = sl_node_member(&root, field->name);
    node.value = sl_text_object(text);
    return field->read(&node, field, (char *)settings + field->offset);
}

int sl_command_set(const sl_command_t *self, const char *name, const char *text, void *settings,
                   msgpack_zone *zone, sl_refusal_t *refusal)
{
    sl_option_t all[MAX_OPTIONS];
    for (size_t i = 0, count = flatten(self, all); i < count; i++)
        if (strcmp(all[i].field.name, name) == 0)
            return apply(&all[i].field, text, settings, zone, refusal);
    return SL_REFUSE(refusal, SL_INVALID_JOB, name, "is not a setting");
}

static void print_help(const sl_command_t *self, const sl_option_t *all, size_t count)
{
    printf("usage: %s [OPTION]...", self->name);
    if (self->operand.name)
        printf(self->operand.required ? " %s" : " [%s]", self->operand.name);
    printf("\n\n%s\n\n", self->summary);
    for (const sl_option_t *option = all; option < all + count; option++) {
        if (!option->help)
            continue;
        char flag[64];
        snprintf(flag, sizeof flag, "--%s %s", option->field.name, option->argument ? option->argument : "");
        printf("  %-20s %s", flag, option->help);
        if (option->preset)
            printf(" (default: %s)", option->preset);
        putchar('\n');
    }
    printf("  --help, --version\n\nexample:\n  %s\n", self->example);
}

static int wrong_call(const sl_command_t *self, const char *dashes, const char *what, const char *why)
{
    if (self->complain) {
        self->complain(dashes, what, why);
        return -EINVAL;
    }
    sl_say("%s: %s%s %s", self->name, dashes, what, why);
    sl_say("Try '%s --help'.", self->name);
    return -EINVAL;
}

static int parse_operands(const sl_command_t *self, char **operands, void *settings, msgpack_zone *zone)
{
    sl_refusal_t refusal = {0};
    if (!*operands)
        return self->operand.required ? wrong_call(self, "", self->operand.name, "is required") : 0;
    if (self->operand.name && apply(&self->operand, *operands++, settings, zone, &refusal) < 0)
        return wrong_call(self, "", refusal.field, refusal.message);
    return *operands ? wrong_call(self, "", *operands, "is one argument too many") : 0;
}

/* getopt takes any prefix of a name, and a script that relied on one would break when a flag is added.
 * Returns the word that it has just read if that is such a prefix, or else NULL. */
static const char *abbreviation(char **argv, const char *name)
{
    const char *word = argv[optind - (optarg == argv[optind - 1] ? 2 : 1)];
    return strcspn(word + 2, "=") == strlen(name) ? NULL : word;
}

int sl_command_parse(const sl_command_t *self, int argc, char **argv, void *settings, msgpack_zone *zone)
{
    sl_option_t all[MAX_OPTIONS];
    const size_t count = flatten(self, all);
    struct option flags[MAX_OPTIONS + 3] = {{"help", no_argument, NULL, HELP},
                                            {"version", no_argument, NULL, VERSION}};
    for (size_t i = 0; i < count; i++)
        flags[2 + i] =
            (struct option){all[i].field.name, all[i].argument ? required_argument : optional_argument, NULL,
                            FIRST_OPTION + (int)i};

    optind = 0; /* starts getopt afresh */
    for (int flag, index = -1; (flag = getopt_long(argc, argv, ":h", flags, &index)) != -1; index = -1) {
        const char *name = index < 0 ? NULL : flags[index].name;
        const char *cut_short = name ? abbreviation(argv, name) : NULL;
        if (cut_short)
            return wrong_call(self, "", cut_short, "is not an option; flags are written in full");
        sl_refusal_t refusal = {0};
        switch (flag) {
        case HELP:
            print_help(self, all, count);
            return 1;
        case VERSION:
            printf("%.*s %s\n", (int)strcspn(self->name, " "), self->name, SL_VERSION);
            return 1;
        case ':':
            return wrong_call(self, "", argv[optind - 1], "needs a value");
        case '?':
            return wrong_call(self, "", optopt ? (char[]){'-', (char)optopt, '\0'} : argv[optind - 1],
                              "is not an option");
        default:
            if (apply(&all[flag - FIRST_OPTION].field, optarg ? optarg : "true", settings, zone, &refusal) <
                0)
                return wrong_call(self, "--", refusal.field, refusal.message);
        }
    }
    return parse_operands(self, argv + optind, settings, zone);
}

int sl_command_start(const sl_command_t *self, int argc, char **argv, void *settings, msgpack_zone *zone)
{
    sl_option_t all[MAX_OPTIONS];
    sl_refusal_t refusal = {0};
    for (size_t i = 0, count = flatten(self, all); i < count; i++)
        if (all[i].preset && apply(&all[i].field, all[i].preset, settings, zone, &refusal) < 0)
            return wrong_call(self, "--", all[i].field.name, refusal.message);
    return sl_command_parse(self, argc, argv, settings, zone);
}

/* sawline replay: what the same boards would have yielded under other settings. */
#include "clients/replay/replay.h"
#include "clients/commands/commands.h"
#include "clients/order/local_orders.h"

static const sl_option_t options[] = {
    {{SL_FIELD("state-dir", sl_read_text, sl_replay_settings_t, state_dir), SL_PATH_RANGE},
     .argument = "DIR",
     .help = "replay the journal in this folder, in place of a FILE"},
    {{SL_FIELD("last", sl_read_int64, sl_replay_settings_t, last), .min = 1, .max = SL_MAX_WHOLE},
     .argument = "N",
     .help = "only the journal's latest N boards"},
    {{SL_FIELD("cutlist", sl_read_text, sl_replay_settings_t, cutlists[SL_REPLAY]), SL_PATH_RANGE},
     .argument = "FILE,...",
     .help = "fill these orders in place of the boards' own pieces"},
    {{SL_FIELD("original-cutlist", sl_read_text, sl_replay_settings_t, cutlists[SL_ORIGINAL]), SL_PATH_RANGE},
     .argument = "FILE,...",
     .help = "the pieces of those jobs in FILE that have none"},
    {{SL_FIELD("kerf", sl_read_margin, sl_replay_settings_t, kerf)},
     .argument = "X",
     .help = "another blade width, for both kinds of cut"},
    {{SL_FIELD("rip-kerf", sl_read_margin, sl_replay_settings_t, own_kerf[SL_Y])},
     .argument = "X",
     .help = "the same for rips alone"},
    {{SL_FIELD("cross-kerf", sl_read_margin, sl_replay_settings_t, own_kerf[SL_X])},
     .argument = "X",
     .help = "the same for cross cuts alone"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline replay",
    .summary = "Plans past boards again with another cut list, kerf, time limit or engine, and compares "
               "yield, boards\n"
               "and pieces with the original. The boards come from a journal, or from a FILE of JSON jobs or "
               "plans.\n"
               "Here a flag wins over a job's own field. The live line is not touched.",
    .example = "sawline replay --state-dir /var/lib/sawline --last 500 --kerf 2.2",
    .operand = {SL_FIELD("FILE", sl_read_text, sl_replay_settings_t, file), SL_PATH_RANGE},
    .groups = {{options, 0},
               {sl_stock_options, offsetof(sl_replay_settings_t, stock)},
               {sl_search_settings_options, offsetof(sl_replay_settings_t, search)},
               {sl_format_options, offsetof(sl_replay_settings_t, format)},
               {sl_cutlist_options, offsetof(sl_replay_settings_t, reading)}},
};

/* The flags are read three ways: over the presets, alone, and the presets alone. */
static int read_flags(sl_replay_settings_t *settings, int argc, char **argv, msgpack_zone *zone)
{
    sl_replay_settings_t presets = *settings;
    sl_replay_settings_t given = {
        .search = {.time_limit_ms = SL_UNCHANGED, .options.engine = (sl_engine_t)SL_UNCHANGED}};
    const int result = sl_command_start(&command, argc, argv, settings, zone);
    if (result != 0)
        return result;
    if (!settings->file == !settings->state_dir || (settings->file && settings->last > 0)) {
        sl_say("%s: give either a FILE, or --state-dir and perhaps --last", command.name);
        return -EINVAL;
    }
    if (sl_command_parse(&command, argc, argv, &given, zone) != 0 ||
        sl_command_start(&command, 1, (char *[]){argv[0], NULL}, &presets, zone) != 0)
        return -EINVAL;
    settings->changes = given.search;
    settings->defaults = presets.search;
    return 0;
}

int sl_replay_main(int argc, char **argv, msgpack_zone *zone)
{
    sl_replay_settings_t settings = {
        .kerf = SL_UNCHANGED, .own_kerf = {SL_UNCHANGED, SL_UNCHANGED}, .search = SL_SEARCH_DEFAULTS};
    const int result = read_flags(&settings, argc, argv, zone);
    return result != 0 ? sl_exit_early(result) : sl_replay_run(&settings, command.name);
}

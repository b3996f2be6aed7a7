#include "proto/settings/search_settings.h"

const char *const sl_engine_names[] = {
    [SL_ENGINE_AUTO] = "auto", [SL_ENGINE_BTHC] = "bthc", [SL_ENGINE_LID] = "lid", NULL};

static const char *const policy_names[] = {
    [SL_POLICY_AUTO] = "auto", [SL_POLICY_FINISH] = "finish", [SL_POLICY_VALUE] = "value", NULL};

const sl_option_t sl_search_settings_options[] = {
    {{SL_FIELD("time-limit-ms", sl_read_real, sl_search_settings_t, time_limit_ms),
      .max = SL_MAX_TIME_LIMIT_MS},
     .argument = "N",
     .help = "time for a job that gives none; 0 asks for the fallback",
     .preset = "200"},
    {{SL_FIELD("engine", sl_read_choice, sl_search_settings_t, options.engine), .choices = sl_engine_names},
     .argument = "E",
     .help = "auto, bthc or lid, for a job that names none",
     .preset = "auto"},
    {{SL_FIELD("seed", sl_read_int64, sl_search_settings_t, options.seed), .max = SL_MAX_WHOLE},
     .argument = "N",
     .help = "seed of the search's random choices",
     .preset = "0"},
    {{SL_FIELD("bthc-depth", sl_read_int, sl_search_settings_t, options.bthc.depth), .min = 1, .max = 64},
     .argument = "N",
     .help = "levels that bthc looks ahead before it commits to a cut"},
    {{SL_FIELD("bthc-lambda1", sl_read_real, sl_search_settings_t, options.bthc.lambda1), .max = 1},
     .argument = "X",
     .help = "threshold of bthc's pruning rule H1, from 0 to 1"},
    {{SL_FIELD("bthc-lambda2", sl_read_real, sl_search_settings_t, options.bthc.lambda2), .max = 1},
     .argument = "X",
     .help = "threshold of bthc's pruning rule H2, from 0 to 1"},
    {{SL_FIELD("cache-mib", sl_read_int, sl_search_settings_t, cache_mib), .max = 1 << 20},
     .argument = "N",
     .help = "memory for the tables that are kept between boards"},
    {{SL_FIELD("order-policy", sl_read_choice, sl_search_settings_t, order_policy), .choices = policy_names},
     .argument = "P",
     .help = "finish (least wood), value (the list's own), or auto: finish for a list with quantities and no "
             "values",
     .preset = "auto"},
    {.field = {0}},
};

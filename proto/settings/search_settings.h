/* The settings of the search, which `sawlined` and `sawline solve` share. */
#ifndef SL_PROTO_SETTINGS_SEARCH_SETTINGS_H
#define SL_PROTO_SETTINGS_SEARCH_SETTINGS_H

#include "core/order/pricing.h"
#include "core/solve.h"
#include "proto/settings/option.h"

#define SL_MAX_TIME_LIMIT_MS 600000

typedef struct {
    double time_limit_ms; /* for a job that gives none; likewise the engine */
    sl_solve_options_t options;
    int cache_mib;
    sl_order_policy_t order_policy;
} sl_search_settings_t;

/* What the options' presets leave out, since the core defines it. */
#define SL_SEARCH_DEFAULTS                                                                                   \
    ((sl_search_settings_t){.options.bthc = SL_BTHC_DEFAULTS, .cache_mib = SL_DEFAULT_CACHE_BYTES >> 20})

extern const sl_option_t sl_search_settings_options[];
extern const char *const sl_engine_names[];

static inline size_t sl_search_settings_cache_bytes(const sl_search_settings_t *self)
{
    return (size_t)self->cache_mib << 20;
}

#endif

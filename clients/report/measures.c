#include "clients/report/measures.h"

static const sl_trade_unit_t metric[] = {{"square metres", "sq m", "m2", 2},
                                         {"cubic metres", "cu m", "m3", 3}};
static const sl_trade_unit_t imperial[] = {{"square feet", "sq ft", "ft2", 1},
                                           {"board feet", "bd ft", "board_feet", 1}};

/* A board foot is a square foot, one inch thick. */
static const sl_trade_t trades[] = {
    {"mm", metric, {1e-6, 1e-9}}, {"cm", metric, {1e-4, 1e-6}},
    {"m", metric, {1, 1}},        {"in", imperial, {1.0 / 144, 1.0 / 144}},
    {"ft", imperial, {1, 12}},
};

const sl_trade_t *sl_trade_find(const sl_node_t *unit)
{
    for (size_t i = 0; i < sizeof trades / sizeof *trades; i++)
        if (sl_node_is_text(unit, trades[i].unit))
            return &trades[i];
    return NULL;
}

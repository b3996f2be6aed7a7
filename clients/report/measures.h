/* A report's areas and volumes as wood is traded: square and cubic metres, or square and board feet. */
#ifndef SL_CLIENTS_REPORT_MEASURES_H
#define SL_CLIENTS_REPORT_MEASURES_H

#include "proto/codec/node.h"

typedef enum { SL_TRADE_AREA, SL_TRADE_VOLUME, SL_TRADE_MEASURES } sl_trade_measure_t;

typedef struct {
    const char *name; /* such as "square metres" */
    const char *heading;
    const char *key; /* the end of a CSV heading */
    int decimals;
} sl_trade_unit_t;

typedef struct {
    const char *unit;                 /* the line's */
    const sl_trade_unit_t *of;        /* for each measure */
    double factor[SL_TRADE_MEASURES]; /* from the line's square and cubic units */
} sl_trade_t;

/* For the `unit` of a reply. NULL if the line has none. */
const sl_trade_t *sl_trade_find(const sl_node_t *unit);

#endif

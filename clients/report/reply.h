/* Reads the daemon's reply to `report`. */
#ifndef SL_CLIENTS_REPORT_REPLY_H
#define SL_CLIENTS_REPORT_REPLY_H

#include "clients/report/measures.h"
#include "proto/codec/message.h"

/* The nodes point into it, so it must not be copied. */
typedef struct {
    sl_refusal_t refusal;
    sl_node_t root, by, rows, total;
    int area_exponent;       /* of ten, in `area_unit` */
    const sl_trade_t *trade; /* or NULL */
} sl_report_reply_t;

/* Borrows the bytes. Returns 0 and a reply that is to be closed, -EBADMSG or -ENOMEM. */
int sl_report_reply_open(sl_report_reply_t *self, sl_bytes_t bytes);
void sl_report_reply_close(sl_report_reply_t *self);

/* A figure of a row or of the total, such as "boards", "cut". The group may be NULL. It is NaN if absent. */
double sl_report_figure(const sl_node_t *row, const char *group, const char *key);

/* Whether the line has a unit, and for a volume whether the rows are by material. */
bool sl_report_has_measure(const sl_report_reply_t *self, sl_trade_measure_t measure);

/* One of a row's areas, such as "boards", in the trade's units. A volume is NaN if it has no thickness. */
double sl_report_measure(const sl_report_reply_t *self, const sl_node_t *row, const char *area,
                         sl_trade_measure_t measure);

/* Empty if it is absent. */
msgpack_object_str sl_report_text(const sl_node_t *map, const char *key);

enum { SL_MAX_AREA_TEXT = 48 };

/* An area of the reply in square units of the jobs, with all its digits. Returns `out`. */
const char *sl_report_area_text(const sl_report_reply_t *self, double area, char out[SL_MAX_AREA_TEXT]);

#endif

#include "clients/report/reply.h"

#include <math.h>
#include <string.h>

enum { FINEST_EXPONENT = -12, COARSEST_EXPONENT = 24 };

int sl_report_reply_open(sl_report_reply_t *self, sl_bytes_t bytes)
{
    *self = (sl_report_reply_t){0};
    const int error = sl_message_open(bytes, &self->refusal, &self->root);
    if (error)
        return error == -ENOMEM ? error : -EBADMSG;
    self->by = sl_node_member(&self->root, "by");
    self->rows = sl_node_member(&self->root, "rows");
    self->total = sl_node_member(&self->root, "total");
    const double exponent = rint(log10(sl_report_figure(&self->root, NULL, "area_unit")));
    if (self->rows.value.type != MSGPACK_OBJECT_ARRAY ||
        !(exponent >= FINEST_EXPONENT && exponent <= COARSEST_EXPONENT)) {
        sl_report_reply_close(self);
        return -EBADMSG;
    }
    self->area_exponent = (int)exponent;
    const sl_node_t unit = sl_node_member(&self->root, "unit");
    self->trade = sl_trade_find(&unit);
    return 0;
}

void sl_report_reply_close(sl_report_reply_t *self)
{
    sl_message_close(&self->root);
}

double sl_report_figure(const sl_node_t *row, const char *group, const char *key)
{
    const sl_node_t map = group ? sl_node_member(row, group) : *row;
    const sl_node_t member = sl_node_member(&map, key);
    double number;
    return sl_node_number(&member, &number) ? number : NAN;
}

bool sl_report_has_measure(const sl_report_reply_t *self, sl_trade_measure_t measure)
{
    return self->trade && (measure == SL_TRADE_AREA || sl_node_is_text(&self->by, "material"));
}

double sl_report_measure(const sl_report_reply_t *self, const sl_node_t *row, const char *area,
                         sl_trade_measure_t measure)
{
    const double depth = measure == SL_TRADE_VOLUME ? sl_report_figure(row, NULL, "thickness") : 1;
    return sl_report_figure(row, "area", area) * pow(10, self->area_exponent) * depth *
           self->trade->factor[measure];
}

msgpack_object_str sl_report_text(const sl_node_t *map, const char *key)
{
    const msgpack_object value = sl_node_member(map, key).value;
    return (value.type == MSGPACK_OBJECT_STR ? value : sl_text_object("")).via.str;
}

/* An area has at most 15 digits, which a double carries through the division unharmed. */
const char *sl_report_area_text(const sl_report_reply_t *self, double area, char out[SL_MAX_AREA_TEXT])
{
    const int exponent = area > 0 ? self->area_exponent : 0;
    if (exponent > 0)
        snprintf(out, SL_MAX_AREA_TEXT, "%.0f%0*d", area, exponent, 0);
    else
        snprintf(out, SL_MAX_AREA_TEXT, "%.*f", -exponent, area / pow(10, -exponent));
    return out;
}

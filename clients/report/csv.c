#include "clients/report/csv.h"

#include <math.h>

#include "clients/report/reply.h"
#include "clients/shared/emit.h"

typedef struct {
    const char *group; /* or NULL */
    const char *key;
    const char *only_by; /* or NULL */
} column_t;

/* clang-format off */
static const column_t columns[] = {
    {.key = "thickness", .only_by = "material"},
    {"boards", .key = "planned"}, {"boards", .key = "cut"}, {"boards", .key = "rejected"},
    {"boards", .key = "unacknowledged"}, {"boards", .key = "shared", .only_by = "order"},
    {"pieces", .key = "planned"}, {"pieces", .key = "made"}, {"pieces", .key = "rejected"},
    {"pieces", .key = "unacknowledged"}, {"pieces", .key = "remade"},
    {.key = "yield"},
    {"area", .key = "boards"}, {"area", .key = "pieces"}, {"area", .key = "offcuts"}, {"area", .key = "kerf"},
    {"area", .key = "trim"}, {"area", .key = "defects"}, {"area", .key = "waste"},
    {"pieces", .key = "spoilt"},
    {0},
};
/* clang-format on */

/* Each row says what was summed, so that it still does when it is copied elsewhere. */
static const char *const span_keys[] = {"from", "to", "time_zone", NULL};

/* These come last, and only on a line that has a unit, so that no other column moves. */
static const char *const measured_areas[] = {"boards", "pieces", NULL};

static bool is_shown(const sl_report_reply_t *reply, const column_t *column)
{
    return !column->only_by || sl_node_is_text(&reply->by, column->only_by);
}

static void emit_text(sl_writer_t *out, const sl_node_t *map, const char *key)
{
    const msgpack_object_str text = sl_report_text(map, key);
    if (text.size > 0)
        sl_emit_cell(out, text.ptr, text.size);
}

static void emit_measure_headings(const sl_report_reply_t *reply, sl_writer_t *out)
{
    sl_emit(out, ",unit");
    for (sl_trade_measure_t measure = 0; measure < SL_TRADE_MEASURES; measure++)
        for (const char *const *area = measured_areas; *area && sl_report_has_measure(reply, measure); area++)
            sl_emit(out, ",%s_%s", *area, reply->trade->of[measure].key);
}

static void emit_measures(const sl_report_reply_t *reply, const sl_node_t *row, sl_writer_t *out)
{
    sl_emit(out, ",%s", reply->trade->unit);
    for (sl_trade_measure_t measure = 0; measure < SL_TRADE_MEASURES; measure++) {
        for (const char *const *area = measured_areas; *area && sl_report_has_measure(reply, measure);
             area++) {
            const double figure = sl_report_measure(reply, row, *area, measure);
            if (isnan(figure))
                sl_emit(out, ",");
            else
                sl_emit(out, ",%.6f", figure);
        }
    }
}

/* Without the byte-order mark, Excel takes UTF-8 for a code page. */
static void emit_headings(const sl_report_reply_t *reply, sl_writer_t *out)
{
    sl_emit(out, "\ufeff");
    emit_text(out, &reply->root, "by");
    for (const column_t *column = columns; column->key; column++)
        if (is_shown(reply, column))
            sl_emit(out, ",%s%s%s", column->group ? column->group : "", column->group ? "_" : "",
                    column->key);
    for (const char *const *key = span_keys; *key; key++)
        sl_emit(out, ",report_%s", *key);
    if (reply->trade)
        emit_measure_headings(reply, out);
    sl_emit(out, "\r\n");
}

static void emit_row(const sl_report_reply_t *reply, const sl_node_t *row, sl_writer_t *out)
{
    emit_text(out, row, "name");
    for (const column_t *column = columns; column->key; column++) {
        if (!is_shown(reply, column))
            continue;
        const double figure = sl_report_figure(row, column->group, column->key);
        if (isnan(figure))
            sl_emit(out, ",");
        else if (column->group && strcmp(column->group, "area") == 0)
            sl_emit(out, ",%s", sl_report_area_text(reply, figure, (char[SL_MAX_AREA_TEXT]){0}));
        else
            sl_emit(out, ",%.15g", figure);
    }
    for (const char *const *key = span_keys; *key; key++) {
        sl_emit(out, ",");
        emit_text(out, &reply->root, *key);
    }
    if (reply->trade)
        emit_measures(reply, row, out);
    sl_emit(out, "\r\n");
}

int sl_report_write_csv(sl_bytes_t reply, sl_writer_t *out)
{
    sl_report_reply_t report;
    const int error = sl_report_reply_open(&report, reply);
    if (error)
        return error;
    emit_headings(&report, out);
    for (size_t i = 0; i < sl_node_count(&report.rows); i++) {
        const sl_node_t row = sl_node_element(&report.rows, i);
        emit_row(&report, &row, out);
    }
    sl_report_reply_close(&report);
    return out->failed ? -ENOMEM : 0;
}

/* A plan's labels, laid out once for every kind of printer. Places are in mm from the top left corner. */
#ifndef SL_CLIENTS_EXPORT_LABELS_LABELS_H
#define SL_CLIENTS_EXPORT_LABELS_LABELS_H

#include "clients/export/formats.h"

enum { SL_MAX_LABELS = 10000, SL_LABEL_MAX_LINES = 64, SL_LABEL_LINE_SIZE = 320, SL_QUIET_MODULES = 4 };

typedef struct {
    double x, y, width;
    double type; /* the size of its letters */
    bool is_bold;
    char text[SL_LABEL_LINE_SIZE]; /* UTF-8 with no control characters */
} sl_label_line_t;

/* A QR code. Its place includes the quiet zone. */
typedef struct {
    double x, y, side;
    int modules;                 /* to a side, without the quiet zone */
    const unsigned char *pixels; /* row after row, '1' for a dark module */
} sl_barcode_t;

typedef struct {
    size_t number, total; /* it is the number-th of the plan, from 1 */
    sl_label_line_t lines[SL_LABEL_MAX_LINES];
    size_t line_count;
    sl_barcode_t barcode;
    struct {
        double x, y, width;
    } rule; /* a thin line below the size */
} sl_label_t;

typedef struct {
    double width, height;
    double narrowness; /* of the printer's font, against a wide sans-serif's 1 */
} sl_label_stock_t;

/* The labels of a roll, as the settings give them. */
sl_label_stock_t sl_label_roll(const sl_export_settings_t *settings);

typedef void sl_label_fn(void *context, const sl_label_t *label);

/* Hands over a label for each piece and offcut, in the order in which they leave the saw. Returns as
 * sl_export_write does. */
int sl_labels_print(const sl_decoded_plan_t *plan, sl_label_stock_t stock, sl_label_fn *print, void *context,
                    sl_refusal_t *refusal);

/* Gives the piece or the offcut that has the label with that number, or NULL. Returns likewise. */
int sl_labels_find(const sl_decoded_plan_t *plan, size_t number, const sl_mark_t **out,
                   sl_refusal_t *refusal);

/* layout.c: sets the lines, and the place of the barcode, on a label that has its number. */
void sl_label_lay_out(sl_label_t *label, sl_label_stock_t stock, const sl_decoded_plan_t *plan,
                      const sl_mark_t *mark);

#endif

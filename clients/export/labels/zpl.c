/* Labels in ZPL II, the language of Zebra's printers and of many others. */
#include <ctype.h>
#include <math.h>

#include "clients/export/labels/labels.h"

/* Of font 0, the printer's own scalable one. */
#define NARROWNESS 0.85

enum { MAX_GRAPHIC_BYTES = 99999 };

typedef struct {
    sl_writer_t *out;
    sl_label_stock_t stock;
    int dots_per_mm;
    const char *font; /* empty for font 0 */
} printer_t;

static int dots(const printer_t *self, double mm)
{
    return (int)lrint(mm * self->dots_per_mm);
}

/* The printer finds its commands before it decodes a field's _XX, so nothing in that form can be one. A field
 * block would decode a second time, which is why the lines come ready broken. */
static void print_line(const printer_t *self, const sl_label_line_t *line)
{
    const int type = dots(self, line->type);
    sl_emit(self->out, "^FO%d,%d", dots(self, line->x), dots(self, line->y + line->type / 5));
    if (*self->font)
        sl_emit(self->out, "^A@N,%d,%d,%s^FH^FD", type, type, self->font);
    else
        sl_emit(self->out, "^A0N,%d,%d^FH^FD", type, type);
    for (const unsigned char *at = (const unsigned char *)line->text; *at; at++)
        sl_emit(self->out, isalnum(*at) || *at == ' ' || *at == '.' || *at == ':' ? "%c" : "_%02X", *at);
    sl_emit(self->out, "^FS\n");
}

/* As graphics, with a whole number of dots to a module. A colon repeats the row above. */
static void print_barcode(const printer_t *self, const sl_barcode_t *code)
{
    const int side = dots(self, code->side);
    const int pitch = SL_MAX(side / (code->modules + 2 * SL_QUIET_MODULES), 1), size = pitch * code->modules;
    const int row_bytes = (size + 7) / 8, quiet = SL_MAX((side - size) / 2, 0);
    const int rows_at_once = MAX_GRAPHIC_BYTES / (row_bytes * pitch);
    for (int row = 0; row < code->modules; row++) {
        if (row % rows_at_once == 0) {
            const int bytes = row_bytes * pitch * SL_MIN(rows_at_once, code->modules - row);
            sl_emit(self->out, "%s^FO%d,%d^GFA,%d,%d,%d,", row > 0 ? "^FS\n" : "",
                    dots(self, code->x) + quiet, dots(self, code->y) + quiet + row * pitch, bytes, bytes,
                    row_bytes);
        }
        const unsigned char *modules = code->pixels + (ptrdiff_t)row * code->modules;
        for (int x = 0; x < 8 * row_bytes; x += 4) {
            int digit = 0;
            for (int dot = x; dot < x + 4; dot++)
                digit = 2 * digit + (dot < size && modules[dot / pitch] == '1');
            sl_write_raw(self->out, &"0123456789ABCDEF"[digit], 1);
        }
        for (int again = 1; again < pitch; again++)
            sl_write_raw(self->out, ":", 1);
    }
    sl_emit(self->out, "^FS\n");
}

static void print_label(void *context, const sl_label_t *label)
{
    const printer_t *self = context;
    sl_emit(self->out, "^XA^CI28^PW%d^LL%d^LH0,0\n", dots(self, self->stock.width),
            dots(self, self->stock.height));
    for (size_t i = 0; i < label->line_count; i++)
        print_line(self, &label->lines[i]);
    sl_emit(self->out, "^FO%d,%d^GB%d,2,2^FS\n", dots(self, label->rule.x), dots(self, label->rule.y),
            dots(self, label->rule.width));
    print_barcode(self, &label->barcode);
    sl_emit(self->out, "^XZ\n");
}

int sl_export_zpl(const sl_decoded_plan_t *self, const sl_export_settings_t *settings, sl_writer_t *out,
                  sl_refusal_t *refusal)
{
    static const int dots_per_mm[] = {[SL_DPI_203] = 8, [SL_DPI_300] = 12, [SL_DPI_600] = 24};
    printer_t printer = {out, sl_label_roll(settings), dots_per_mm[settings->dpi], settings->font};
    if (!*printer.font)
        printer.stock.narrowness = NARROWNESS;
    return sl_labels_print(self, printer.stock, print_label, &printer, refusal);
}

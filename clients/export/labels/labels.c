#include "clients/export/labels/labels.h"

#include <inttypes.h>
#include <zint.h>

#include "clients/export/panels.h"

enum { MEDIUM_CORRECTION = 2, ECI_UTF8 = 26 };

sl_label_stock_t sl_label_roll(const sl_export_settings_t *settings)
{
    const double *size = settings->label_size;
    return size[0] > 0 ? (sl_label_stock_t){size[0], size[1], 1} : (sl_label_stock_t){100, 50, 1};
}

static bool is_ascii(const char *text)
{
    while (*text && (unsigned char)*text < 0x80)
        text++;
    return !*text;
}

/* Returns the owner of the barcode's pixels, or NULL. The largest QR code holds twice the longest id. */
static struct zint_symbol *encode(const sl_decoded_plan_t *plan, sl_label_t *label)
{
    char code[1024 + 64];
    int size = snprintf(code, sizeof code, "%s#%zu", plan->id, label->number);
    if (plan->attempt > 1)
        size += snprintf(code + size, sizeof code - (size_t)size, "r%" PRId64, plan->attempt);
    struct zint_symbol *symbol = ZBarcode_Create();
    if (!symbol)
        return NULL;
    symbol->symbology = BARCODE_QRCODE;
    symbol->option_1 = MEDIUM_CORRECTION;
    symbol->eci = is_ascii(code) ? 0 : ECI_UTF8; /* which some readers lack, so only where it is needed */
    symbol->scale = 0.5F;                        /* a pixel for each module */
    symbol->output_options = OUT_BUFFER_INTERMEDIATE;
    if (ZBarcode_Encode_and_Buffer(symbol, (const unsigned char *)code, size, 0) >= ZINT_ERROR) {
        ZBarcode_Delete(symbol);
        return NULL;
    }
    label->barcode.modules = symbol->bitmap_width;
    label->barcode.pixels = symbol->bitmap;
    return symbol;
}

/* A piece leaves with the cut that frees it, unless it has to wait its turn in a stack. */
static const sl_export_panel_t *next_to_leave(const sl_panels_t *panels, const sl_export_panel_t *panel)
{
    if (panels->has_stacks)
        return sl_panels_next(panel, panels->items);
    return panel + 1 < panels->items + panels->count ? panel + 1 : NULL;
}

int sl_labels_find(const sl_decoded_plan_t *plan, size_t number, const sl_mark_t **out, sl_refusal_t *refusal)
{
    sl_panels_t panels;
    const int error = sl_panels_saw(plan, &panels, refusal);
    if (error)
        return error;
    const sl_export_panel_t *panel = panels.items;
    while (panel && !(panel->mark && --number == 0))
        panel = next_to_leave(&panels, panel);
    *out = panel ? panel->mark : NULL;
    free(panels.items);
    return 0;
}

int sl_labels_print(const sl_decoded_plan_t *plan, sl_label_stock_t stock, sl_label_fn *print, void *context,
                    sl_refusal_t *refusal)
{
    sl_label_t label = {.total = plan->pieces.count + plan->offcuts.count};
    if (label.total > SL_MAX_LABELS)
        return SL_CANNOT_EXPORT(refusal, "a file holds up to %d labels, and this plan needs %zu",
                                SL_MAX_LABELS, label.total);
    sl_panels_t panels;
    int error = sl_panels_saw(plan, &panels, refusal);
    if (error)
        return error;
    for (const sl_export_panel_t *panel = panels.items; !error && panel;
         panel = next_to_leave(&panels, panel)) {
        if (!panel->mark)
            continue;
        label.number++;
        sl_label_lay_out(&label, stock, plan, panel->mark);
        struct zint_symbol *symbol = encode(plan, &label);
        if (symbol)
            print(context, &label);
        else
            error = -ENOMEM;
        ZBarcode_Delete(symbol);
    }
    free(panels.items);
    return error;
}

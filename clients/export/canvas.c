#include "clients/export/canvas.h"

size_t sl_canvas_kind(const sl_canvas_t *self, const sl_mark_t *piece)
{
    for (size_t kind = 0; kind < self->kind_count; kind++)
        if (sl_mark_compare(self->kinds[kind].first, piece) == 0)
            return kind;
    return SL_MAX_KINDS;
}

/* Tints of Okabe and Ito's colours, light enough for black text. */
static const char *colour_of(size_t kind)
{
    static const char *const colours[] = {"#aad9f4", "#f5d48c", "#9edac9", "#e9c3d8",
                                          "#f8f2a6", "#8fbfdd", "#efbd99"};
    return colours[kind % (sizeof colours / sizeof *colours)];
}

void sl_canvas_box(sl_canvas_t *self, sl_box_t box, const char *attributes)
{
    sl_emit(self->out, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" %s/>\n", box.x, box.y,
            box.width, box.height, attributes);
}

void sl_canvas_piece(sl_canvas_t *self, sl_box_t box, size_t kind)
{
    char look[64];
    snprintf(look, sizeof look, "fill=\"%s\" stroke=\"#222\" stroke-width=\".8\"", colour_of(kind));
    sl_canvas_box(self, box, look);
}

void sl_canvas_blade_mark(sl_canvas_t *self, double x, double y)
{
    sl_emit(self->out, "<path class=\"blade\" d=\"M%.1f %.1fl-14 -5v10z\" fill=\"#005f96\"/>\n", x, y);
}

void sl_canvas_text(sl_canvas_t *self, double x, double y, double size, const char *attributes,
                    const char *text)
{
    sl_emit(self->out, "<text x=\"%.1f\" y=\"%.1f\" font-size=\"%.0f\" %s>", x, y, size, attributes);
    sl_emit_markup(self->out, text, SIZE_MAX);
    sl_emit(self->out, "</text>\n");
}

const char *sl_text_closer(const char *name)
{
    enum { FIRST_RIGHT_TO_LEFT = 0x590 };
    while (*name)
        if (sl_utf8_next(&name) >= FIRST_RIGHT_TO_LEFT)
            return "\u200e"; /* the left-to-right mark */
    return "";
}

double sl_text_width(const char *text, double size)
{
    double width = 0;
    while (*text)
        width += sl_utf8_next(&text) >= 0x2e80 ? 1.05 : 0.62; /* East Asian scripts are square */
    return width * size;
}

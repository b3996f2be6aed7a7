/* Labels as a page for a browser to print: one file, with no script and nothing to fetch. */
#include <ctype.h>

#include "clients/export/labels/labels.h"
#include "clients/export/markup.h"

/* In mm. The labels are centred on the page. */
typedef struct {
    const char *name;
    double width, height;
    int columns, rows;
    double gutter; /* between the columns */
    sl_label_stock_t label;
} paper_t;

static const paper_t papers[] = {
    [SL_PAPER_A4] = {"A4", 210, 297, 2, 5, 2.5, {99.1, 57, 1}},
    [SL_PAPER_LETTER] = {"Letter", 215.9, 279.4, 2, 5, 4.76, {101.6, 50.8, 1}},
    [SL_PAPER_ROLL] = {.name = "Roll", .columns = 1, .rows = 1},
};

typedef struct {
    sl_writer_t *out;
    paper_t paper;
} sheet_t;

static const char style[] =
    "body { margin: 0; color: #000; font-family: Arial, 'Liberation Sans', sans-serif }\n"
    "section { position: relative; overflow: hidden; contain: strict; background: #fff }\n"
    "section + section { break-before: page }\n"
    "article, article > * { position: absolute; margin: 0 }\n"
    "article p { line-height: 1.2; white-space: pre; overflow-x: clip; text-overflow: ellipsis }\n"
    "hr { border: 0; border-top: 0.2mm solid #000 }\n"
    "@media print { header { display: none } }\n"
    "@media screen {\n"
    "body { background: #e4e7ea; padding: 16px }\n"
    "header, section { margin: 0 auto 16px }\n"
    "header { max-width: 210mm; line-height: 1.5; overflow-wrap: anywhere }\n"
    "h1 { font-size: 22px; margin: 0 }\n"
    "header p { margin: 4px 0 }\n"
    "nav > * { display: inline-block; margin: 4px 8px 0 0; padding: 10px 20px; border-radius: 6px;\n"
    "  background: #fff; color: #005f96; text-decoration: none }\n"
    "nav b { background: #005f96; color: #fff }\n"
    "section { box-shadow: 0 1px 4px #0005 }\n"
    "article { outline: 1px dashed #aaa; outline-offset: -1px; border-radius: 2mm }\n"
    "}\n";

/* One shape, since abutting ones would show seams. */
static void print_barcode(sl_writer_t *out, const sl_barcode_t *code)
{
    const int count = code->modules, side = count + 2 * SL_QUIET_MODULES;
    sl_emit(
        out,
        "<svg style=\"left:%.2fmm;top:%.2fmm\" width=\"%.2fmm\" height=\"%.2fmm\" viewBox=\"%d %d %d %d\" "
        "shape-rendering=\"crispEdges\"><path d=\"",
        code->x, code->y, code->side, code->side, -SL_QUIET_MODULES, -SL_QUIET_MODULES, side, side);
    for (int y = 0; y < count; y++) {
        const unsigned char *row = code->pixels + (ptrdiff_t)y * count;
        for (int x = 0, end = 0; x < count; x = ++end) {
            while (end < count && row[end] == '1')
                end++;
            if (end > x)
                sl_emit(out, "M%d %dH%dv1H%dz", x, y, end, x);
        }
    }
    sl_emit(out, "\"/></svg>\n");
}

static void print_label(void *context, const sl_label_t *label)
{
    const sheet_t *self = context;
    const paper_t *paper = &self->paper;
    const int places = paper->columns * paper->rows, place = (int)((label->number - 1) % (size_t)places);
    const int column = place % paper->columns, row = place / paper->columns;
    const double pitch = paper->label.width + paper->gutter;
    sl_emit(self->out, "%s<article style=\"left:%.2fmm;top:%.2fmm\">\n", place == 0 ? "<section>\n" : "",
            (paper->width + paper->gutter - paper->columns * pitch) / 2 + column * pitch,
            (paper->height - paper->rows * paper->label.height) / 2 + row * paper->label.height);
    for (const sl_label_line_t *line = label->lines; line < label->lines + label->line_count; line++) {
        sl_emit(self->out, "<p style=\"left:%.2fmm;top:%.2fmm;width:%.2fmm;font-size:%.2fmm%s\">", line->x,
                line->y, line->width, line->type, line->is_bold ? ";font-weight:bold" : "");
        sl_emit_markup(self->out, line->text, SIZE_MAX);
        sl_emit(self->out, "</p>\n");
    }
    sl_emit(self->out, "<hr style=\"left:%.2fmm;top:%.2fmm;width:%.2fmm\">\n", label->rule.x, label->rule.y,
            label->rule.width);
    print_barcode(self->out, &label->barcode);
    sl_emit(self->out, "</article>\n%s",
            place == places - 1 || label->number == label->total ? "</section>\n" : "");
}

static void offer_papers(sl_writer_t *out, const sl_decoded_plan_t *plan,
                         const sl_export_settings_t *settings)
{
    const sl_label_stock_t roll = sl_label_roll(settings);
    sl_emit(out, "<nav>");
    for (sl_paper_t paper = 0; sl_papers[paper]; paper++) {
        if (paper == settings->paper) {
            sl_emit(out, "<b>%s</b>", papers[paper].name);
            continue;
        }
        sl_emit(out, "<a href=\"?id=");
        for (const unsigned char *at = (const unsigned char *)plan->id; *at; at++)
            sl_emit(out, isalnum(*at) ? "%c" : "%%%02X", *at);
        sl_emit(out, "&amp;attempt=%lld", (long long)plan->attempt);
        sl_emit(out, "&amp;label-paper=%s&amp;label-size=%gx%g\">%s</a>", sl_papers[paper], roll.width,
                roll.height, papers[paper].name);
    }
    sl_emit(out, "</nav>\n");
}

static void print_heading(const sheet_t *self, const sl_decoded_plan_t *plan,
                          const sl_export_settings_t *settings)
{
    sl_writer_t *out = self->out;
    const paper_t *paper = &self->paper;
    const size_t count = plan->pieces.count + plan->offcuts.count;
    sl_emit(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                 "<meta name=\"viewport\" content=\"width=840\">\n<link rel=\"icon\" "
                 "href=\"data:,\">\n<title>Labels for ");
    sl_emit_markup(out, plan->id, SIZE_MAX);
    sl_emit(out, "</title>\n<style>\n");
    sl_write_raw(out, style, strlen(style));
    sl_emit(out,
            "@page { size: %gmm %gmm; margin: 0 }\nsection { width: %gmm; height: %gmm }\n"
            "article { width: %gmm; height: %gmm }\n</style>\n<header>\n<h1>Labels for ",
            paper->width, paper->height, paper->width, paper->height, paper->label.width,
            paper->label.height);
    sl_emit_markup(out, plan->id, SIZE_MAX);
    sl_emit(out, "</h1>\n<p>");
    if (count == 0)
        sl_emit(out, "This plan has no pieces or offcuts.");
    else if (settings->paper == SL_PAPER_ROLL)
        sl_emit(out, "For a roll of %g \u00d7 %g mm labels.", paper->width, paper->height);
    else
        sl_emit(out, "For %s sheets of %d labels, each %g \u00d7 %g mm.", paper->name,
                paper->columns * paper->rows, paper->label.width, paper->label.height);
    sl_emit(out, "%s</p>\n", count > 0 ? " Print at 100%, with no margins." : "");
    if (settings->is_from_url && count > 0)
        offer_papers(out, plan, settings);
    sl_emit(out, "</header>\n");
}

int sl_export_labels(const sl_decoded_plan_t *self, const sl_export_settings_t *settings, sl_writer_t *out,
                     sl_refusal_t *refusal)
{
    sheet_t sheet = {out, papers[settings->paper]};
    if (settings->paper == SL_PAPER_ROLL) {
        sheet.paper.label = sl_label_roll(settings);
        sheet.paper.width = sheet.paper.label.width;
        sheet.paper.height = sheet.paper.label.height;
    }
    print_heading(&sheet, self, settings);
    const int error = sl_labels_print(self, sheet.paper.label, print_label, &sheet, refusal);
    sl_emit(out, "</html>\n");
    return error;
}

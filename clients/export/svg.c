/* A plan as a page: a heading, the board, a key and the cuts. */
#include <inttypes.h>
#include <math.h>

#include "clients/export/canvas.h"

enum { LINE = 22, KEY_COLUMNS = 3, CUT_COLUMNS = 6, MAX_TITLE = 64, MAX_NAME = 22 };

static void find_kinds(sl_canvas_t *self)
{
    for (size_t i = 0; i < self->plan->pieces.count; i++) {
        const sl_mark_t *piece = &self->plan->pieces.items[i];
        const size_t kind = sl_canvas_kind(self, piece->name);
        if (kind < SL_MAX_KINDS)
            self->kinds[kind].count++;
        else if (self->kind_count < SL_MAX_KINDS)
            self->kinds[self->kind_count++] = (sl_kind_t){piece, 1};
    }
}

static void draw_heading(sl_canvas_t *self)
{
    const sl_decoded_plan_t *plan = self->plan;
    sl_emit(self->out, "<text x=\"%d\" y=\"36\" font-size=\"22\" font-weight=\"bold\">", SL_PAGE_MARGIN);
    sl_canvas_escape(self, plan->id, MAX_TITLE);
    sl_emit(self->out, "</text>\n<text x=\"%d\" y=\"60\" font-size=\"15\">", SL_PAGE_MARGIN);
    if (plan->station) {
        sl_canvas_escape(self, plan->station, MAX_TITLE);
        sl_emit(self->out, " no. %" PRId64 " \u00b7 ", plan->seq);
    }
    sl_emit(self->out, "%.13g \u00d7 %.13g \u00b7 kerf %.13g \u00b7 yield %.1f%% \u00b7 ",
            sl_in_units(plan->board[SL_X]), sl_in_units(plan->board[SL_Y]), sl_in_units(plan->kerf),
            100 * plan->yield);
    sl_canvas_escape(self, plan->note ? plan->note : plan->status, 2 * (size_t)MAX_TITLE);
    sl_emit(self->out, "</text>\n");
    self->y = 84;
}

/* Cells run down each column in turn. Returns the cell's top left corner. */
static sl_box_t cell(const sl_canvas_t *self, size_t index, size_t count, size_t columns)
{
    const size_t rows = (count + columns - 1) / columns;
    const size_t column = index / rows;
    const double width = (SL_PAGE_WIDTH - 2.0 * SL_PAGE_MARGIN) / (double)columns;
    return (sl_box_t){SL_PAGE_MARGIN + (double)column * width, self->y + (double)(index % rows) * LINE, 26,
                      17};
}

static void end_table(sl_canvas_t *self, size_t count, size_t columns)
{
    self->y += ceil((double)count / (double)columns) * LINE + LINE / 2.0;
}

static void draw_key(sl_canvas_t *self)
{
    const char *const others[][2] = {
        {"waste", SL_WASTE_LOOK " stroke=\"#000\""}, {"defect", SL_DEFECT_LOOK}, {"offcut", SL_OFFCUT_LOOK}};
    const size_t count = self->kind_count + (self->plan->offcuts.count > 0 ? 3 : 2);
    for (size_t i = 0; i < count; i++) {
        const sl_box_t box = cell(self, i, count, KEY_COLUMNS);
        if (i >= self->kind_count) {
            sl_canvas_box(self, box, others[i - self->kind_count][1]);
            sl_canvas_text(self, box.x + 34, box.y + 13, 14, "", others[i - self->kind_count][0]);
            continue;
        }
        const sl_mark_t *piece = self->kinds[i].first;
        sl_canvas_piece(self, box, i);
        sl_canvas_text(self, box.x + 13, box.y + 13, 12, "text-anchor=\"middle\"",
                       (char[]){(char)('A' + i), '\0'});
        sl_emit(self->out, "<text x=\"%.0f\" y=\"%.0f\" font-size=\"14\">", box.x + 34, box.y + 13);
        sl_canvas_escape(self, piece->name, MAX_NAME);
        sl_emit(self->out, "%s: %.13g \u00d7 %.13g (%zu)</text>\n", sl_text_closer(piece->name),
                sl_in_units(sl_rect_size(&piece->rect, SL_X)), sl_in_units(sl_rect_size(&piece->rect, SL_Y)),
                self->kinds[i].count);
    }
    end_table(self, count, KEY_COLUMNS);
}

static void draw_cuts(sl_canvas_t *self)
{
    const sl_decoded_plan_t *plan = self->plan;
    const size_t count = SL_MIN(plan->cut_count, SL_MAX_NUMBERED_CUTS);
    if (count == 0)
        return;
    char text[128];
    snprintf(text, sizeof text, "%s%zu cut%s, each measured from the left or lower edge of its panel",
             count < plan->cut_count ? "The first " : "", count, count == 1 ? "" : "s");
    sl_canvas_text(self, SL_PAGE_MARGIN, self->y + 13, 14, "font-weight=\"bold\"", text);
    self->y += LINE;
    for (size_t i = 0; i < count; i++) {
        const sl_box_t box = cell(self, i, count, CUT_COLUMNS);
        snprintf(text, sizeof text, "%zu", i + 1);
        sl_canvas_text(self, box.x + 26, box.y + 13, 14, "text-anchor=\"end\" font-weight=\"bold\"", text);
        snprintf(text, sizeof text, "%s %.13g%s", sl_cut_kind(&plan->cuts[i]),
                 sl_in_units(sl_fence(&plan->cuts[i])), plan->cuts[i].stage == 0 ? " (trim)" : "");
        sl_canvas_text(self, box.x + 34, box.y + 13, 14, "", text);
    }
    end_table(self, count, CUT_COLUMNS);
}

/* The page's height is known only once its body is drawn. */
static void frame(sl_canvas_t *self, sl_writer_t *out)
{
    sl_writer_t *body = self->out;
    self->out = out;
    sl_emit(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %.0f\" font-family=\"sans-serif\" "
            "role=\"img\">\n<title>",
            SL_PAGE_WIDTH, self->y);
    sl_canvas_escape(self, self->plan->id, SIZE_MAX);
    sl_emit(
        out,
        "</title>\n<defs>\n"
        "<pattern id=\"waste\" width=\"7\" height=\"7\" patternUnits=\"userSpaceOnUse\" "
        "patternTransform=\"rotate(45)\">"
        "<path d=\"M0 0h7v7H0z\" fill=\"#f0f0f0\"/><path d=\"M1 0v7\" stroke=\"#999\"/></pattern>\n"
        "<pattern id=\"offcut\" width=\"9\" height=\"9\" patternUnits=\"userSpaceOnUse\">"
        "<path d=\"M0 0h9v9H0z\" fill=\"#fff\"/><circle cx=\"4\" cy=\"4\" r=\"1\" fill=\"#999\"/></pattern>\n"
        "</defs>\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n");
    out->failed |= body->failed;
    if (!body->failed)
        sl_write_raw(out, body->buffer.data, body->buffer.size);
    sl_emit(out, "</svg>\n");
    sl_writer_reset(body);
}

void sl_export_svg(const sl_decoded_plan_t *self, sl_writer_t *out)
{
    sl_canvas_t canvas = {.plan = self, .out = &(sl_writer_t){.failed = false}};
    find_kinds(&canvas);
    draw_heading(&canvas);
    sl_canvas_board(&canvas, SIZE_MAX);
    draw_key(&canvas);
    draw_cuts(&canvas);
    frame(&canvas, out);
}

void sl_export_svg_step(const sl_decoded_plan_t *self, size_t cut, sl_writer_t *out)
{
    sl_canvas_t canvas = {.plan = self, .out = &(sl_writer_t){.failed = false}, .y = SL_PAGE_MARGIN};
    find_kinds(&canvas);
    sl_canvas_board(&canvas, SL_MIN(cut, self->cut_count + 1));
    frame(&canvas, out);
}

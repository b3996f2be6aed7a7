/* A plan as a page: a heading, the board, a key and the cuts. */
#include <inttypes.h>
#include <math.h>

#include "clients/export/canvas.h"

enum { LINE = 22, KEY_COLUMNS = 3, CUT_COLUMNS = 6, MAX_TITLE = 64, MAX_NAME = 22, MAX_LISTED_POCKETS = 12 };

static void add_to_kind(sl_kind_t *kind, const sl_mark_t *piece)
{
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        const sl_length_t size =
            sl_rect_size(&piece->rect, piece->rotated == kind->first->rotated ? axis : sl_other(axis));
        kind->least[axis] = kind->count > 0 ? SL_MIN(kind->least[axis], size) : size;
        kind->most[axis] = SL_MAX(kind->most[axis], size);
    }
    kind->count++;
}

static void find_kinds(sl_canvas_t *self)
{
    for (size_t i = 0; i < self->plan->pieces.count; i++) {
        const sl_mark_t *piece = &self->plan->pieces.items[i];
        const size_t kind = sl_canvas_kind(self, piece);
        if (kind < self->kind_count) {
            add_to_kind(&self->kinds[kind], piece);
        } else if (self->kind_count < SL_MAX_KINDS) {
            sl_kind_t fresh = {.first = piece};
            add_to_kind(&fresh, piece);
            self->kinds[self->kind_count++] = fresh;
        }
    }
}

static bool any_on(const sl_marks_t *marks, sl_face_t face)
{
    for (size_t i = 0; i < marks->count; i++)
        if (marks->items[i].face == face)
            return true;
    return false;
}

static void draw_arbor(sl_canvas_t *self)
{
    const sl_decoded_plan_t *plan = self->plan;
    sl_canvas_blade_mark(self, SL_PAGE_MARGIN + 14, self->y - 7);
    sl_emit(self->out,
            "<text x=\"%d\" y=\"%.0f\" font-size=\"15\">Blades of the arbor: first pocket at y = %s, pockets",
            SL_PAGE_MARGIN + 22, self->y - 2, sl_length_text(plan->arbor_at, plan->unit).text);
    for (int i = 0; i < SL_MIN(plan->pocket_count, MAX_LISTED_POCKETS); i++)
        sl_emit(self->out, "%s %s", i > 0 ? " |" : "", sl_length_figure(plan->arbor[i], plan->unit).text);
    sl_emit(self->out, "%s</text>\n", plan->pocket_count > MAX_LISTED_POCKETS ? " \u2026" : "");
    self->y += LINE;
}

static void draw_stock_and_order(sl_canvas_t *self)
{
    const sl_decoded_plan_t *plan = self->plan;
    const char *joint = "";
    sl_emit(self->out, "<text x=\"%d\" y=\"%.0f\" font-size=\"15\">", SL_PAGE_MARGIN, self->y - 2);
    if (plan->material) {
        sl_emit_markup(self->out, plan->material, MAX_TITLE);
        sl_emit(self->out, "%s", sl_text_closer(plan->material));
        joint = " \u00b7 ";
    }
    if (plan->thickness > 0) {
        sl_emit(self->out, "%sthickness %s", joint, sl_length_text(plan->thickness, plan->unit).text);
        joint = " \u00b7 ";
    }
    if (plan->cutlist) {
        sl_emit(self->out, "%sorder ", joint);
        sl_emit_markup(self->out, plan->cutlist, MAX_TITLE);
    }
    sl_emit(self->out, "</text>\n");
    self->y += LINE;
}

static void draw_heading(sl_canvas_t *self)
{
    const sl_decoded_plan_t *plan = self->plan;
    sl_emit(self->out, "<text x=\"%d\" y=\"36\" font-size=\"22\" font-weight=\"bold\">", SL_PAGE_MARGIN);
    sl_emit_markup(self->out, plan->id, MAX_TITLE);
    sl_emit(self->out, "</text>\n<text x=\"%d\" y=\"60\" font-size=\"15\">", SL_PAGE_MARGIN);
    if (plan->station) {
        sl_emit_markup(self->out, plan->station, MAX_TITLE);
        sl_emit(self->out, " no. %" PRId64 " \u00b7 ", plan->seq);
    }
    sl_emit(self->out, "%s \u00b7 ", sl_size_text(plan->board[SL_X], plan->board[SL_Y], plan->unit).text);
    if (plan->kerf[SL_X] == plan->kerf[SL_Y])
        sl_emit(self->out, "kerf %s", sl_length_text(plan->kerf[SL_X], plan->unit).text);
    else
        sl_emit(self->out, "rip kerf %s, cross kerf %s", sl_length_text(plan->kerf[SL_Y], plan->unit).text,
                sl_length_text(plan->kerf[SL_X], plan->unit).text);
    sl_emit(self->out, " \u00b7 yield %.1f%% \u00b7 ", 100 * plan->yield);
    sl_emit_markup(self->out, plan->note ? plan->note : plan->status, 2 * (size_t)MAX_TITLE);
    sl_emit(self->out, "</text>\n");
    self->y = 84;
    if (plan->material || plan->thickness > 0 || plan->cutlist)
        draw_stock_and_order(self);
    if (plan->pocket_count > 0)
        draw_arbor(self);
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

static void draw_kind(sl_canvas_t *self, size_t index, sl_box_t box)
{
    const sl_kind_t *kind = &self->kinds[index];
    const sl_mark_t *piece = kind->first;
    const char *unit = self->plan->unit;
    sl_canvas_piece(self, box, index);
    sl_canvas_text(self, box.x + 13, box.y + 13, 12, "text-anchor=\"middle\"",
                   (char[]){(char)('A' + index), '\0'});
    sl_emit(self->out, "<text x=\"%.0f\" y=\"%.0f\" font-size=\"14\">", box.x + 34, box.y + 13);
    sl_emit_markup(self->out, piece->name, MAX_NAME);
    sl_emit(self->out, "%s:", sl_text_closer(piece->name));
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        sl_emit(self->out, "%s %s", axis == SL_Y ? " \u00d7" : "",
                sl_length_figure(kind->least[axis], unit).text);
        if (kind->most[axis] > kind->least[axis])
            sl_emit(self->out, "\u2013%s", sl_length_figure(kind->most[axis], unit).text);
    }
    if (unit)
        sl_emit(self->out, " %s", unit);
    sl_emit(self->out, " (%zu)", kind->count);
    if (self->plan->mixes_orders && piece->cutlist) {
        sl_emit(self->out, ", order ");
        sl_emit_markup(self->out, piece->cutlist, MAX_NAME);
    }
    if (piece->stack) {
        sl_emit(self->out, ", stack ");
        sl_emit_markup(self->out, piece->stack, MAX_NAME);
    }
    sl_emit(self->out, "</text>\n");
}

typedef struct {
    bool is_shown;
    const char *text, *look;
} sign_t;

static void draw_key(sl_canvas_t *self)
{
    const sl_decoded_plan_t *plan = self->plan;
    char margin[128];
    snprintf(margin, sizeof margin, "margin of %s around a defect",
             sl_length_text(plan->defect_margin, plan->unit).text);
    const sign_t signs[] = {
        {true, "waste", SL_WASTE_LOOK " stroke=\"#000\""},
        {true, "defect", SL_DEFECT_LOOK},
        {any_on(&plan->defects, SL_FRONT), "defect on the front only", SL_FRONT_DEFECT_LOOK},
        {any_on(&plan->defects, SL_BACK), "defect on the back only", SL_BACK_DEFECT_LOOK},
        {plan->defect_margin > 0, margin, SL_MARGIN_LOOK},
        {plan->offcuts.count > 0, "offcut", SL_OFFCUT_LOOK},
        {any_on(&plan->pieces, SL_FRONT) || any_on(&plan->pieces, SL_BACK), "(front), (back): the good face",
         NULL},
    };
    const sign_t *const end = signs + sizeof signs / sizeof *signs;
    size_t count = self->kind_count, columns = KEY_COLUMNS, place = 0;
    for (const sign_t *sign = signs; sign < end; sign++)
        count += sign->is_shown;
    for (size_t i = 0; i < self->kind_count; i++)
        if (self->kinds[i].first->stack)
            columns = KEY_COLUMNS - 1;
    columns -= plan->mixes_orders;

    for (; place < self->kind_count; place++)
        draw_kind(self, place, cell(self, place, count, columns));
    for (const sign_t *sign = signs; sign < end; sign++) {
        if (!sign->is_shown)
            continue;
        const sl_box_t box = cell(self, place++, count, columns);
        if (sign->look)
            sl_canvas_box(self, box, sign->look);
        sl_canvas_text(self, box.x + 34, box.y + 13, 14, "", sign->text);
    }
    end_table(self, count, columns);
}

static void draw_cuts(sl_canvas_t *self)
{
    const sl_decoded_plan_t *plan = self->plan;
    const size_t count = SL_MIN(plan->cut_count, SL_MAX_NUMBERED_CUTS);
    if (count == 0)
        return;
    const size_t columns = plan->unit ? CUT_COLUMNS - 1 : CUT_COLUMNS;
    char text[128];
    snprintf(text, sizeof text, "%s%zu cut%s, each measured from the left or lower edge of its panel",
             count < plan->cut_count ? "The first " : "", count, count == 1 ? "" : "s");
    sl_canvas_text(self, SL_PAGE_MARGIN, self->y + 13, 14, "font-weight=\"bold\"", text);
    self->y += LINE;
    for (size_t i = 0; i < count; i++) {
        const sl_box_t box = cell(self, i, count, columns);
        snprintf(text, sizeof text, "%zu", i + 1);
        sl_canvas_text(self, box.x + 26, box.y + 13, 14, "text-anchor=\"end\" font-weight=\"bold\"", text);
        snprintf(text, sizeof text, "%s %s%s", sl_cut_kind(&plan->cuts[i]),
                 sl_length_text(sl_fence(&plan->cuts[i]), plan->unit).text,
                 plan->cuts[i].stage == 0 ? " (trim)" : "");
        sl_canvas_text(self, box.x + 34, box.y + 13, 14, "", text);
    }
    end_table(self, count, columns);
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
    sl_emit_markup(self->out, self->plan->id, SIZE_MAX);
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

int sl_export_svg(const sl_decoded_plan_t *self, const sl_export_settings_t *settings, sl_writer_t *out,
                  sl_refusal_t *refusal)
{
    (void)settings;
    (void)refusal;
    sl_canvas_t canvas = {.plan = self, .out = &(sl_writer_t){.failed = false}};
    find_kinds(&canvas);
    draw_heading(&canvas);
    sl_canvas_board(&canvas, SIZE_MAX);
    draw_key(&canvas);
    draw_cuts(&canvas);
    frame(&canvas, out);
    return 0;
}

void sl_export_svg_step(const sl_decoded_plan_t *self, size_t cut, sl_writer_t *out)
{
    sl_canvas_t canvas = {.plan = self, .out = &(sl_writer_t){.failed = false}, .y = SL_PAGE_MARGIN};
    find_kinds(&canvas);
    sl_canvas_board(&canvas, SL_MIN(cut, self->cut_count + 1));
    frame(&canvas, out);
}

/* The board itself. A long one is folded into rows, like lines of text, so that its pieces stay large enough
 * to read. */
#include <math.h>

#include "clients/export/canvas.h"
#include "proto/job/clip.h"

#define MAX_ROW_ASPECT 11.0
#define MAX_HEIGHT 820.0
#define BADGE_RADIUS 9.0
#define MIN_DEFECT 3.0

enum { MAX_TEXT = 2080 }; /* a name with its order */
enum { MAX_ROWS = 8, ROW_GAP = 40, MAX_OBSTACLES = 1024, LARGEST_TYPE = 15, SMALLEST_TYPE = 10 };

typedef struct {
    sl_canvas_t *canvas;
    int rows;
    double scale;      /* pixels for a millionth */
    double row_length; /* in millionths */
    double row_height;
    sl_box_t obstacles[MAX_OBSTACLES]; /* labels and numbers, which further numbers must not cover */
    size_t obstacle_count;
} board_t;

static double row_top(const board_t *self, int row)
{
    return self->canvas->y + row * (self->row_height + ROW_GAP);
}

/* Returns false if the rectangle has no part in that row. */
static bool box_in_row(const board_t *self, const sl_rect_t *rect, int row, sl_box_t *box)
{
    const double start = row * self->row_length;
    const double low = fmax((double)rect->low[SL_X] - start, 0);
    const double high = fmin((double)rect->high[SL_X] - start, self->row_length);
    *box = (sl_box_t){SL_PAGE_MARGIN + low * self->scale,
                      row_top(self, row) + self->row_height - (double)rect->high[SL_Y] * self->scale,
                      (high - low) * self->scale, fmax((double)sl_rect_size(rect, SL_Y), 0) * self->scale};
    return high > low || (high == low && sl_rect_size(rect, SL_X) == 0);
}

static void draw_rect(board_t *self, const sl_rect_t *rect, const char *look)
{
    sl_box_t box;
    for (int row = 0; row < self->rows; row++)
        if (box_in_row(self, rect, row, &box))
            sl_canvas_box(self->canvas, box, look);
}

static sl_box_t widest_part(const board_t *self, const sl_rect_t *rect)
{
    sl_box_t widest = {.width = -1}, box;
    for (int row = 0; row < self->rows; row++)
        if (box_in_row(self, rect, row, &box) && box.width > widest.width)
            widest = box;
    return widest;
}

static sl_box_t centred(double x, double y, double width, double height)
{
    return (sl_box_t){x - width / 2, y - height / 2, width, height};
}

static void add_obstacle(board_t *self, sl_box_t box)
{
    if (self->obstacle_count < MAX_OBSTACLES)
        self->obstacles[self->obstacle_count++] = box;
}

static bool is_free(const board_t *self, sl_box_t box)
{
    for (const sl_box_t *other = self->obstacles; other < self->obstacles + self->obstacle_count; other++)
        if (box.x < other->x + other->width && other->x < box.x + box.width &&
            box.y < other->y + other->height && other->y < box.y + box.height)
            return false;
    return self->obstacle_count < MAX_OBSTACLES;
}

/* One line, or two if second is not NULL, as large as fits: level if it can be, or else upright. */
static bool try_label(board_t *self, sl_box_t box, const char *first, const char *second)
{
    const double x = box.x + box.width / 2, y = box.y + box.height / 2;
    const double ems[2] = {fmax(sl_text_width(first, 1), second ? sl_text_width(second, 1) : 0) + 0.4,
                           second ? 2.5 : 1.2};
    for (int upright = 0; upright < 2; upright++) {
        const double size =
            floor(fmin(fmin(box.width / ems[upright], box.height / ems[!upright]), LARGEST_TYPE));
        if (size < SMALLEST_TYPE)
            continue;
        char look[96];
        snprintf(look, sizeof look, "text-anchor=\"middle\" transform=\"rotate(%d %.1f %.1f)\"",
                 upright ? -90 : 0, x, y);
        sl_canvas_text(self->canvas, x, y + size * (second ? -0.25 : 0.35), size, look, first);
        if (second)
            sl_canvas_text(self->canvas, x, y + size * 0.95, size, look, second);
        add_obstacle(self, centred(x, y, size * ems[upright], size * ems[!upright]));
        return true;
    }
    return false;
}

/* Returns false if nothing fits. */
static bool label(board_t *self, const sl_rect_t *rect, const char *name, const char *letter)
{
    const sl_box_t box = widest_part(self, rect);
    const sl_length_text_t sides =
        sl_size_text(sl_rect_size(rect, SL_X), sl_rect_size(rect, SL_Y), self->canvas->plan->unit);
    const char *size = sides.text;
    char both[MAX_TEXT + 96];
    snprintf(both, sizeof both, "%s%s: %s", name, sl_text_closer(name), size);
    const bool is_slim = box.height < 2.5 * LARGEST_TYPE;
    return (is_slim && try_label(self, box, both, NULL)) || try_label(self, box, name, size) ||
           try_label(self, box, both, NULL) || (letter && try_label(self, box, letter, size)) ||
           try_label(self, box, name, NULL) || (letter && try_label(self, box, letter, NULL));
}

static void label_piece(board_t *self, const sl_mark_t *piece, size_t kind)
{
    const char letter[] = {(char)('A' + kind), '\0'};
    char name[MAX_TEXT];
    if (self->canvas->plan->mixes_orders && piece->cutlist)
        snprintf(name, sizeof name, "%s%s [%s]", piece->name, sl_text_closer(piece->name), piece->cutlist);
    else
        snprintf(name, sizeof name, "%s", piece->name);
    if (piece->face != SL_BOTH_FACES) {
        char faced[MAX_TEXT + 16], brief[16];
        snprintf(faced, sizeof faced, "%s%s (%s)", name, sl_text_closer(name), sl_face_name(piece->face));
        snprintf(brief, sizeof brief, "%s (%s)", letter, sl_face_name(piece->face));
        if (label(self, &piece->rect, faced, kind < SL_MAX_KINDS ? brief : NULL))
            return;
    }
    label(self, &piece->rect, name, kind < SL_MAX_KINDS ? letter : NULL);
}

static void draw_pieces(board_t *self)
{
    const sl_decoded_plan_t *plan = self->canvas->plan;
    for (size_t i = 0; i < plan->pieces.count; i++) {
        const sl_mark_t *piece = &plan->pieces.items[i];
        const size_t kind = sl_canvas_kind(self->canvas, piece);
        sl_box_t box;
        for (int row = 0; row < self->rows; row++)
            if (box_in_row(self, &piece->rect, row, &box))
                sl_canvas_piece(self->canvas, box, kind);
        label_piece(self, piece, kind);
    }
    for (size_t i = 0; i < plan->offcuts.count; i++) {
        draw_rect(self, &plan->offcuts.items[i].rect, SL_OFFCUT_LOOK);
        label(self, &plan->offcuts.items[i].rect, "offcut", NULL);
    }
}

/* A pinpoint defect gets a ring, and a crack some width. */
static void draw_defects(board_t *self)
{
    static const char *const looks[] = {
        [SL_BOTH_FACES] = SL_DEFECT_LOOK, [SL_FRONT] = SL_FRONT_DEFECT_LOOK, [SL_BACK] = SL_BACK_DEFECT_LOOK};
    const sl_decoded_plan_t *plan = self->canvas->plan;
    const sl_marks_t *defects = &plan->defects;
    for (size_t i = 0; i < defects->count; i++) {
        sl_rect_t grown;
        if (sl_plan_margin(plan, &defects->items[i].rect, &grown))
            draw_rect(self, &grown, SL_MARGIN_LOOK);
    }
    for (size_t i = 0; i < defects->count; i++) {
        const sl_rect_t rect = sl_clip(defects->items[i].rect, plan->board, 0);
        sl_box_t box;
        for (int row = 0; row < self->rows; row++) {
            if (!box_in_row(self, &rect, row, &box))
                continue;
            const double x = box.x + box.width / 2, y = box.y + box.height / 2;
            sl_canvas_box(self->canvas,
                          centred(x, y, fmax(box.width, MIN_DEFECT), fmax(box.height, MIN_DEFECT)),
                          looks[defects->items[i].face]);
            if (fmax(box.width, box.height) < MIN_DEFECT) {
                sl_emit(self->canvas->out,
                        "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"7\" fill=\"none\" stroke=\"#3b1f0b\" "
                        "stroke-width=\"2\"/>\n",
                        x, y);
                add_obstacle(self, centred(x, y, 16, 16));
            }
        }
    }
}

static void draw_blades(board_t *self)
{
    const sl_decoded_plan_t *plan = self->canvas->plan;
    sl_rect_t blade;
    sl_box_t box;
    for (int i = 0; i <= plan->pocket_count; i++)
        for (int row = 0; row < self->rows && sl_plan_blade(plan, i, &blade); row++)
            if (box_in_row(self, &blade, row, &box))
                sl_canvas_blade_mark(self->canvas, box.x - 2, box.y + box.height / 2);
}

static sl_rect_t blade_line(const sl_decoded_plan_t *plan, const sl_cut_t *cut)
{
    const sl_length_t middle = SL_MIN(SL_MAX(cut->at + plan->kerf[cut->axis] / 2, 0), plan->board[cut->axis]);
    return sl_rect_slice(&cut->panel, cut->axis, middle, middle);
}

static void draw_cut(board_t *self, const sl_cut_t *cut, const char *look)
{
    const sl_rect_t line = blade_line(self->canvas->plan, cut);
    sl_box_t box;
    for (int row = 0; row < self->rows; row++)
        if (box_in_row(self, &line, row, &box))
            sl_emit(self->canvas->out, "<path d=\"M%.1f %.1fl%.1f %.1f\" %s/>\n", box.x, box.y, box.width,
                    box.height, look);
}

/* Tries places along the cut, from its middle outwards, and then just beside it. One that has no free place
 * stays unnumbered. */
static void number_cut(board_t *self, size_t index, double radius)
{
    enum { PLACES = 23 };
    const sl_decoded_plan_t *plan = self->canvas->plan;
    const sl_rect_t line = blade_line(plan, &plan->cuts[index]);
    const sl_box_t box = widest_part(self, &line);
    char number[24];
    snprintf(number, sizeof number, "%zu", index + 1);
    const double width = fmax(2 * radius, sl_text_width(number, radius * 1.25) + 4);
    for (int place = 0; place < 3 * PLACES && box.width >= 0; place++) {
        const int nth = place % PLACES;
        const int steps = nth % 2 ? (nth + 1) / 2 : -nth / 2;
        const double aside = place < PLACES ? 0 : place < 2 * PLACES ? radius : -radius;
        const double along = 0.5 + steps / (PLACES - 1.0);
        const double x = box.x + along * box.width + (box.width > 0 ? 0 : aside);
        const double y = box.y + along * box.height + (box.width > 0 ? aside : 0);
        const sl_box_t badge = centred(x, y, width, 2 * radius);
        if (!is_free(self, badge))
            continue;
        add_obstacle(self, badge);
        sl_canvas_box(self->canvas, badge, "rx=\"9\" fill=\"#fff\" stroke=\"#000\"");
        sl_canvas_text(self->canvas, x, y + radius * 0.45, radius * 1.25,
                       "text-anchor=\"middle\" font-weight=\"bold\"", number);
        return;
    }
}

static void bring_out(board_t *self, const sl_rect_t *whole, size_t index)
{
    static const char veil[] = "fill=\"#fff\" fill-opacity=\".72\"";
    const sl_cut_t *cut = &self->canvas->plan->cuts[index];
    const sl_rect_t *panel = &cut->panel;
    sl_rect_t rest = *whole;
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        const sl_rect_t sides[2] = {sl_rect_slice(&rest, axis, rest.low[axis], panel->low[axis]),
                                    sl_rect_slice(&rest, axis, panel->high[axis], rest.high[axis])};
        draw_rect(self, &sides[0], veil);
        draw_rect(self, &sides[1], veil);
        rest = sl_rect_slice(&rest, axis, panel->low[axis], panel->high[axis]);
    }
    draw_rect(self, panel, "fill=\"none\" stroke=\"#000\" stroke-width=\"3\"");
    draw_cut(self, cut, "stroke=\"#fff\" stroke-width=\"11\"");
    draw_cut(self, cut, "stroke=\"#c22f00\" stroke-width=\"6\"");
    number_cut(self, index, 1.7 * BADGE_RADIUS);
}

/* Nothing is cut at a fold, so a place that no tape shows is rounded. */
static sl_length_text_t fold_text(double at, const char *unit)
{
    sl_length_text_t place = sl_length_figure(llrint(at), unit);
    if (!strchr(place.text, '/'))
        snprintf(place.text, sizeof place.text, "%.5g", at / SL_UNIT);
    return place;
}

static void draw_scale(board_t *self)
{
    const sl_decoded_plan_t *plan = self->canvas->plan;
    const double length = (double)plan->board[SL_X];
    for (int row = 0; row < self->rows; row++) {
        for (int end = 0; end < 2; end++) {
            char text[96];
            const double at = (row + end) * length / self->rows;
            const bool is_fold = row + end > 0 && row + end < self->rows;
            const sl_length_text_t place =
                is_fold ? fold_text(at, plan->unit) : sl_length_text(llrint(at), plan->unit);
            snprintf(text, sizeof text, "%s%s%s", is_fold && !end ? "\u2026 " : "", place.text,
                     is_fold && end ? " \u2026" : "");
            sl_canvas_text(self->canvas, SL_PAGE_MARGIN + end * fmax(self->row_length * self->scale, 60),
                           row_top(self, row) + self->row_height + 22, 12,
                           end ? "fill=\"#444\" text-anchor=\"end\"" : "fill=\"#444\"", text);
        }
    }
}

void sl_canvas_board(sl_canvas_t *canvas, size_t step)
{
    const sl_decoded_plan_t *plan = canvas->plan;
    const sl_rect_t whole = {{0, 0}, {plan->board[SL_X], plan->board[SL_Y]}};
    const double length = (double)plan->board[SL_X], width = (double)plan->board[SL_Y];
    board_t self = {.canvas = canvas, .rows = (int)fmin(ceil(length / width / MAX_ROW_ASPECT), MAX_ROWS)};
    self.row_length = length / self.rows;
    self.scale = fmin((SL_PAGE_WIDTH - 2 * SL_PAGE_MARGIN) / self.row_length, MAX_HEIGHT / width);
    self.row_height = width * self.scale;

    draw_rect(&self, &whole, SL_WASTE_LOOK " stroke=\"#000\"");
    draw_pieces(&self);
    draw_defects(&self);
    draw_blades(&self);
    for (size_t i = 0; i < plan->cut_count; i++)
        draw_cut(&self, &plan->cuts[i],
                 plan->cuts[i].stage <= 1 ? "stroke=\"#000\" stroke-width=\"2\"" : "stroke=\"#000\"");
    draw_scale(&self);
    for (size_t i = 0; step == SIZE_MAX && i < SL_MIN(plan->cut_count, SL_MAX_NUMBERED_CUTS); i++)
        number_cut(&self, i, BADGE_RADIUS);
    if (step >= 1 && step <= plan->cut_count)
        bring_out(&self, &whole, step - 1);
    canvas->y = row_top(&self, self.rows);
}

#include "clients/order/summary.h"

#include <inttypes.h>
#include <math.h>

#include "clients/shared/length_text.h"

static double in_units(sl_length_t length)
{
    return (double)length / SL_UNIT;
}

void sl_summary_add(sl_summary_t *self, const sl_job_t *job, const sl_plan_t *plan)
{
    self->boards++;
    if (plan->is_spare)
        return;
    const double area = in_units(job->board[SL_X]) * in_units(job->board[SL_Y]);
    self->boards_used++;
    self->used_area += area;
    self->piece_area += plan->yield * area;
    self->pieces += (int64_t)plan->placement_count;
    self->cuts += (int64_t)plan->cut_count;
    for (const sl_cut_t *cut = plan->cuts; cut && cut < plan->cuts + plan->cut_count; cut++)
        self->cut_length += in_units(sl_rect_size(&cut->panel, sl_other(cut->axis)));
}

static void print_text(FILE *stream, const char *before, const char *text, const char *after)
{
    fputs(before, stream);
    sl_print_escaped(stream, text, strlen(text));
    fputs(after, stream);
}

static void print_unit(FILE *stream, const char *unit)
{
    if (unit)
        fprintf(stream, " %s", unit);
}

static void print_left(const sl_local_order_t *order, size_t row, int64_t left, const sl_summary_t *summary,
                       FILE *stream)
{
    static const char *const causes[] = {[SL_NO_SUCH_STOCK] = "; no board was of its material and thickness",
                                         [SL_TOO_SMALL] = "; it fits no board inside the trim",
                                         [SL_LARGE_ENOUGH] = ""};
    const sl_piece_t *piece = &order->list->rows.items[row].piece;
    const sl_stock_t *stock = &order->list->rows.items[row].stock;
    const char *unit = summary->unit, *amount_unit = sl_amount_is_total(piece) ? unit : NULL;
    const char *side = sl_amount_side(piece) == SL_X ? "length" : "width";
    fprintf(stream, "    %s", sl_number_figure(sl_amount_as_number(piece, left), amount_unit).text);
    print_unit(stream, amount_unit);
    if (sl_amount_is_total(piece))
        fprintf(stream, " %s %s of", unit ? "of total" : "in", side);
    print_text(stream, sl_amount_is_total(piece) ? " \"" : " x \"", piece->id, "\"");
    fprintf(stream, ", %s x %s", sl_length_figure(piece->size[SL_X], unit).text,
            sl_length_figure(piece->size[SL_Y], unit).text);
    if (stock->thickness)
        fprintf(stream, " x %s", sl_length_figure(stock->thickness, unit).text);
    print_unit(stream, unit);
    if (stock->material)
        print_text(stream, ", ", stock->material, "");
    fprintf(stream, "%s\n", summary->boards > 0 ? causes[order->chances[row]] : "");
}

/* A row with no quantity is never left, but it is named if no board could have yielded it. */
static void print_order(const sl_local_order_t *order, const sl_summary_t *summary, FILE *stream)
{
    bool is_complete = true;
    for (size_t i = 0; i < order->list->rows.count; i++) {
        const int64_t left = sl_order_left(&order->order, i);
        if (left == SL_NO_LIMIT || left == 0)
            continue;
        if (is_complete)
            print_text(stream, "What is left of ", order->name, ":\n");
        is_complete = false;
        print_left(order, i, left, summary, stream);
    }
    if (is_complete)
        print_text(stream, "The order ", order->name,
                   order->list->rows.has_quantities ? " is complete.\n" : " has no quantities.\n");
    for (size_t i = 0; summary->boards > 0 && i < order->list->rows.count; i++)
        if (order->list->rows.items[i].ordered == SL_NO_LIMIT && order->chances[i] == SL_TOO_SMALL)
            print_text(stream, "    \"", order->list->rows.items[i].piece.id,
                       "\" fits no board inside the trim\n");
}

void sl_summary_print(const sl_summary_t *self, const sl_local_orders_t *orders, FILE *stream)
{
    fprintf(stream, "\nBoards used: %" PRId64 " of %" PRId64 ", with a yield of %.1f%%\n", self->boards_used,
            self->boards, self->used_area > 0 ? 100 * self->piece_area / self->used_area : 0);
    fprintf(stream, "Pieces: %" PRId64 "\nCuts: %" PRId64, self->pieces, self->cuts);
    if (self->unit)
        fprintf(stream, ", with a total length of %s\n",
                sl_length_text(llrint(self->cut_length * SL_UNIT), self->unit).text);
    else
        fprintf(stream, ", with a length of %.10g in all\n", self->cut_length);
    for (size_t i = 0; i < orders->count; i++)
        print_order((const sl_local_order_t *)orders->items[i], self, stream);
}

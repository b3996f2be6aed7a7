#include "clients/order/summary.h"

#include <inttypes.h>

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

static void print_left(const sl_local_order_t *order, size_t row, int64_t left, bool had_boards, FILE *stream)
{
    static const char *const causes[] = {[SL_NO_SUCH_STOCK] = "; no board was of its material and thickness",
                                         [SL_TOO_SMALL] = "; it fits no board inside the trim",
                                         [SL_LARGE_ENOUGH] = ""};
    const sl_piece_t *piece = &order->list->rows.items[row].piece;
    const sl_stock_t *stock = &order->list->rows.items[row].stock;
    const char *measure = !sl_amount_is_total(piece)      ? " x \""
                          : sl_amount_side(piece) == SL_X ? " in length of \""
                                                          : " in width of \"";
    fprintf(stream, "    %.13g", sl_amount_as_number(piece, left));
    print_text(stream, measure, piece->id, "\"");
    fprintf(stream, ", %.13g x %.13g", in_units(piece->size[SL_X]), in_units(piece->size[SL_Y]));
    if (stock->thickness)
        fprintf(stream, " x %.13g", in_units(stock->thickness));
    if (stock->material)
        print_text(stream, ", ", stock->material, "");
    fprintf(stream, "%s\n", had_boards ? causes[order->chances[row]] : "");
}

/* A row with no quantity is never left, but it is named if no board could have yielded it. */
static void print_order(const sl_local_order_t *order, bool had_boards, FILE *stream)
{
    bool is_complete = true;
    for (size_t i = 0; i < order->list->rows.count; i++) {
        const int64_t left = sl_order_left(&order->order, i);
        if (left == SL_NO_LIMIT || left == 0)
            continue;
        if (is_complete)
            print_text(stream, "What is left of ", order->name, ":\n");
        is_complete = false;
        print_left(order, i, left, had_boards, stream);
    }
    if (is_complete)
        print_text(stream, "The order ", order->name,
                   order->list->rows.has_quantities ? " is complete.\n" : " has no quantities.\n");
    for (size_t i = 0; had_boards && i < order->list->rows.count; i++)
        if (order->list->rows.items[i].ordered == SL_NO_LIMIT && order->chances[i] == SL_TOO_SMALL)
            print_text(stream, "    \"", order->list->rows.items[i].piece.id,
                       "\" fits no board inside the trim\n");
}

void sl_summary_print(const sl_summary_t *self, const sl_local_orders_t *orders, FILE *stream)
{
    fprintf(stream, "\nBoards used: %" PRId64 " of %" PRId64 ", with a yield of %.1f%%\n", self->boards_used,
            self->boards, self->used_area > 0 ? 100 * self->piece_area / self->used_area : 0);
    fprintf(stream, "Pieces: %" PRId64 "\nCuts: %" PRId64 ", with a length of %.10g in all\n", self->pieces,
            self->cuts, self->cut_length);
    for (size_t i = 0; i < orders->count; i++)
        print_order((const sl_local_order_t *)orders->items[i], self->boards > 0, stream);
}

#include "daemon/journal/sums/tally.h"

#include "core/base/array.h"
#include "proto/codec/token.h"
#include "proto/job/listing.h"

typedef struct {
    sl_tally_line_t *items;
    size_t count, capacity;
} lines_t;

sl_sum_key_t sl_sum_key(sl_sum_kind_t kind, const char *name)
{
    return (sl_sum_key_t){kind, name ? name : "", "", 0};
}

sl_sum_key_t sl_sum_key_of_stock(const sl_stock_t *stock)
{
    return (sl_sum_key_t){SL_SUM_OF_MATERIAL, stock->material ? stock->material_key : "",
                          stock->material ? stock->material : "", stock->thickness};
}

/* With its NUL, so that a reader can use it where it lies. */
static void write_name(sl_writer_t *out, const char *name)
{
    msgpack_pack_str_with_body(SL_PACKER(out), name, strlen(name) + 1);
}

static void write_line(sl_writer_t *out, sl_sum_key_t key, const sl_figures_t *figures)
{
    sl_write_int(out, key.kind);
    write_name(out, key.name);
    write_name(out, key.spelling);
    sl_write_int(out, key.thickness);
    sl_figures_pack(figures, out);
}

static bool take_number(sl_bytes_t *rest, int64_t *out)
{
    msgpack_object token;
    if (!sl_token_next(rest, &token) || token.type != MSGPACK_OBJECT_POSITIVE_INTEGER)
        return false;
    *out = token.via.i64;
    return true;
}

static bool take_name(sl_bytes_t *rest, const char **out)
{
    msgpack_object token;
    if (!sl_token_next(rest, &token) || token.type != MSGPACK_OBJECT_STR)
        return false;
    *out = token.via.str.ptr;
    return memchr(*out, '\0', token.via.str.size);
}

bool sl_tally_next(sl_bytes_t *rest, sl_tally_line_t *out)
{
    int64_t kind;
    sl_sum_key_t key;
    if (!take_number(rest, &kind) || !take_name(rest, &key.name) || !take_name(rest, &key.spelling) ||
        !take_number(rest, &key.thickness))
        return false;
    key.kind = (sl_sum_kind_t)kind;
    *out = (sl_tally_line_t){key, sl_figures_unpack(rest)};
    return true;
}

/* NULL if memory is short. */
static sl_tally_line_t *line_of_order(lines_t *orders, const char *cutlist)
{
    const sl_tally_line_t fresh = {.key = sl_sum_key(SL_SUM_OF_ORDER, cutlist)};
    for (size_t i = 0; i < orders->count; i++)
        if (strcmp(orders->items[i].key.name, fresh.key.name) == 0)
            return &orders->items[i];
    return SL_APPEND(orders, fresh) ? &orders->items[orders->count - 1] : NULL;
}

/* Gives each order its pieces. There is always a line, if only that of no order. */
static bool gather_orders(const sl_job_t *job, const sl_plan_t *plan, lines_t *orders)
{
    sl_tally_line_t *line = NULL;
    for (size_t i = 0; i < plan->placement_count; i++) {
        const sl_placement_t *placement = &plan->placements[i];
        const sl_listing_t *listing = job->pieces[placement->piece].listing;
        if (i == 0 || placement->piece != placement[-1].piece)
            line = line_of_order(orders, listing ? listing->cutlist : NULL);
        if (!line)
            return false;
        line->figures.of[SL_PIECES_PLANNED]++;
        line->figures.areas[SL_AREA_PIECES] += sl_exact_area(&placement->rect);
    }
    return line || line_of_order(orders, NULL);
}

static int by_area_taken(const void *a, const void *b)
{
    const sl_tally_line_t *first = a, *second = b;
    const int by_area =
        SL_COMPARE(second->figures.areas[SL_AREA_PIECES], first->figures.areas[SL_AREA_PIECES]);
    return by_area ? by_area : strcmp(first->key.name, second->key.name);
}

/* The last decimal place that the areas use. Shares are multiples of it, so that whole figures stay whole. */
static sl_area_t last_place(const sl_figures_t *board)
{
    sl_area_t place = SL_SQUARE_UNIT;
    for (size_t i = 0; i < SL_AREAS; i++)
        while (board->areas[i] % place != 0)
            place /= 10;
    return place;
}

/* The order that took most comes first. It gets the board itself, and all that the others' shares leave. */
static void share_board(const sl_figures_t *board, lines_t *orders)
{
    qsort(orders->items, orders->count, sizeof *orders->items, by_area_taken);
    const sl_area_t place = last_place(board);
    sl_figures_t *first = &orders->items[0].figures;
    *first = *board;
    for (size_t i = 1; i < orders->count; i++) {
        sl_figures_t *other = &orders->items[i].figures;
        const double share = (double)other->areas[SL_AREA_PIECES] / (double)board->areas[SL_AREA_PIECES];
        for (size_t area = 0; area < SL_AREAS; area++) {
            const sl_area_t places = board->areas[area] / place;
            if (area != SL_AREA_PIECES)
                other->areas[area] = (sl_area_t)((double)places * share) * place;
            first->areas[area] -= other->areas[area];
        }
        other->of[SL_BOARDS_SHARED] = 1;
        first->of[SL_PIECES_PLANNED] -= other->of[SL_PIECES_PLANNED];
    }
}

void sl_tally_write(const sl_job_t *job, const sl_plan_t *plan, const char *station, const sl_stock_t *stock,
                    sl_writer_t *out)
{
    static const sl_figure_t by_status[] = {[SL_FALLBACK] = SL_PLANS_FALLBACK,
                                            [SL_FEASIBLE] = SL_PLANS_FEASIBLE,
                                            [SL_OPTIMAL] = SL_PLANS_OPTIMAL};
    sl_figures_t board = {
        .of = {[SL_BOARDS_PLANNED] = 1, [SL_PIECES_PLANNED] = (int64_t)plan->placement_count}};
    board.of[by_status[plan->status]] = 1;
    lines_t orders = {0};
    if ((plan->is_spare || sl_split_board(job, plan, board.areas) == 0) &&
        gather_orders(job, plan, &orders)) {
        write_line(out, sl_sum_key(SL_SUM_OF_STATION, station), &board);
        write_line(out, sl_sum_key_of_stock(stock), &board);
        share_board(&board, &orders);
        for (size_t i = 0; i < orders.count; i++)
            write_line(out, orders.items[i].key, &orders.items[i].figures);
    } else {
        out->failed = true;
    }
    free(orders.items);
}

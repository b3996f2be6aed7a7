#include "core/order/pricing.h"

#include <math.h>

/* The powers of a piece's size, and of its lag behind the order, by which its price rises. */
typedef struct {
    double size, lag;
} powers_t;

/* Few planks have a clear stretch for a large piece, so it must take each chance. Any sheet has room for any
 * piece, and a strong preference would only waste wood. Set by trials on generated orders, where half or
 * twice these made little difference. */
static const powers_t for_planks = {0.3, 0.8}, for_sheets = {0.06, 0.15};

/* An order whose last planks another will fill can afford to wait for those that suit its large pieces. */
static const powers_t for_shared_planks = {0.1, 0.2};

#define PLANK_ASPECT 4
#define LAG_DAMPING 0.3 /* keeps the last few pieces from swinging the prices */

/* The order's progress counts in steps, so that most prices stay the same from one board to the next. */
#define PROGRESS_STEPS 64

/* A piece with no quantity is there to use up what the order cannot. */
#define FILLER_SHARE 0.1

#define LEAST_DENSITY 1e-100 /* keeps the rounding of a price within range */

static double area_of(const sl_piece_t *piece)
{
    return ((double)piece->size[SL_X] / SL_UNIT) * ((double)piece->size[SL_Y] / SL_UNIT);
}

static double area_of_amount(const sl_piece_t *piece, int64_t amount)
{
    const sl_length_t each = sl_amount_is_total(piece) ? piece->size[sl_amount_side(piece)] : 1;
    return area_of(piece) * ((double)amount / (double)each);
}

static bool is_ordered(int64_t amount)
{
    return amount > 0 && amount != SL_NO_LIMIT;
}

/* Few digits keep a board's total within a score, so that plans can still be proven. */
static double to_four_digits(double price)
{
    int decimals = 3 - (int)floor(log10(price));
    double scale = pow(10, fabs((double)decimals));
    return decimals > 0 ? rint(price * scale) / scale : rint(price / scale) * scale;
}

sl_pricing_t sl_pricing_of(const sl_order_t *order, sl_order_policy_t policy, const sl_length_t board[2],
                           const sl_stock_t *stock)
{
    sl_pricing_t self = {order, sl_policy_finishes(policy, order->rows),
                         SL_MAX(board[SL_X], board[SL_Y]) > PLANK_ASPECT * SL_MIN(board[SL_X], board[SL_Y]),
                         .smallest = INFINITY, .least_density = INFINITY};
    for (size_t i = 0; i < order->rows->count; i++) {
        const sl_order_row_t *row = &order->rows->items[i];
        if (row->piece.value > 0)
            self.least_density = fmin(self.least_density, row->piece.value / area_of(&row->piece));
        if (is_ordered(sl_order_wanted(order, i)) && sl_stock_matches(&row->stock, stock)) {
            self.area_ordered += area_of_amount(&row->piece, sl_order_wanted(order, i));
            self.area_left += area_of_amount(&row->piece, sl_order_unclaimed(order, i));
            self.smallest = fmin(self.smallest, area_of(&row->piece));
        }
    }
    return self;
}

static double weight_to_finish(const sl_pricing_t *self, size_t row, double area, bool may_linger)
{
    const int64_t wanted = sl_order_wanted(self->order, row);
    if (!is_ordered(wanted))
        return self->area_left > 0 ? FILLER_SHARE : 1;
    const powers_t powers = !self->is_plank ? for_sheets : may_linger ? for_shared_planks : for_planks;
    const double share_left = (double)sl_order_unclaimed(self->order, row) / (double)wanted;
    const double all_left = rint(self->area_left / self->area_ordered * PROGRESS_STEPS) / PROGRESS_STEPS;
    const double lag = (share_left + LAG_DAMPING) / (all_left + LAG_DAMPING);
    return pow(area / self->smallest, powers.size) * pow(lag, powers.lag);
}

/* A piece that is ordered has to be cut even if it is free, so it then counts as the cheapest wood. */
double sl_price(const sl_pricing_t *self, size_t row, bool may_linger)
{
    const sl_piece_t *piece = &self->order->rows->items[row].piece;
    const double area = area_of(piece);
    if (!self->finishes && (piece->value > 0 || !is_ordered(sl_order_wanted(self->order, row))))
        return piece->value;
    const double weight = self->finishes               ? weight_to_finish(self, row, area, may_linger)
                          : isinf(self->least_density) ? 1
                                                       : fmax(self->least_density, LEAST_DENSITY);
    return fmin(weight == 1 ? area : to_four_digits(area * weight), SL_MAX_VALUE);
}

#include "core/model/pricing.h"

#include <math.h>

#include "core/model/amount.h"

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

void sl_price_to_finish(const sl_length_t board[2], bool may_linger, const int64_t *ordered,
                        const int64_t *taken, sl_piece_t *offered, size_t count)
{
    bool is_plank = SL_MAX(board[SL_X], board[SL_Y]) > PLANK_ASPECT * SL_MIN(board[SL_X], board[SL_Y]);
    powers_t powers = !is_plank ? for_sheets : may_linger ? for_shared_planks : for_planks;
    double area_ordered = 0;
    double area_left = 0;
    double smallest = INFINITY;
    for (size_t i = 0; i < count; i++) {
        if (is_ordered(ordered[i])) {
            area_ordered += area_of_amount(&offered[i], ordered[i]);
            area_left += area_of_amount(&offered[i], SL_MAX(ordered[i] - taken[i], 0));
            smallest = fmin(smallest, area_of(&offered[i]));
        }
    }
    for (size_t i = 0; i < count; i++) {
        double area = area_of(&offered[i]);
        double weight = area_left > 0 ? FILLER_SHARE : 1;
        if (is_ordered(ordered[i])) {
            double share_left = (double)SL_MAX(ordered[i] - taken[i], 0) / (double)ordered[i];
            double all_left = rint(area_left / area_ordered * PROGRESS_STEPS) / PROGRESS_STEPS;
            double lag = (share_left + LAG_DAMPING) / (all_left + LAG_DAMPING);
            weight = pow(area / smallest, powers.size) * pow(lag, powers.lag);
        }
        offered[i].value = fmin(weight == 1 ? area : to_four_digits(area * weight), SL_MAX_VALUE);
    }
}

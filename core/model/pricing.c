#include "core/model/pricing.h"

#include <math.h>

/* Set by trials on generated orders, where half or twice these made little difference. */
#define SIZE_POWER 0.3
#define LAG_POWER 0.8
#define LAG_DAMPING 0.3 /* keeps the last few pieces from swinging the prices */

/* The order's progress counts in steps, so that most prices stay the same from one board to the next. */
#define PROGRESS_STEPS 64

/* A piece with no quantity is there to use up what the order cannot. */
#define FILLER_SHARE 0.1

static double area_of(const sl_piece_t *piece)
{
    return ((double)piece->size[SL_X] / SL_UNIT) * ((double)piece->size[SL_Y] / SL_UNIT);
}

static bool is_ordered(const sl_piece_t *piece)
{
    return piece->quantity > 0 && piece->quantity != SL_NO_LIMIT;
}

/* Few digits keep a board's total within a score, so that plans can still be proven. */
static double to_four_digits(double price)
{
    int decimals = 3 - (int)floor(log10(price));
    double scale = pow(10, fabs((double)decimals));
    return decimals > 0 ? rint(price * scale) / scale : rint(price / scale) * scale;
}

void sl_price_to_finish(const sl_piece_t *ordered, sl_piece_t *offered, size_t count)
{
    double area_ordered = 0;
    double area_left = 0;
    double smallest = INFINITY;
    for (size_t i = 0; i < count; i++) {
        if (is_ordered(&ordered[i])) {
            area_ordered += area_of(&ordered[i]) * (double)ordered[i].quantity;
            area_left += area_of(&ordered[i]) * (double)offered[i].quantity;
            smallest = fmin(smallest, area_of(&ordered[i]));
        }
    }
    for (size_t i = 0; i < count; i++) {
        double area = area_of(&ordered[i]);
        double weight = area_left > 0 ? FILLER_SHARE : 1;
        if (is_ordered(&ordered[i])) {
            double share_left = (double)offered[i].quantity / (double)ordered[i].quantity;
            double all_left = rint(area_left / area_ordered * PROGRESS_STEPS) / PROGRESS_STEPS;
            double lag = (share_left + LAG_DAMPING) / (all_left + LAG_DAMPING);
            weight = pow(area / smallest, SIZE_POWER) * pow(lag, LAG_POWER);
        }
        offered[i].value = fmin(weight == 1 ? area : to_four_digits(area * weight), SL_MAX_VALUE);
    }
}

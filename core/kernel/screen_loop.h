/* The kernel's `screen`, for a file that has defined LANES, reals_t and the reals_ functions. It rounds just
 * as the portable loop does, operation for operation. */

static inline reals_t area_used(const sl_place_t *place, reals_t row_end, reals_t strip_high,
                                reals_t row_high)
{
    reals_t strip_low = reals_splat(place->low[0]), row_low = reals_splat(place->low[1]);
    reals_t width = reals_sub(strip_high, strip_low), height = reals_sub(row_high, row_low);
    reals_t gap = reals_sub(strip_high, row_end);
    reals_t above = reals_sub(reals_splat(place->end[1]), row_high);
    reals_t beyond = reals_sub(reals_splat(place->end[0]), strip_high);
    reals_t used = reals_add(reals_add(strip_low, reals_mul(width, row_low)),
                             reals_mul(reals_sub(row_end, strip_low), height));
    reals_t useless = reals_splat(place->useless[0]);
    used =
        reals_add(used, reals_if_below(gap, useless,
                                       reals_mul(reals_mul(gap, height), reals_splat(place->row_gap_share))));
    used = reals_add(used, reals_if_below(above, reals_splat(place->useless[1]), reals_mul(above, width)));
    return reals_add(used, reals_if_below(beyond, useless, beyond));
}

static int screen(const sl_candidates_t *shapes, const sl_place_t *given, int *passed)
{
    const sl_place_t place = *given; /* a copy, which the stores below cannot touch */
    int count = 0;
    for (int first = 0; first < shapes->count; first += LANES) {
        reals_t along = reals_load(&shapes->size[0][first]), across = reals_load(&shapes->size[1][first]);
        unsigned lanes = reals_at_most(along, reals_splat(place.most[0])) &
                         reals_at_most(across, reals_splat(place.most[1])) &
                         reals_at_most(reals_splat(place.least[0]), along) &
                         reals_at_most(reals_splat(place.least[1]), across);
        if (lanes == 0)
            continue;
        reals_t row_end = reals_add(reals_splat(place.at[0]), along),
                top = reals_add(reals_splat(place.at[1]), across);
        reals_t used = area_used(&place, row_end, reals_max(row_end, reals_splat(place.high[0])),
                                 reals_max(top, reals_splat(place.high[1])));
        reals_t bucket =
            reals_max(reals_mul(used, reals_splat(place.bucket_count)), reals_splat(place.first_bucket));
        bucket = reals_min(bucket, reals_splat(place.bucket_count - 1));
        reals_t score =
            reals_sub(reals_add(reals_splat(place.credit), reals_load(&shapes->credit[first])), used);
        for (lanes &= ~reals_at_most(score, reals_look_up(place.thresholds, bucket)); lanes != 0;
             lanes &= lanes - 1)
            passed[count++] = first + __builtin_ctz(lanes);
    }
    return count;
}

#include "core/search/local/refill.h"

#include "core/dense/dense_traceback.h"
#include "core/search/lid.h"

enum { PRICED_TABLE_SIDE = 64 };

static void traceback(sl_searcher_t *searcher, sl_layout_t *layout)
{
    sl_regions_t *pending = &searcher->pending;
    size_t first = pending->count;
    sl_traceback_t traceback = {layout, searcher->inventory, pending, &searcher->random, false, 0};
    sl_dense_traceback(&searcher->dense, &traceback);
    sl_budget_spend(searcher->budget, traceback.work);
    /* Pending is a stack, and the innermost region is to come off it first. */
    for (size_t last = pending->count; first + 1 < last; first++, last--) {
        sl_region_t region = pending->items[first];
        pending->items[first] = pending->items[last - 1];
        pending->items[last - 1] = region;
    }
}

static bool solve(sl_searcher_t *searcher, const sl_table_set_t *tables, const sl_region_t *region,
                  const sl_guides_t *guides, int size)
{
    sl_sample_lines(searcher, tables, region, guides, size);
    sl_pass_t pass = sl_searcher_pass(searcher, tables, region);
    return sl_dense_solve(&searcher->dense, &pass, searcher->budget) == 0;
}

/* When the wood could hold all that is wanted, worth matters less than that large pieces find a place; when
 * it could not, worth is all. No one rule suits, so each refill draws its own. */
static void draw_prices(sl_searcher_t *searcher)
{
    const sl_problem_t *problem = searcher->problem;
    sl_random_t *random = &searcher->random;
    bool by_area = sl_random_chance(random, searcher->problem->tuning->by_area_odds);
    double noise = sl_random_unit(random) * searcher->problem->tuning->max_noise;
    double size_bonus = sl_random_unit(random) * searcher->problem->tuning->max_size_bonus;
    for (int i = 0; i < problem->shape_count; i++) {
        const sl_shape_t *shape = &problem->shapes[i];
        double share = sl_shape_area(shape) / sl_rect_area(&problem->board);
        double price = by_area ? share : (double)shape->worth;
        searcher->prices[shape->piece] =
            price / shape->growth * (1 + size_bonus * SL_MIN(share, 1) + noise * sl_random_unit(random));
    }
}

static bool withdraw_sold_out(sl_searcher_t *searcher, const sl_rect_t *rect)
{
    bool any_fits = false;
    for (int i = 0; i < searcher->problem->shape_count; i++) {
        const sl_shape_t *shape = &searcher->problem->shapes[i];
        if (searcher->inventory[shape->piece] <= 0)
            searcher->prices[shape->piece] = 0;
        else
            any_fits |= sl_shape_fits(shape, rect);
    }
    return any_fits;
}

static void fill_at_prices(sl_searcher_t *searcher, const sl_region_t *region, const sl_guides_t *guides,
                           int size, sl_layout_t *layout)
{
    if (!withdraw_sold_out(searcher, &region->rect))
        return;
    sl_table_set_t tables;
    if (sl_table_set_make(&tables, searcher->problem, region, searcher->prices, PRICED_TABLE_SIDE,
                          searcher->budget) == 0 &&
        solve(searcher, &tables, region, guides, size))
        traceback(searcher, layout);
    sl_table_set_free(&tables);
}

static void fill_pending(sl_searcher_t *searcher, sl_layout_t *layout)
{
    while (searcher->pending.count > 0 &&
           sl_budget_spend(searcher->budget, 2 * (int64_t)searcher->problem->shape_count)) {
        sl_region_t region = searcher->pending.items[--searcher->pending.count];
        fill_at_prices(searcher, &region, &(sl_guides_t){.count = 0}, searcher->problem->tuning->repair_lines,
                       layout);
    }
    searcher->pending.count = 0;
}

void sl_refill_from_pass(sl_searcher_t *searcher, sl_layout_t *layout)
{
    traceback(searcher, layout);
    if (searcher->pending.count > 0)
        draw_prices(searcher);
    fill_pending(searcher, layout);
}

void sl_refill(sl_searcher_t *searcher, const sl_region_t *region, const sl_guides_t *guides, int size,
               sl_layout_t *layout)
{
    if (!searcher->tables->offers_everything && searcher->problem->has_every_size &&
        sl_random_chance(&searcher->random, searcher->problem->tuning->grids_odds)) {
        /* Grids can take the pieces that no table holds. */
        sl_defects_t defects = sl_defects_within(searcher->defects, &region->rect);
        sl_lid_lay(searcher->problem, region, defects, searcher->inventory, layout);
    } else if (searcher->problem->is_quantity_bound &&
               sl_random_chance(&searcher->random, searcher->problem->tuning->priced_odds)) {
        draw_prices(searcher);
        fill_at_prices(searcher, region, guides, size, layout);
        fill_pending(searcher, layout);
    } else if (solve(searcher, searcher->tables, region, guides, size)) {
        sl_refill_from_pass(searcher, layout);
    }
}

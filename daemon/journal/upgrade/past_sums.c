#include "daemon/journal/upgrade/upgrade.h"

#include "daemon/journal/sums/sums.h"
#include "proto/codec/message.h"
#include "proto/job/listing.h"
#include "proto/job/plan_decoder.h"
#include "proto/job/saw_rules.h"

/* As much of a stored plan and its job as a tally needs. It lives in the zone of the plan's node. */
typedef struct {
    sl_job_t job;
    sl_plan_t plan;
    sl_stock_t stock;
} past_t;

/* Each placement gets a piece of its own. */
static int take_shapes(past_t *self, const sl_decoded_plan_t *decoded, const char *cutlist,
                       msgpack_zone *zone)
{
    sl_plan_t *plan = &self->plan;
    sl_defect_t *defects = msgpack_zone_malloc(zone, decoded->defects.count * sizeof *defects);
    sl_piece_t *pieces = msgpack_zone_malloc(zone, decoded->pieces.count * sizeof *pieces);
    sl_listing_t *listings = msgpack_zone_malloc(zone, decoded->pieces.count * sizeof *listings);
    plan->placements = msgpack_zone_malloc(zone, decoded->pieces.count * sizeof *plan->placements);
    plan->offcuts = msgpack_zone_malloc(zone, decoded->offcuts.count * sizeof *plan->offcuts);
    if (!defects || !pieces || !listings || !plan->placements || !plan->offcuts)
        return -ENOMEM;
    memcpy(self->job.board, decoded->board, sizeof decoded->board);
    self->job.defects = defects;
    self->job.pieces = pieces;
    for (size_t i = 0; i < decoded->defects.count; i++)
        defects[self->job.defect_count++] = (sl_defect_t){.rect = decoded->defects.items[i].rect};
    for (size_t i = 0; i < decoded->offcuts.count; i++)
        plan->offcuts[plan->offcut_count++] = decoded->offcuts.items[i].rect;
    for (size_t i = 0; i < decoded->pieces.count; i++) {
        const sl_mark_t *piece = &decoded->pieces.items[i];
        plan->placements[plan->placement_count++] = (sl_placement_t){.rect = piece->rect, .piece = i};
        listings[i] = (sl_listing_t){.cutlist = piece->cutlist ? piece->cutlist : cutlist};
        pieces[i] = (sl_piece_t){.listing = &listings[i]};
    }
    plan->cuts = decoded->cuts;
    plan->cut_count = decoded->cut_count;
    return 0;
}

/* Older plans do not name their cut list, so the job's is given. */
static int read_past(past_t *self, const sl_node_t *plan, const char *cutlist)
{
    const sl_node_t saw = sl_node_member(plan, "saw");
    sl_saw_rules_t rules = {0};
    sl_decoded_plan_t decoded;
    int error = sl_read_saw_rules(&saw, NULL, &rules);
    if (!error)
        error = sl_plan_decode(plan, &decoded);
    if (!error && decoded.material)
        error = sl_stock_set_material(&self->stock, decoded.material, plan->zone);
    if (error)
        return error;
    self->stock.thickness = decoded.thickness;
    self->job.saw = sl_saw_rules_merge(&rules, &(sl_saw_rules_t){0});
    return take_shapes(self, &decoded, cutlist, plan->zone);
}

/* A plan that cannot be read must not stop the upgrade, so it counts as a board of no size. */
static void tally_stored_plan(sl_bytes_t body, sl_status_t status, const char *station, const char *cutlist,
                              sl_writer_t *out)
{
    sl_refusal_t refusal = {0};
    sl_node_t root = {0};
    past_t past = {.plan.status = status};
    int error = sl_message_open(body, &refusal, &root);
    if (!error)
        error = read_past(&past, &root, cutlist);
    out->failed |= error == -ENOMEM;
    sl_tally_write(&past.job, &past.plan, station, &past.stock, out);
    sl_message_close(&root);
}

static void count_plans(sl_store_t *store)
{
    sqlite3_stmt *row = sl_store_query(store,
                                       "SELECT plans.station, seq, planned_ms, plans.body, cutlist, result"
                                       " FROM plans JOIN jobs ON number = job ORDER BY job",
                                       NULL);
    while (sl_store_next(store, row)) {
        const char *station = sl_column_text(row, 0), *result = sl_column_text(row, 5);
        const int64_t seq = sqlite3_column_int64(row, 1);
        const sl_bytes_t body = sl_column_bytes(row, 3);
        const sl_plan_summary_t summary = sl_plan_summarize_bytes(body);
        sl_writer_t tally = {0};
        tally_stored_plan(body, summary.status, station, sl_column_text(row, 4), &tally);
        if (tally.failed)
            sl_store_fail(store, SQLITE_NOMEM, "out of memory");
        sl_sums_add_plan(store,
                         &(sl_summed_plan_t){station, seq, sqlite3_column_int64(row, 2), summary.elapsed_ms,
                                             summary.time_limit_ms, sl_writer_bytes(&tally)});
        if (*result)
            sl_sums_add_result(store, station, seq, strcmp(result, "cut") == 0);
        sl_writer_reset(&tally);
    }
}

static void count_remakes(sl_store_t *store)
{
    msgpack_zone *zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE);
    sqlite3_stmt *row =
        sl_store_query(store, "SELECT asked_ms, cutlist, material, thickness, count FROM remakes", NULL);
    while (sl_store_next(store, row)) {
        sl_stock_t stock = {.thickness = sqlite3_column_int64(row, 3)};
        if (!zone || sl_stock_set_material(&stock, sl_column_text(row, 2), zone) < 0)
            sl_store_fail(store, SQLITE_NOMEM, "out of memory");
        sl_sums_add_remake(store, sqlite3_column_int64(row, 0), sl_column_text(row, 1), &stock,
                           sqlite3_column_int64(row, 4));
    }
    msgpack_zone_free(zone);
}

void sl_upgrade_sums(sl_store_t *store)
{
    count_plans(store);
    count_remakes(store);
}

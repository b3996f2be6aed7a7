#include "proto/job/admission.h"

#include "core/base/array.h"

static int refuse(const sl_stock_set_t *set, const char *field, sl_refusal_t *refusal)
{
    char names[sizeof refusal->message] = "";
    for (size_t i = 0, used = 0; i < set->count && used < sizeof names; i++, used = strlen(names)) {
        const sl_stock_t *stock = &set->items[i];
        const char *joint = i == 0 ? "" : i + 1 < set->count || set->has_more ? ", " : " and ";
        if (stock->material)
            snprintf(names + used, sizeof names - used, "%s\"%s\"", joint, stock->material);
        else
            snprintf(names + used, sizeof names - used, "%s%.13g", joint, (double)stock->thickness / SL_UNIT);
    }
    return SL_REFUSE(refusal, SL_INVALID_JOB, field, "is required, since the open rows name %s%s", names,
                     set->has_more ? " and more" : "");
}

int sl_require_stock(const sl_choice_t *choice, const sl_stock_t *board, sl_refusal_t *refusal)
{
    sl_stock_survey_t survey = {0};
    for (size_t i = 0; i < choice->count; i++)
        sl_stock_survey_add(&survey, choice->orders[i]->rows, board);
    if (survey.materials.count > 1)
        return refuse(&survey.materials, "board.material", refusal);
    return survey.thicknesses.count > 1 ? refuse(&survey.thicknesses, "board.thickness", refusal) : 0;
}

static int require_capacity(const sl_ticket_t *self, const sl_rows_t *rows, sl_refusal_t *refusal)
{
    sl_job_t job = self->job;
    sl_piece_t *pieces = sl_array_new(rows->count, sizeof *pieces);
    job.pieces = pieces;
    for (size_t i = 0; pieces && i < rows->count; i++)
        if (sl_stock_matches(&rows->items[i].stock, &self->stock))
            pieces[job.piece_count++] = rows->items[i].piece;
    const int error = pieces ? sl_require_capacity(&job, refusal) : SL_REFUSE_NO_MEMORY(refusal);
    free(pieces);
    return error;
}

/* One list of several must not stop the others' boards for its tiny pieces, so the offer lowers its
 * quantities. */
int sl_ticket_join_orders(sl_ticket_t *self, const sl_choice_t *choice, sl_claim_t *claim,
                          sl_refusal_t *refusal)
{
    int error = sl_require_stock(choice, &self->stock, refusal);
    if (!error && choice->count == 1)
        error = require_capacity(self, choice->orders[0]->rows, refusal);
    return error || sl_claim_join(claim, choice, &self->stock) == 0 ? error : SL_REFUSE_NO_MEMORY(refusal);
}

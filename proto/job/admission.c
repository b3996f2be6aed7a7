#include "proto/job/admission.h"

#include "core/base/array.h"
#include "proto/cutlist/text/words.h"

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

/* Few boards are under 15 cm or over 13 m long. */
static bool is_at_odds(const sl_job_t *job, const char *unit)
{
    const sl_length_t longest = SL_MAX(job->board[SL_X], job->board[SL_Y]);
    const double millimetres = (double)longest / SL_UNIT * sl_unit_in_millimetres(unit);
    return millimetres < 150 || millimetres > 13000;
}

/* A line converts its lists, unless a file has been bad or missing since the line got its unit. */
static int check_unit(sl_ticket_t *self, const sl_order_t *order, sl_refusal_t *refusal)
{
    const char *unit = order->rows->unit ? sl_unit_in(order->rows->unit) : NULL;
    const int shown = (int)sl_utf8_prefix(order->name, strnlen(order->name, 64));
    if (unit && self->unit && strcmp(unit, self->unit) != 0)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "cutlist",
                         "\"%.*s\" still has the unit \"%s\"; save a good file of it, or withdraw it", shown,
                         order->name, unit);
    if (unit && !self->unit && is_at_odds(&self->job, unit))
        sl_ticket_warn(self,
                       "cut list %.*s has the unit \"%s\", which does not suit this board; set unit to that "
                       "of the boards, so that it is converted",
                       shown, order->name, unit);
    return 0;
}

/* One list of several must not stop the others' boards for its tiny pieces, so the offer lowers its
 * quantities. */
int sl_ticket_join_orders(sl_ticket_t *self, const sl_choice_t *choice, sl_claim_t *claim,
                          sl_refusal_t *refusal)
{
    int error = sl_require_stock(choice, &self->stock, refusal);
    if (!error && choice->count == 1)
        error = require_capacity(self, choice->orders[0]->rows, refusal);
    for (size_t i = 0; !error && i < choice->count; i++)
        error = check_unit(self, choice->orders[i], refusal);
    return error || sl_claim_join(claim, choice, &self->stock) == 0 ? error : SL_REFUSE_NO_MEMORY(refusal);
}

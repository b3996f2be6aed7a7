#include "clients/order/local_orders.h"

#include <unistd.h>

#include "clients/shared/cutlist_input.h"
#include "core/base/array.h"
#include "proto/order/stock_survey.h"

const sl_option_t sl_stock_options[] = {
    {{.name = "material", .read = sl_read_material},
     .argument = "NAME",
     .help = "of the boards that give none"},
    {{SL_FIELD("thickness", sl_read_size, sl_stock_t, thickness)}, .argument = "X", .help = "likewise"},
    {.field = {0}},
};

static void name_after(const char *path, char name[SL_MAX_NAME + 1])
{
    const char *slash = strrchr(path, '/');
    const char *file = slash ? slash + 1 : path;
    const char *dot = strrchr(file, '.');
    snprintf(name, SL_MAX_NAME + 1, "%.*s", (int)(dot && dot > file ? (size_t)(dot - file) : strlen(file)),
             file);
    sl_utf8_mend(name); /* the name goes into plans */
}

static sl_local_order_t *find(const sl_local_orders_t *self, const char *name)
{
    for (size_t i = 0; i < self->count; i++)
        if (strcmp(self->items[i].name, name) == 0)
            return &self->items[i];
    return NULL;
}

static int say_no_memory(const char *command)
{
    sl_say("%s: out of memory", command);
    return -ENOMEM;
}

static int add(sl_local_orders_t *self, const char *path, const sl_cutlist_settings_t *flags,
               const char *command)
{
    sl_local_order_t named = {0};
    name_after(path, named.name);
    if (find(self, named.name)) {
        sl_say("%s: %s: another of the cut lists is called %s too", command, path, named.name);
        return -EINVAL;
    }
    if (!SL_APPEND(self, named))
        return say_no_memory(command);
    sl_local_order_t *order = &self->items[self->count - 1];
    const int error = sl_cutlist_input_read(path, flags, command, &order->list, NULL);
    if (error)
        return error;
    order->rows = sl_array_new(order->list->piece_count, sizeof *order->rows);
    order->chances = sl_array_new(order->list->piece_count, sizeof *order->chances);
    if (!order->rows || !order->chances)
        return say_no_memory(command);
    for (size_t i = 0; i < order->list->piece_count; i++)
        order->rows[i] = (sl_standing_t){.wanted = order->list->ordered[i], .account = &order->rows[i]};
    return 0;
}

int sl_local_orders_open(sl_local_orders_t *self, const char *paths, const sl_cutlist_settings_t *flags,
                         const char *command)
{
    const char *separators = access(paths, F_OK) == 0 ? "" : ",";
    for (const char *rest = paths;; rest++) {
        const size_t size = strcspn(rest, separators);
        char *path = strndup(rest, size);
        const int error = path ? add(self, path, flags, command) : say_no_memory(command);
        free(path);
        if (error || !*(rest += size))
            return error;
    }
}

void sl_local_orders_close(sl_local_orders_t *self)
{
    for (size_t i = 0; i < self->count; i++) {
        sl_cutlist_destroy(&self->items[i].list);
        free(self->items[i].rows);
        free(self->items[i].chances);
    }
    free(self->items);
    *self = (sl_local_orders_t){0};
}

static void note_chances(const sl_local_order_t *order, const sl_ticket_t *ticket)
{
    const sl_saw_t *saw = &ticket->rules.saw;
    sl_length_t usable[2];
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++)
        usable[axis] = ticket->job.board[axis] - saw->trim_low[axis] - saw->trim_high[axis];
    for (size_t i = 0; i < order->list->piece_count; i++) {
        const sl_chance_t chance = !sl_stock_matches(&order->list->stocks[i], &ticket->stock)
                                       ? SL_NO_SUCH_STOCK
                                   : sl_piece_fits(&order->list->pieces[i], usable) ? SL_LARGE_ENOUGH
                                                                                    : SL_TOO_SMALL;
        order->chances[i] = SL_MAX(order->chances[i], chance);
    }
}

int sl_local_orders_offer(sl_local_orders_t *self, sl_order_policy_t policy, sl_ticket_t *ticket,
                          sl_refusal_t *refusal)
{
    const sl_local_order_t *first = ticket->cutlist ? find(self, ticket->cutlist) : self->items;
    if (!first || ticket->job.piece_count > 0)
        return 0;
    const size_t count = ticket->cutlist ? 1 : self->count;
    sl_stock_survey_t survey = {.board = &ticket->stock};
    for (size_t i = 0; i < count; i++)
        sl_stock_survey_add(&survey, first[i].list);
    const int error = sl_stock_survey_judge(&survey, refusal);
    if (error)
        return error;
    sl_offer_t offer = {ticket, policy, .has_several = count > 1};
    for (size_t i = 0; i < count; i++) {
        note_chances(&first[i], ticket);
        sl_offer_add(&offer, first[i].name, 0, first[i].list, first[i].rows);
    }
    return sl_offer_close(&offer) < 0 ? SL_REFUSE_NO_MEMORY(refusal) : 0;
}

void sl_local_orders_take(const sl_ticket_t *ticket, const sl_plan_t *plan)
{
    for (size_t i = 0; i < plan->placement_count; i++) {
        const sl_piece_t *piece = &ticket->job.pieces[plan->placements[i].piece];
        sl_standing_t *row = piece->listing ? piece->listing->account : NULL;
        if (row)
            row->taken += sl_amount_placed(piece, &plan->placements[i]);
    }
}

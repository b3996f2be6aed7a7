#include "daemon/ops/steering.h"

#include "daemon/base/log.h"

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    sl_station_t *station;
    bool paused;
    sl_station_counts_t counts;
    sl_order_t *order;
} command_t;

static int read_name(const sl_node_t *message, const char *key, const char **name)
{
    const sl_field_t fields[] = {{.name = key, .read = sl_read_text, .required = true, .max = SL_MAX_NAME},
                                 {0}};
    return sl_read_known(message, fields, name);
}

static int submit(sl_line_t *line, const command_t *draft, const sl_entry_kind_t *kind, sl_refusal_t *refusal)
{
    command_t *self = malloc(sizeof *self);
    if (!self)
        return SL_REFUSE_NO_MEMORY(refusal);
    *self = *draft;
    if (self->order)
        self->order->users++;
    sl_journal_submit(line->journal, &self->entry, kind);
    return 0;
}

static void conclude(command_t *self, const char *fault)
{
    if (fault) {
        sl_request_refuse_storage(&self->request, true, fault);
    } else {
        sl_writer_t reply = sl_reply_start();
        sl_request_answer(&self->request, &reply);
    }
    if (self->order)
        self->order->users--;
    free(self);
}

/* pause and resume */

static void store_pause(sl_entry_t *entry, sl_store_t *store)
{
    command_t *self = SL_OWNER_OF(entry, command_t);
    sl_records_set_paused(store, self->station->name, self->paused);
    self->counts = sl_records_station_counts(store, self->station->name);
}

static void finish_pause(sl_entry_t *entry, const char *fault)
{
    command_t *self = SL_OWNER_OF(entry, command_t);
    sl_station_t *station = self->station;
    if (!fault)
        sl_station_update(station, &self->counts);
    if (!fault && station->paused != self->paused) {
        station->paused = self->paused;
        if (sl_log_has_room())
            sl_log(LOG_INFO, NULL, station->name, "%s is %s", station->name,
                   self->paused ? "paused" : "resumed");
    }
    conclude(self, fault);
}

int sl_serve_pause(sl_line_t *line, const sl_peer_t *sender, const sl_node_t *message, sl_request_t *request,
                   bool paused)
{
    static const sl_entry_kind_t kind = {.apply = store_pause, .finish = finish_pause};
    const char *name;
    const int error = read_name(message, "station", &name);
    if (error)
        return error;
    if (!sl_peer_acts_as(sender, SL_OPERATOR, NULL) && !sl_peer_acts_as(sender, SL_SAW, name))
        return sl_peer_forbid(sender, "pause or resume that station", message->refusal);
    sl_station_t *station = sl_stations_find(&line->stations, name);
    if (!station || !station->configured)
        return sl_stations_refuse_name(name, message->refusal);
    return submit(line, &(command_t){.request = *request, .station = station, .paused = paused}, &kind,
                  message->refusal);
}

/* restart_order */

static void store_restart(sl_entry_t *entry, sl_store_t *store)
{
    sl_records_forget_progress(store, SL_OWNER_OF(entry, command_t)->order->name);
}

static void finish_restart(sl_entry_t *entry, const char *fault)
{
    command_t *self = SL_OWNER_OF(entry, command_t);
    if (!fault) {
        sl_order_forget_progress(self->order);
        if (sl_log_has_room())
            SL_LOG_INFO("the order %s starts afresh", self->order->name);
    }
    conclude(self, fault);
}

int sl_serve_restart_order(sl_line_t *line, const sl_peer_t *sender, const sl_node_t *message,
                           sl_request_t *request)
{
    static const sl_entry_kind_t kind = {.apply = store_restart, .finish = finish_restart};
    if (!sl_peer_acts_as(sender, SL_OPERATOR, NULL))
        return sl_peer_forbid(sender, "restart an order", message->refusal);
    const char *name;
    command_t draft = {.request = *request};
    int error = read_name(message, "cutlist", &name);
    if (!error)
        error = sl_orders_choose(&line->orders, name, &draft.order, message->refusal);
    return error ? error : submit(line, &draft, &kind, message->refusal);
}

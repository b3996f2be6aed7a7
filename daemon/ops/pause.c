/* `pause` and `resume`: whether a saw gets new boards. Each takes effect once it is on disk. */
#include "daemon/base/log.h"
#include "daemon/ops/op.h"

typedef struct {
    const char *station;
    bool paused; /* set by the op, and not by a field */
} arguments_t;

static const arguments_t pausing = {.paused = true}, resuming = {.paused = false};
static const sl_field_t fields[] = {
    {SL_FIELD("station", sl_read_text, arguments_t, station), .required = true, .max = SL_MAX_NAME},
    {0},
};

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    sl_station_t *station;
    bool paused;
    sl_station_counts_t counts;
} pause_t;

static void store_pause(sl_entry_t *entry, sl_store_t *store)
{
    pause_t *self = SL_OWNER_OF(entry, pause_t);
    sl_records_set_paused(store, self->station->name, self->paused);
    self->counts = sl_records_station_counts(store, self->station->name);
}

static void finish_pause(sl_entry_t *entry, const char *fault)
{
    pause_t *self = SL_OWNER_OF(entry, pause_t);
    sl_station_t *station = self->station;
    if (!fault)
        sl_station_update(station, &self->counts);
    if (!fault && station->paused != self->paused) {
        station->paused = self->paused;
        if (sl_log_has_room())
            sl_log(LOG_INFO, NULL, station->name, "%s is %s", station->name,
                   self->paused ? "paused" : "resumed");
    }
    sl_request_confirm_write(&self->request, fault);
    free(self);
}

static int serve(sl_call_t *call, const void *arguments)
{
    static const sl_entry_kind_t kind = {.apply = store_pause, .finish = finish_pause};
    const arguments_t *given = arguments;
    sl_station_t *station = sl_stations_find(call->context->stations, given->station);
    if (!station || !station->configured)
        return sl_stations_refuse_name(given->station, call->refusal);
    pause_t *self = malloc(sizeof *self);
    if (!self)
        return SL_REFUSE_NO_MEMORY(call->refusal);
    *self = (pause_t){.request = call->request, .station = station, .paused = given->paused};
    sl_journal_submit(call->context->journal, &self->entry, &kind);
    return 0;
}

const sl_handler_t sl_pause_handler = {SL_ARGUMENTS(fields, pausing), .serve = serve};
const sl_handler_t sl_resume_handler = {SL_ARGUMENTS(fields, resuming), .serve = serve};

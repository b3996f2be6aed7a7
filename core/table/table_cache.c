/* A cut list's tables come in a series, each twice as fine as the last and eight times the work, up to the
 * exact one or the memory cap. So a job always has some table in time, and later jobs carry the series on. */
#include "core/table/table_cache.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "core/table/table_build.h"

enum { MAX_ENTRIES = 256, FIRST_SIDE = 64, LAST_SIDE = 4096, COST_GROWTH = 8 };

/* Of a job's table time, the share that goes to a table which only later boards will use. */
#define INVESTED_SHARE 0.4

typedef struct {
    sl_table_t *table; /* NULL in a free entry */
    int side;
    size_t max_bytes;
    int64_t cost; /* spent on building it so far */
    int64_t next_cost;
    int borrowers;
    bool is_ready;
    bool is_claimed;      /* a thread is building it, or starting the next of its series */
    bool is_superseded;   /* the next of its series exists */
    bool is_left_to_jobs; /* the next takes too long to start in a slice of idle time */
    uint64_t last_use;
} entry_t;

struct sl_table_cache {
    pthread_mutex_t lock;
    size_t max_bytes;
    size_t bytes;
    uint64_t clock;
    entry_t entries[MAX_ENTRIES];
};

int sl_table_cache_new(size_t max_bytes, sl_table_cache_t **out)
{
    sl_table_cache_t *self = calloc(1, sizeof *self);
    if (!self || pthread_mutex_init(&self->lock, NULL) != 0) {
        free(self);
        return -ENOMEM;
    }
    self->max_bytes = max_bytes;
    *out = self;
    return 0;
}

void sl_table_cache_destroy(sl_table_cache_t **self)
{
    if (!*self)
        return;
    for (int i = 0; i < MAX_ENTRIES; i++)
        sl_table_destroy(&(*self)->entries[i].table);
    pthread_mutex_destroy(&(*self)->lock);
    free(*self);
    *self = NULL;
}

size_t sl_table_cache_bytes(sl_table_cache_t *self)
{
    pthread_mutex_lock(&self->lock);
    size_t bytes = self->bytes;
    pthread_mutex_unlock(&self->lock);
    return bytes;
}

static bool same_list(const sl_table_spec_t *a, const sl_table_spec_t *b)
{
    return a->item_count == b->item_count && sl_clear_rules_equal(&a->rules, &b->rules) &&
           memcmp(a->items, b->items, (size_t)a->item_count * sizeof *a->items) == 0;
}

static bool covers(const sl_table_spec_t *a, const sl_table_spec_t *b)
{
    return a->extent[SL_X] >= b->extent[SL_X] && a->extent[SL_Y] >= b->extent[SL_Y];
}

/* A thinned table for a far larger board would be needlessly coarse for this one. */
static bool is_near(const sl_table_spec_t *a, const sl_table_spec_t *b)
{
    return a->extent[SL_X] <= 2 * b->extent[SL_X] && a->extent[SL_Y] <= 2 * b->extent[SL_Y];
}

static bool serves(const entry_t *entry, const sl_table_spec_t *spec)
{
    const sl_table_t *table = entry->table;
    return table && covers(&table->spec, spec) && same_list(&table->spec, spec) &&
           (is_near(&table->spec, spec) || (entry->is_ready && sl_table_is_exact(table)));
}

static int fineness(const entry_t *entry)
{
    return sl_table_is_exact(entry->table) ? INT32_MAX : entry->side;
}

static entry_t *finest(sl_table_cache_t *self, const sl_table_spec_t *spec, bool must_be_ready)
{
    entry_t *best = NULL;
    for (entry_t *entry = self->entries; entry < self->entries + MAX_ENTRIES; entry++) {
        if (!serves(entry, spec) || (must_be_ready && !entry->is_ready))
            continue;
        if (!best || fineness(entry) > fineness(best) ||
            (fineness(entry) == fineness(best) && entry->is_ready))
            best = entry;
    }
    return best;
}

static bool has_work(const entry_t *entry)
{
    if (!entry->table || entry->is_claimed)
        return false;
    return !entry->is_ready || (!entry->is_superseded && !sl_table_is_exact(entry->table) &&
                                entry->side < LAST_SIDE && entry->table->bytes <= entry->max_bytes / 2);
}

static bool comes_before(const entry_t *entry, const entry_t *next)
{
    return entry->table && 2 * entry->side == next->side &&
           same_list(&entry->table->spec, &next->table->spec) &&
           covers(&entry->table->spec, &next->table->spec) && covers(&next->table->spec, &entry->table->spec);
}

/* A coarser table that stays must be free to carry its series on again. */
static void evict(sl_table_cache_t *self, entry_t *entry)
{
    for (entry_t *other = self->entries; other < self->entries + MAX_ENTRIES; other++)
        if (comes_before(other, entry))
            other->is_superseded = false;
    self->bytes -= entry->table->bytes;
    sl_table_destroy(&entry->table);
    *entry = (entry_t){0};
}

/* Evicts the least lately used tables until there is room. Returns a free entry, or NULL. */
static entry_t *make_room(sl_table_cache_t *self, size_t bytes, uint64_t spare_from)
{
    for (;;) {
        entry_t *vacant = NULL;
        entry_t *oldest = NULL;
        for (entry_t *entry = self->entries; entry < self->entries + MAX_ENTRIES; entry++) {
            if (!entry->table)
                vacant = entry;
            else if (entry->borrowers == 0 && !entry->is_claimed && entry->last_use < spare_from &&
                     (!oldest || entry->last_use < oldest->last_use))
                oldest = entry;
        }
        if (vacant && self->bytes + bytes <= self->max_bytes)
            return vacant;
        if (!oldest)
            return NULL;
        evict(self, oldest);
    }
}

/* Takes side, max_bytes, last_use and next_cost from the model. Drops the lock meanwhile. */
static int add_entry(sl_table_cache_t *self, const sl_table_spec_t *spec, entry_t model, sl_budget_t *budget)
{
    pthread_mutex_unlock(&self->lock);
    int result = sl_table_new(spec, model.side, model.max_bytes, budget, &model.table);
    pthread_mutex_lock(&self->lock);
    if (result < 0)
        return result;
    entry_t *entry = make_room(self, model.table->bytes, model.last_use);
    if (!entry) {
        sl_table_destroy(&model.table);
        return -ENOMEM;
    }
    *entry = model;
    self->bytes += model.table->bytes;
    return 0;
}

static bool start_next(sl_table_cache_t *self, entry_t *entry, sl_budget_t *budget)
{
    entry_t next = {.side = 2 * entry->side, .max_bytes = entry->max_bytes, .last_use = entry->last_use};
    next.next_cost = entry->next_cost;
    int result = add_entry(self, &entry->table->spec, next, budget);
    entry->is_superseded = result != -ETIMEDOUT; /* with no room, the series ends here */
    return result == 0;
}

static bool build(sl_table_cache_t *self, entry_t *entry, sl_budget_t *budget)
{
    int64_t before = sl_budget_meter(budget);
    pthread_mutex_unlock(&self->lock);
    bool built = sl_table_build(entry->table, budget);
    pthread_mutex_lock(&self->lock);
    int64_t spent = sl_budget_meter(budget) - before;
    entry->cost += spent;
    entry->is_ready = built;
    double growth = SL_MIN(COST_GROWTH, sl_table_growth_to_exact(entry->table));
    entry->next_cost = built ? (int64_t)(growth * (double)entry->cost) : entry->next_cost - spent;
    return built;
}

/* One step along a series. Returns false if it did not get there. */
static bool advance(sl_table_cache_t *self, entry_t *entry, sl_budget_t *budget)
{
    entry->is_claimed = true;
    bool done = entry->is_ready ? start_next(self, entry, budget) : build(self, entry, budget);
    entry->is_claimed = false;
    return done;
}

/* Boards of one list vary in size: a new series also covers the earlier ones, so that it is soon the last. */
static int start_series(sl_table_cache_t *self, const sl_table_spec_t *spec, double max_share,
                        sl_budget_t *budget)
{
    sl_table_spec_t grown = *spec;
    for (const entry_t *entry = self->entries; entry < self->entries + MAX_ENTRIES; entry++) {
        if (!entry->table || !same_list(&entry->table->spec, spec))
            continue;
        sl_table_spec_t wider = grown;
        for (int axis = 0; axis < 2; axis++)
            wider.extent[axis] = SL_MAX(grown.extent[axis], entry->table->spec.extent[axis]);
        if (is_near(&wider, spec) && sl_table_spec_is_safe(&wider))
            grown = wider;
    }
    entry_t first = {.side = FIRST_SIDE, .max_bytes = (size_t)((double)self->max_bytes * max_share)};
    first.last_use = ++self->clock;
    return add_entry(self, &grown, first, budget);
}

static void refine(sl_table_cache_t *self, const sl_table_spec_t *spec, bool invests, sl_budget_t *budget)
{
    for (entry_t *entry; (entry = finest(self, spec, false)) && has_work(entry);) {
        entry->last_use = ++self->clock;
        bool is_in_reach = entry->next_cost <= sl_budget_left(budget);
        if (!is_in_reach && !invests)
            return;
        sl_cap_t outer = sl_budget_narrow(budget, is_in_reach ? 1 : INVESTED_SHARE);
        bool done = advance(self, entry, budget);
        sl_budget_widen(budget, outer);
        if (!done)
            return;
    }
}

/* Keeps a table from eviction, so that a finer one of its series cannot push it out before it is ready. */
static entry_t *lend(sl_table_cache_t *self, const sl_table_spec_t *spec)
{
    entry_t *entry = finest(self, spec, true);
    if (entry) {
        entry->borrowers++;
        entry->last_use = ++self->clock;
    }
    return entry;
}

const sl_table_t *sl_table_cache_borrow(sl_table_cache_t *self, const sl_table_spec_t *spec, double max_share,
                                        sl_budget_t *budget)
{
    pthread_mutex_lock(&self->lock);
    entry_t *earlier = lend(self, spec);
    const entry_t *started = finest(self, spec, false);
    if (earlier || (started && !started->is_claimed) || start_series(self, spec, max_share, budget) == 0)
        refine(self, spec, earlier != NULL, budget);
    const entry_t *entry = lend(self, spec);
    if (earlier)
        earlier->borrowers--;
    const sl_table_t *table = entry ? entry->table : NULL;
    pthread_mutex_unlock(&self->lock);
    return table;
}

void sl_table_cache_return(sl_table_cache_t *self, const sl_table_t *table)
{
    pthread_mutex_lock(&self->lock);
    for (entry_t *entry = self->entries; table && entry < self->entries + MAX_ENTRIES; entry++)
        entry->borrowers -= entry->table == table;
    pthread_mutex_unlock(&self->lock);
}

bool sl_table_cache_work(sl_table_cache_t *self, const sl_limits_t *limits)
{
    sl_budget_t budget = sl_budget_start(limits, 0);
    pthread_mutex_lock(&self->lock);
    entry_t *latest = NULL;
    for (entry_t *entry = self->entries; entry < self->entries + MAX_ENTRIES; entry++)
        if (has_work(entry) && !entry->is_left_to_jobs && (!latest || entry->last_use > latest->last_use) &&
            finest(self, &entry->table->spec, false) == entry) /* not a series that another has overtaken */
            latest = entry;
    if (latest && latest->is_ready && limits->deadline != SL_NEVER) {
        /* Starting a table cannot be resumed, so short slices of time would never finish it. */
        sl_limits_t unhurried = {.deadline = SL_NEVER, .threads = 1, .work = 2 * SL_NS_PER_MS};
        budget = sl_budget_start(&unhurried, 0);
        latest->is_left_to_jobs = !advance(self, latest, &budget);
    } else if (latest) {
        advance(self, latest, &budget);
    }
    pthread_mutex_unlock(&self->lock);
    return latest != NULL;
}

/* Up to format 6, progress was kept under a key: the row's name, or its size if no name was understood,
 * numbered among like rows. Up to format 3 it had no material, its thickness became -1, and a grain across
 * did not swap its sides. Format 2 stored a list's file in place of a snapshot. */
#include "daemon/journal/upgrade/upgrade.h"

#include "core/base/array.h"
#include "proto/codec/message.h"
#include "proto/cutlist/snapshot.h"
#include "proto/job/listing.h"

typedef struct {
    sl_store_t *store;
    const char *name;
    sl_cutlist_t *list;
    sl_node_t keys; /* or absent */
    unsigned doubts;
    sl_known_rows_t known;
} past_list_t;

typedef struct {
    char text[SL_MAX_NAME + 16];
    sl_length_t size[2]; /* as listed */
} past_key_t;

/* The bytes of the row's own name, without the number that the reader gave to a repeat of it. */
static size_t own_name_size(const sl_rows_t *rows, size_t place)
{
    const char *id = rows->items[place].piece.id, *mark = strrchr(id, '(');
    const size_t stem = mark && mark > id ? (size_t)(mark - 1 - id) : 0;
    for (size_t i = 0; stem > 0 && i < place; i++)
        if (strncmp(rows->items[i].piece.id, id, stem) == 0 && !rows->items[i].piece.id[stem])
            return stem;
    return strlen(id);
}

static past_key_t stem_of(const sl_rows_t *rows, size_t place, bool by_size)
{
    const sl_order_row_t *row = &rows->items[place];
    const sl_identity_t identity = sl_identity_of(row);
    past_key_t key = {.size = {identity.size[row->lies_across], identity.size[!row->lies_across]}};
    if (by_size)
        snprintf(key.text, sizeof key.text, "%.13gx%.13g", (double)llabs(key.size[SL_X]) / SL_UNIT,
                 (double)llabs(key.size[SL_Y]) / SL_UNIT);
    else
        snprintf(key.text, sizeof key.text, "%.*s", (int)own_name_size(rows, place), row->piece.id);
    return key;
}

static void match_keys(const past_key_t *stems, size_t count, const sl_known_rows_t *known, size_t *matches,
                       bool *is_taken)
{
    for (size_t place = 0; place < count; place++) {
        past_key_t key = stems[place];
        int copy = 1;
        for (size_t i = 0; i < place; i++)
            copy +=
                memcmp(stems[i].size, key.size, sizeof key.size) == 0 && strcmp(stems[i].text, key.text) == 0;
        if (copy > 1)
            snprintf(key.text + strlen(key.text), 16, " (%d)", copy);
        for (size_t i = 0; matches[place] == SIZE_MAX && i < known->count; i++) {
            const sl_identity_t *old = &known->identities[i];
            if (old->doubts & SL_DOUBT_STOCK && !is_taken[i] && strcmp(old->id, key.text) == 0 &&
                memcmp(old->size, key.size, sizeof key.size) == 0)
                is_taken[matches[place] = i] = true;
        }
    }
}

void sl_upgrade_match(const sl_rows_t *rows, const sl_known_rows_t *known, size_t *matches)
{
    bool has_doubts = false;
    for (size_t i = 0; i < known->count; i++)
        has_doubts |= known->identities[i].doubts & SL_DOUBT_STOCK;
    past_key_t *stems = has_doubts ? sl_array_new(rows->count, sizeof *stems) : NULL;
    bool *is_taken = stems ? sl_array_new(known->count, sizeof *is_taken) : NULL;
    for (int by_size = 0; is_taken && by_size <= 1; by_size++) {
        for (size_t i = 0; i < rows->count; i++)
            stems[i] = stem_of(rows, i, by_size);
        match_keys(stems, rows->count, known, matches, is_taken);
    }
    free(stems);
    free(is_taken);
}

/* By the key that a snapshot has for it. A row whose material is not known yet goes on under that key. */
static size_t find_progress(past_list_t *self, size_t place, sl_identity_t *row)
{
    const msgpack_object key = sl_node_child(&self->keys, place).value;
    if (key.type != MSGPACK_OBJECT_STR)
        return SIZE_MAX;
    const char *text = sl_zone_text(self->known.zone, key.via.str.ptr, key.via.str.size);
    row->id = text && row->doubts & SL_DOUBT_STOCK ? text : row->id;
    for (size_t i = 0; text && i < self->known.count; i++) {
        sl_identity_t *old = &self->known.identities[i];
        sl_stock_t stock = {.material_key = ""};
        if (!old->is_former || strcmp(old->id, text) != 0 ||
            memcmp(old->size, row->size, sizeof row->size) != 0)
            continue;
        if (*old->material && sl_stock_set_material(&stock, old->material, self->known.zone) < 0)
            text = NULL;
        else if (old->thickness == row->thickness && strcmp(stock.material_key, row->material) == 0) {
            old->is_former = false;
            return i;
        }
    }
    if (!text)
        sl_store_fail(self->store, SQLITE_NOMEM, "out of memory");
    return SIZE_MAX;
}

static bool has_heading(const sl_writer_t *headings, const char *heading)
{
    for (size_t at = 0; at < headings->buffer.size; at += strlen(headings->buffer.data + at) + 1)
        if (strcmp(headings->buffer.data + at, heading) == 0)
            return true;
    return false;
}

/* The columns that went on labels were those that were not understood. */
static void store_list(past_list_t *self)
{
    sl_writer_t snapshot = {0}, headings = {0};
    size_t matches[SL_MAX_PIECE_TYPES];
    memset(matches, 0xff, sizeof matches); /* SIZE_MAX */
    sl_records_read_rows(self->store, self->name, &self->known);
    if (sl_node_is_absent(&self->keys))
        sl_upgrade_match(&self->list->rows, &self->known, matches);
    for (size_t i = 0; self->known.zone && i < self->list->rows.count; i++) {
        const sl_order_row_t *row = &self->list->rows.items[i];
        sl_identity_t identity = sl_identity_of(row);
        identity.doubts = self->doubts;
        const size_t match = i < sl_node_count(&self->keys) ? find_progress(self, i, &identity) : matches[i];
        sl_records_place_row(self->store, self->name, i,
                             match == SIZE_MAX ? 0 : self->known.progress[match].row, &identity);
        for (size_t j = 0; j < row->extras.count && !headings.failed; j++)
            if (!has_heading(&headings, row->extras.items[j].heading))
                sl_write_raw(&headings, row->extras.items[j].heading,
                             strlen(row->extras.items[j].heading) + 1);
    }
    sl_store_change(self->store,
                    "UPDATE progress SET doubts = doubts & ~? WHERE cutlist = ? AND place IS NULL",
                    SL_VALUES(SL_INT(SL_DOUBT_NAME), SL_TEXT(self->name)));
    sl_cutlist_write_snapshot(&snapshot, self->list);
    if (snapshot.failed || headings.failed)
        sl_store_fail(self->store, SQLITE_NOMEM, "out of memory");
    sl_store_change(self->store, "UPDATE cutlists SET content = x'', parsed = ? WHERE name = ?",
                    SL_VALUES(SL_BLOB(sl_writer_bytes(&snapshot)), SL_TEXT(self->name)));
    sl_store_change(self->store, "UPDATE orders SET unknown_headings = ? WHERE cutlist = ?",
                    SL_VALUES(SL_BLOB(sl_writer_bytes(&headings)), SL_TEXT(self->name)));
    sl_writer_reset(&snapshot);
    sl_writer_reset(&headings);
    sl_known_rows_reset(&self->known);
}

static int convert_snapshot(past_list_t *self, sl_bytes_t snapshot, sl_refusal_t *refusal)
{
    sl_node_t root;
    int error = sl_cutlist_read_snapshot(snapshot, &self->list, refusal);
    if (error || (error = sl_message_open(snapshot, refusal, &root)))
        return error;
    const sl_node_t listings = sl_node_member(&root, "listings");
    for (size_t i = 0; !error && i < SL_MIN(sl_node_count(&listings), self->list->rows.count); i++) {
        sl_listing_t listing = {0};
        const sl_node_t element = sl_node_child(&listings, i);
        error = sl_read_known(&element, sl_listing_fields, &listing);
        self->list->rows.items[i].stock = listing.stock;
        self->list->rows.items[i].extras = listing.extras;
    }
    self->keys = sl_node_member(&root, "keys");
    self->doubts |= sl_node_is_absent(&listings) ? SL_DOUBT_STOCK : 0;
    if (!error)
        store_list(self);
    sl_message_close(&root);
    return error;
}

/* Today's reader may spell a name otherwise, so the first reading of an active list's file forgives that. A
 * list that cannot be read leaves its progress to its file. */
static void convert(sl_store_t *store, const char *name, bool is_active, sl_bytes_t snapshot, sl_bytes_t file)
{
    past_list_t self = {store, name, .doubts = is_active ? SL_DOUBT_NAME : 0};
    sl_refusal_t refusal = {0};
    int error;
    if (snapshot.size > 0)
        error = convert_snapshot(&self, snapshot, &refusal);
    else if (!(error = sl_cutlist_read(file, NULL, &self.list, &refusal, NULL)))
        store_list(&self);
    if (error == -ENOMEM)
        sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    sl_cutlist_destroy(&self.list);
}

void sl_upgrade_rows(sl_store_t *store)
{
    sl_store_change(store,
                    "UPDATE progress SET thickness = max(thickness, 0),"
                    " doubts = iif(thickness < 0, ?, 0) | iif(piece GLOB '[0-9]*x[0-9]*', ?, 0)",
                    SL_VALUES(SL_INT(SL_DOUBT_STOCK), SL_INT(SL_DOUBT_NAME)));
    sl_store_script(store,
                    "CREATE TEMP TABLE past_lists AS SELECT name, in_force, parsed, content FROM cutlists");
    sqlite3_stmt *row = sl_store_query(store, "SELECT * FROM past_lists", NULL);
    while (sl_store_next(store, row))
        convert(store, sl_column_text(row, 0), sqlite3_column_int(row, 1), sl_column_bytes(row, 2),
                sl_column_bytes(row, 3));
    sl_store_script(store, "DROP TABLE past_lists");
}

/* Up to format 6, progress was kept under a key: the row's name, or its size if no name was understood,
 * numbered among like rows. Up to format 3 it had no material, its thickness became -1, and a grain across
 * did not swap its sides. Format 2 stored a list's file in place of a snapshot. */
#include "daemon/journal/upgrade/upgrade.h"

#include "daemon/journal/records/order_records.h"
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

static bool has_sides(const sl_identity_t *a, const sl_identity_t *b)
{
    return (a->size[SL_X] == b->size[SL_X] && a->size[SL_Y] == b->size[SL_Y]) ||
           (a->size[SL_X] == b->size[SL_Y] && a->size[SL_Y] == b->size[SL_X]);
}

static void find_key(const past_list_t *self, size_t place, const sl_identity_t *row,
                     char key[SL_MAX_NAME + 16])
{
    const msgpack_object kept =
        place < sl_node_count(&self->keys) ? sl_node_child(&self->keys, place).value : self->keys.value;
    if (kept.type == MSGPACK_OBJECT_STR) {
        snprintf(key, SL_MAX_NAME + 1, "%.*s", (int)kept.via.str.size, kept.via.str.ptr);
        return;
    }
    const size_t size = sl_name_size(row->id) > 0 ? sl_name_size(row->id) : strcspn(row->id, " ");
    int copy = 1;
    for (size_t i = 0; i < place; i++) {
        const sl_identity_t other = sl_identity_of(&self->list->rows.items[i]);
        copy += has_sides(&other, row) && strncmp(other.id, row->id, size) == 0 &&
                (!other.id[size] || sl_name_size(other.id) == sl_name_size(row->id));
    }
    snprintf(key, SL_MAX_NAME + 16, copy > 1 ? "%.*s (%d)" : "%.*s", (int)size, row->id, copy);
}

/* Returns the number of the row's progress, or 0. */
static int64_t take_progress(past_list_t *self, size_t place, const sl_identity_t *row)
{
    char key[SL_MAX_NAME + 16];
    find_key(self, place, row, key);
    for (size_t i = 0; i < self->known.count; i++) {
        sl_identity_t *old = &self->known.identities[i];
        sl_stock_t stock = {.material_key = ""};
        if (!old->is_former || strcmp(old->id, key) != 0 || !has_sides(old, row))
            continue;
        if (*old->material && sl_stock_set_material(&stock, old->material, self->known.zone) < 0)
            sl_store_fail(self->store, SQLITE_NOMEM, "out of memory");
        const bool lies_alike = old->size[SL_X] == row->size[SL_X];
        if (old->doubts & SL_DOUBT_STOCK ? lies_alike || sl_node_is_absent(&self->keys)
                                         : lies_alike && old->thickness == row->thickness &&
                                               strcmp(stock.material_key, row->material) == 0) {
            old->is_former = false;
            return self->known.progress[i].row;
        }
    }
    return 0;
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
    sl_records_read_rows(self->store, self->name, &self->known);
    for (size_t i = 0; i < self->list->rows.count; i++) {
        const sl_order_row_t *row = &self->list->rows.items[i];
        sl_identity_t identity = sl_identity_of(row);
        identity.doubts = self->doubts;
        sl_records_place_row(self->store, self->name, i, take_progress(self, i, &identity), &identity);
        for (size_t j = 0; j < row->extras.count && !headings.failed; j++)
            if (!has_heading(&headings, row->extras.items[j].heading))
                sl_write_raw(&headings, row->extras.items[j].heading,
                             strlen(row->extras.items[j].heading) + 1);
    }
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

/* Today's reader may spell a name otherwise, so the first reading of the file forgives that. A list that
 * cannot be read leaves its progress to its file, like one that was withdrawn. */
static void convert(sl_store_t *store, const char *name, sl_bytes_t snapshot, sl_bytes_t file)
{
    past_list_t self = {store, name, .doubts = SL_DOUBT_NAME};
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
    sl_store_script(store, "CREATE TEMP TABLE past_lists AS SELECT name, parsed, content FROM cutlists");
    sqlite3_stmt *row = sl_store_query(store, "SELECT * FROM past_lists", NULL);
    while (sl_store_next(store, row))
        convert(store, sl_column_text(row, 0), sl_column_bytes(row, 1), sl_column_bytes(row, 2));
    sl_store_script(store, "DROP TABLE past_lists");
}

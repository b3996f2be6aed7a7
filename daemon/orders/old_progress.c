#include "daemon/orders/old_progress.h"

#include "core/base/array.h"
#include "daemon/orders/order.h"
#include "proto/cutlist/snapshot.h"

typedef struct {
    char key[SL_MAX_NAME + 1];
    sl_length_t size[2];
} old_name_t;

/* Without the " (2)" of a repeated name. */
static int stem_size(const char *key)
{
    const char *mark = strrchr(key, '(');
    const bool is_numbered =
        mark && mark > key && mark[-1] == ' ' && strcmp(mark + 1 + strspn(mark + 1, "0123456789"), ")") == 0;
    return (int)(is_numbered ? (size_t)(mark - 1 - key) : strlen(key));
}

static bool is_taken(const old_name_t *names, size_t row)
{
    for (size_t i = 0; i < row; i++)
        if (memcmp(names[i].size, names[row].size, sizeof names->size) == 0 &&
            strcmp(names[i].key, names[row].key) == 0)
            return true;
    return false;
}

/* Rows of one name and size were numbered through, whatever their stocks. */
static void give_old_name(old_name_t *names, const sl_cutlist_t *list, size_t row)
{
    const char *key = list->keys[row];
    const int stem = stem_size(key);
    old_name_t *name = &names[row];
    memcpy(name->size, list->pieces[row].size, sizeof name->size);
    snprintf(name->key, sizeof name->key, "%s", key);
    if (!is_taken(names, row))
        return;
    int copy = 1;
    for (size_t i = 0; i < row; i++)
        copy += memcmp(names[i].size, name->size, sizeof name->size) == 0 &&
                strncmp(names[i].key, key, (size_t)stem) == 0 && strncmp(names[i].key + stem, " (", 2) == 0;
    do
        snprintf(name->key, sizeof name->key, "%.*s (%d)", stem, key, ++copy);
    while (is_taken(names, row));
}

/* The two lists have the same rows. */
static void adopt(sl_store_t *store, const char *cutlist, const sl_cutlist_t *list,
                  const sl_cutlist_t *as_it_was)
{
    old_name_t *names = sl_array_new(list->piece_count, sizeof *names);
    if (!names)
        sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    for (size_t row = 0; names && row < list->piece_count; row++) {
        give_old_name(names, as_it_was, row);
        const sl_identity_t piece = sl_identity_of_row(list, row),
                            listed = sl_identity_of_row(as_it_was, row);
        const sl_identity_t old = {
            names[row].key, {listed.size[SL_X], listed.size[SL_Y]}, "", SL_STOCK_NOT_KEPT};
        sl_records_adopt_progress(store, cutlist, &old, &piece);
    }
    free(names);
}

/* The list itself belongs to its order by now. */
bool sl_adopt_old_progress(sl_store_t *store, const sl_cutlist_change_t *change)
{
    if (!sl_records_lacks_stocks(store, change->name))
        return false;
    sl_cutlist_t *list = NULL;
    if (sl_cutlist_read_snapshot(sl_writer_bytes(&change->snapshot), &list, &(sl_refusal_t){0}) == -ENOMEM)
        sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    if (list)
        adopt(store, change->name, list, change->without_grain ? change->without_grain : list);
    sl_cutlist_destroy(&list);
    return true;
}

#include "daemon/orders/old_progress.h"

#include "daemon/orders/order.h"
#include "proto/cutlist/snapshot.h"

/* Without the " (2)" of a repeated name. */
static size_t stem_size(const char *key)
{
    const char *mark = strrchr(key, '(');
    const bool is_numbered =
        mark && mark > key && mark[-1] == ' ' && strcmp(mark + 1 + strspn(mark + 1, "0123456789"), ")") == 0;
    return is_numbered ? (size_t)(mark - 1 - key) : strlen(key);
}

/* Rows of one name and size were numbered through, whatever their stocks. */
static const char *old_key_of(const sl_cutlist_t *list, size_t row, char room[SL_MAX_NAME + 1])
{
    const char *key = list->keys[row];
    const size_t stem = stem_size(key);
    int copy = 1;
    bool is_renumbered = false;
    for (size_t i = 0; i < row; i++) {
        if (memcmp(list->pieces[i].size, list->pieces[row].size, sizeof list->pieces->size) == 0 &&
            stem_size(list->keys[i]) == stem && strncmp(list->keys[i], key, stem) == 0) {
            copy++;
            is_renumbered |= sl_stock_compare(&list->stocks[i], &list->stocks[row]) != 0;
        }
    }
    snprintf(room, SL_MAX_NAME + 1, "%.*s (%d)", (int)stem, key, copy);
    return is_renumbered ? room : key;
}

bool sl_adopt_old_progress(sl_store_t *store, const char *name, const sl_cutlist_t *list)
{
    if (list->predates_stocks || !sl_records_lacks_stocks(store, name))
        return false;
    /* A row whose grain runs along its width was once read the other way round. */
    for (sl_axis_t first = SL_X; first <= SL_Y; first++) {
        for (size_t row = 0; row < list->piece_count; row++) {
            const sl_identity_t piece = sl_identity_of_row(list, row);
            const sl_identity_t old = {old_key_of(list, row, (char[SL_MAX_NAME + 1]){0}),
                                       {piece.size[first], piece.size[sl_other(first)]},
                                       "",
                                       SL_STOCK_NOT_KEPT};
            sl_records_adopt_progress(store, name, &old, &piece);
        }
    }
    return true;
}

bool sl_adopt_old_progress_of_snapshot(sl_store_t *store, const char *name, sl_bytes_t snapshot)
{
    if (!sl_records_lacks_stocks(store, name))
        return false;
    sl_cutlist_t *list = NULL;
    if (sl_cutlist_read_snapshot(snapshot, &list, &(sl_refusal_t){0}) == -ENOMEM)
        sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    const bool had_some = list && sl_adopt_old_progress(store, name, list);
    sl_cutlist_destroy(&list);
    return had_some;
}

/* Any file gets a refusal, or makes a list whose report any client can read. */
#include "proto/cutlist/cutlist.h"
#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    sl_cutlist_t *list = NULL;
    sl_refusal_t refusal = {0};
    sl_writer_t report = {0};
    const int error = sl_cutlist_read((sl_bytes_t){(const char *)data, size}, NULL, &list, &refusal, &report);
    require_readable(&report);
    if (error) {
        require_readable_refusal(&refusal);
        return 0;
    }
    for (size_t i = 0; i < list->piece_count; i++)
        for (size_t j = 0; j < i; j++)
            REQUIRE(strcmp(list->pieces[i].id, list->pieces[j].id) != 0);
    sl_cutlist_destroy(&list);
    return 0;
}

/* Any file gets a refusal, or makes a list whose report any client can read. What follows a form feed is its
 * side file. */
#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *file = (const char *)data, *feed = size > 0 ? memchr(file, '\f', size) : NULL;
    const size_t end = feed ? (size_t)(feed - file) : size;
    sl_cutlist_settings_t settings = {0};
    sl_refusal_t refusal = {0};
    msgpack_zone *zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE);
    if (feed &&
        sl_cutlist_settings_parse((sl_bytes_t){feed + 1, size - end - 1}, &settings, zone, &refusal) < 0)
        require_readable_refusal(&refusal);
    else
        try_cutlist((sl_bytes_t){file, end}, &settings);
    msgpack_zone_free(zone);
    return 0;
}

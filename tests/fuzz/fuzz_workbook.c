/* A changed byte in an archive only spoils its checksum. So the input is the XML parts of a workbook, with
 * form feeds between them, and is packed here. */
#include <zip.h>

#include "tests/fuzz/support.h"

static void add_parts(zip_t *archive, const char *data, size_t size)
{
    static const char *const names[] = {
        "_rels/.rels",   "xl/workbook.xml",          "xl/_rels/workbook.xml.rels", "xl/sharedStrings.xml",
        "xl/styles.xml", "xl/worksheets/sheet2.xml", "xl/worksheets/sheet1.xml"};
    for (size_t i = 0, start = 0; i < sizeof names / sizeof *names && start < size; i++) {
        const char *feed = memchr(data + start, '\f', size - start);
        const size_t end = feed ? (size_t)(feed - data) : size;
        const zip_int64_t index =
            zip_file_add(archive, names[i], zip_source_buffer(archive, data + start, end - start, 0), 0);
        REQUIRE(index >= 0 && zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0) == 0);
        start = end + 1;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    zip_source_t *packed = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = zip_open_from_source(packed, ZIP_TRUNCATE, NULL);
    zip_source_keep(packed);
    add_parts(archive, (const char *)data, size);
    REQUIRE(zip_close(archive) == 0 && zip_source_open(packed) == 0);
    const size_t room = size + 4096;
    char *file = malloc(room);
    const zip_int64_t file_size = zip_source_read(packed, file, room);
    REQUIRE(file_size > 0);
    try_cutlist((sl_bytes_t){file, (size_t)file_size}, NULL);
    free(file);
    zip_source_free(packed);
    return 0;
}

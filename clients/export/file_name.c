#include "clients/export/file_name.h"

#include <ctype.h>
#include <inttypes.h>

#include "core/base/random.h"

/* A stem may run over by the rest of a character, before its digest. */
enum { MAX_STEM = 200, OVERRUN = 3, DIGEST_SIZE = 17, STEM_SIZE = MAX_STEM + OVERRUN + DIGEST_SIZE + 1 };

/* The longest name that a panel saw imports. */
enum { MAX_PTX_NAME = 50 };

/* What is past so many bytes becomes a digest. */
static void spell(const char *id, size_t kept, char stem[STEM_SIZE])
{
    size_t size = 0;
    uint64_t rest = 0;
    for (const unsigned char *at = (const unsigned char *)id; *at; at++) {
        if (size >= kept && (rest != 0 || (*at & 0xc0) != 0x80 || size == kept + OVERRUN))
            rest = sl_mix(rest + *at) | 1;
        else if (isalnum(*at) || *at >= 0x80 || *at == '_' || (size > 0 && strchr("-.", *at)))
            stem[size++] = (char)*at;
        else
            size += (size_t)snprintf(stem + size, 4, "%%%02X", *at);
    }
    stem[size] = '\0';
    if (rest != 0)
        snprintf(stem + size, DIGEST_SIZE + 1, "~%016" PRIx64, rest);
}

sl_file_name_t sl_file_name(const char *before, const char *id, const char *after,
                            const sl_export_format_t *format)
{
    const size_t room = MAX_PTX_NAME - strlen(before) - strlen(after) - strlen(".ptx");
    char stem[STEM_SIZE];
    spell(id, MAX_STEM, stem);
    if (format->write == sl_export_ptx && strlen(stem) > room)
        spell(id, room - OVERRUN - DIGEST_SIZE, stem);
    sl_file_name_t name;
    snprintf(name.text, sizeof name.text, "%s%s%s.%s", before, stem, after, format->extension);
    return name;
}

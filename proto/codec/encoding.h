/* Text files as people save them. */
#ifndef SL_PROTO_CODEC_ENCODING_H
#define SL_PROTO_CODEC_ENCODING_H

#include "proto/codec/writer.h"

typedef struct {
    const char *name; /* as iconv knows it */
    size_t mark;      /* bytes of byte-order mark to skip */
} sl_encoding_t;

enum { SL_ENCODING_CLUE = 4 };

/* By the first SL_ENCODING_CLUE bytes: a byte-order mark, or the zeros in wide ASCII. Otherwise UTF-8. */
sl_encoding_t sl_encoding_of(sl_bytes_t start);

/* Appends a whole file as UTF-8, and names its encoding. One that has no mark and is not UTF-8 is taken as
 * Windows-1252. Returns 0, -EILSEQ or -ENOMEM. */
int sl_encoding_decode(sl_bytes_t file, sl_writer_t *out, const char **name);

/* The same for a given encoding. */
int sl_encoding_convert(sl_bytes_t file, sl_encoding_t encoding, sl_writer_t *out);

#endif

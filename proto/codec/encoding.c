#include "proto/codec/encoding.h"

#include <errno.h>
#include <iconv.h>

#include "proto/codec/text.h"

sl_encoding_t sl_encoding_of(sl_bytes_t start)
{
    static const struct {
        const char *bytes;
        sl_encoding_t encoding;
    } marks[] = {
        {"\xef\xbb\xbf", {"UTF-8", 3}}, {"\xff\xfe\0\0", {"UTF-32LE", 4}}, {"\0\0\xfe\xff", {"UTF-32BE", 4}},
        {"\xff\xfe", {"UTF-16LE", 2}},  {"\xfe\xff", {"UTF-16BE", 2}},
    };
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (start.size >= marks[i].encoding.mark &&
            memcmp(start.data, marks[i].bytes, marks[i].encoding.mark) == 0)
            return marks[i].encoding;
    const char *b = start.data;
    if (start.size >= SL_ENCODING_CLUE && !b[0] != !b[1] && !b[0] == !b[2] && !b[1] == !b[3])
        return (sl_encoding_t){b[0] ? "UTF-16LE" : "UTF-16BE", 0};
    return (sl_encoding_t){"UTF-8", 0};
}

int sl_encoding_convert(sl_bytes_t file, sl_encoding_t encoding, sl_writer_t *out)
{
    if (file.size == 0)
        return 0; /* its data may be NULL */
    iconv_t converter = iconv_open("UTF-8", encoding.name);
    if ((intptr_t)converter == -1)
        return errno == EINVAL ? -EILSEQ : -ENOMEM;
    char *input = (char *)file.data + encoding.mark;
    size_t unread = file.size - encoding.mark;
    int error = 0;
    while (unread > 0 && !error) {
        char chunk[4096];
        char *end = chunk;
        size_t room = sizeof chunk;
        if (iconv(converter, &input, &unread, &end, &room) == (size_t)-1 && errno != E2BIG)
            error = -EILSEQ;
        sl_write_raw(out, chunk, (size_t)(end - chunk));
    }
    iconv_close(converter);
    return out->failed ? -ENOMEM : error;
}

int sl_encoding_decode(sl_bytes_t file, sl_writer_t *out, const char **name)
{
    sl_encoding_t encoding = sl_encoding_of(file);
    if (encoding.mark == 0 && strcmp(encoding.name, "UTF-8") == 0 &&
        sl_utf8_prefix(file.data, file.size) < file.size)
        encoding.name = "Windows-1252";
    *name = encoding.name;
    return sl_encoding_convert(file, encoding, out);
}

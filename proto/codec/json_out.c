/* jansson would allocate a node for each of a large plan's million values, and print 30.1 as
 * 30.100000000000001. This goes straight from bytes to text. */
#include "proto/codec/json.h"

#include <float.h>
#include <math.h>

#include "proto/codec/message.h"
#include "proto/codec/token.h"

static inline void put(sl_writer_t *out, const char *text)
{
    sl_write_raw(out, text, strlen(text));
}

/* Prints number / 10^decimals. */
static void put_decimal(sl_writer_t *out, bool negative, uint64_t number, int decimals)
{
    char text[24];
    char *const end = text + sizeof text;
    char *start = end;
    do {
        *--start = (char)('0' + number % 10);
        number /= 10;
        if (--decimals == 0)
            *--start = '.';
    } while (number > 0 || decimals >= 0);
    if (negative)
        *--start = '-';
    sl_write_raw(out, start, (size_t)(end - start));
}

/* Every length is a whole count of millionths, which is far quicker to print than any float. */
static bool put_millionths(sl_writer_t *out, double number)
{
    const double magnitude = fabs(number);
    if (magnitude >= 1e9)
        return false;
    int64_t digits = llrint(magnitude * SL_UNIT);
    if ((double)digits / SL_UNIT != magnitude)
        return false;
    int decimals = 6;
    for (; decimals > 1 && digits % 10 == 0; decimals--)
        digits /= 10;
    put_decimal(out, signbit(number), (uint64_t)digits, decimals);
    return true;
}

/* The fewest digits that read back as the same float. */
static void put_float(sl_writer_t *out, double number)
{
    if (!isfinite(number)) {
        put(out, "null");
    } else if (!put_millionths(out, number)) {
        char text[32];
        for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
            snprintf(text, sizeof text, "%.*g", digits, number);
            if (strtod(text, NULL) == number)
                break;
        }
        put(out, text);
        if (!strpbrk(text, ".e"))
            put(out, ".0");
    }
}

static void put_string(sl_writer_t *out, msgpack_object_str text)
{
    put(out, "\"");
    size_t done = 0;
    for (size_t i = 0; i < text.size; i++) {
        const uint8_t byte = (uint8_t)text.ptr[i];
        const bool is_control = byte < 0x20 || byte == 0x7f;
        if (is_control || byte == '"' || byte == '\\') {
            char escape[8];
            snprintf(escape, sizeof escape, is_control ? "\\u%04x" : "\\%c", byte);
            sl_write_raw(out, text.ptr + done, i - done);
            put(out, escape);
            done = i + 1;
        }
    }
    sl_write_raw(out, text.ptr + done, text.size - done);
    put(out, "\"");
}

static bool put_value(sl_writer_t *out, sl_bytes_t *rest, int depth);

static bool put_key(sl_writer_t *out, sl_bytes_t *rest)
{
    msgpack_object key;
    if (!sl_token_next(rest, &key) || key.type != MSGPACK_OBJECT_STR)
        return false;
    put_string(out, key.via.str);
    put(out, ":");
    return true;
}

static bool put_items(sl_writer_t *out, sl_bytes_t *rest, int depth, uint32_t count, bool keyed)
{
    if (depth == SL_MAX_DEPTH)
        return false;
    sl_write_raw(out, keyed ? "{" : "[", 1);
    for (uint32_t i = 0; i < count; i++) {
        if (i > 0)
            put(out, ",");
        if ((keyed && !put_key(out, rest)) || !put_value(out, rest, depth + 1))
            return false;
    }
    sl_write_raw(out, keyed ? "}" : "]", 1);
    return true;
}

static bool put_value(sl_writer_t *out, sl_bytes_t *rest, int depth)
{
    msgpack_object token;
    if (!sl_token_next(rest, &token))
        return false;
    switch (token.type) {
    case MSGPACK_OBJECT_MAP:
        return put_items(out, rest, depth, token.via.map.size, true);
    case MSGPACK_OBJECT_ARRAY:
        return put_items(out, rest, depth, token.via.array.size, false);
    case MSGPACK_OBJECT_STR:
        put_string(out, token.via.str);
        break;
    case MSGPACK_OBJECT_POSITIVE_INTEGER:
        put_decimal(out, false, token.via.u64, 0);
        break;
    case MSGPACK_OBJECT_NEGATIVE_INTEGER: /* a signed format may hold a positive number */
        put_decimal(out, token.via.i64 < 0, token.via.i64 < 0 ? -token.via.u64 : token.via.u64, 0);
        break;
    case MSGPACK_OBJECT_FLOAT32:
    case MSGPACK_OBJECT_FLOAT64:
        put_float(out, token.via.f64);
        break;
    case MSGPACK_OBJECT_BOOLEAN:
        put(out, token.via.boolean ? "true" : "false");
        break;
    default:
        put(out, "null");
    }
    return true;
}

int sl_msgpack_to_json(sl_bytes_t message, sl_writer_t *out)
{
    if (!put_value(out, &message, 0) || message.size > 0)
        return -EBADMSG;
    return out->failed ? -ENOMEM : 0;
}

#include "daemon/journal/sums/figures.h"

#include "proto/codec/token.h"

enum { PACKED = 2 * SL_AREAS + SL_FIGURES };

void sl_figures_add(sl_figures_t *self, const sl_figures_t *more)
{
    for (size_t i = 0; i < SL_AREAS; i++)
        self->areas[i] += more->areas[i];
    for (size_t i = 0; i < SL_FIGURES; i++)
        self->of[i] = i == SL_MOST_TIME_USED ? SL_MAX(self->of[i], more->of[i]) : self->of[i] + more->of[i];
}

/* 64 bits hold the square units of nine million of the largest boards, and a sum is of a quarter of an hour.
 */
void sl_figures_pack(const sl_figures_t *self, sl_writer_t *out)
{
    sl_write_array(out, PACKED);
    for (size_t i = 0; i < SL_AREAS; i++) {
        sl_write_int(out, (int64_t)(self->areas[i] / SL_SQUARE_UNIT));
        sl_write_int(out, (int64_t)(self->areas[i] % SL_SQUARE_UNIT));
    }
    for (size_t i = 0; i < SL_FIGURES; i++)
        sl_write_int(out, self->of[i]);
}

sl_figures_t sl_figures_unpack(sl_bytes_t *rest)
{
    int64_t numbers[PACKED] = {0};
    msgpack_object token;
    const uint64_t count = sl_token_next(rest, &token) ? sl_token_items(&token) : 0;
    for (size_t i = 0; i < SL_MIN(count, PACKED) && sl_token_next(rest, &token); i++)
        if (token.type == MSGPACK_OBJECT_POSITIVE_INTEGER || token.type == MSGPACK_OBJECT_NEGATIVE_INTEGER)
            numbers[i] = token.via.i64;

    sl_figures_t self;
    for (size_t i = 0; i < SL_AREAS; i++)
        self.areas[i] = (sl_area_t)numbers[2 * i] * SL_SQUARE_UNIT + numbers[2 * i + 1];
    memcpy(self.of, &numbers[2 * SL_AREAS], sizeof self.of);
    return self;
}

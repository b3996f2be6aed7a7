/* PTX, the pattern exchange format of panel saws: one job of one board, as records of CSV in ASCII. */
#include <inttypes.h>
#include <time.h>
#include <utf8proc.h>

#include "clients/export/formats.h"
#include "clients/export/ptx/pattern.h"
#include "core/base/array.h"

enum { MAX_TITLE = 25, MAX_CODE = 50, WASTE_FUNCTION = 90, MAY_TURN = 0, ALONG_THE_LENGTH = 1 };

#define MAX_MM 9999.9

/* A character as ASCII: a letter without its accent, and nothing that a simple reader takes for syntax. */
static const char *spell(uint32_t character, char buffer[2])
{
    static const struct {
        uint32_t character;
        const char *ascii;
    } spellings[] = {{'"', "'"},    {',', ";"},    {0xdf, "ss"}, {0xc6, "AE"}, {0xe6, "ae"}, {0xd8, "O"},
                     {0xf8, "o"},   {0x141, "L"},  {0x142, "l"}, {0x110, "D"}, {0x111, "d"}, {0x131, "i"},
                     {0x152, "OE"}, {0x153, "oe"}, {0xd7, "x"},  {0xa0, " "},  {0x2013, "-"}};
    utf8proc_int32_t parts[4];
    const utf8proc_ssize_t count = utf8proc_decompose_char((utf8proc_int32_t)character, parts, 4,
                                                           UTF8PROC_DECOMPOSE | UTF8PROC_STRIPMARK, NULL);
    if (count == 0)
        return "";
    const uint32_t base = count == 1 ? (uint32_t)parts[0] : character;
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
        if (spellings[i].character == base)
            return spellings[i].ascii;
    buffer[0] = (char)(base < ' ' ? ' ' : base < 0x7f ? base : '?');
    buffer[1] = '\0';
    return buffer;
}

/* Returns how many characters it wrote. */
static size_t emit_ascii(sl_writer_t *out, const char *text, size_t most)
{
    size_t size = 0;
    while (*text) {
        char buffer[2];
        const char *ascii = spell(sl_utf8_next(&text), buffer);
        if (size + strlen(ascii) > most)
            break;
        sl_write_raw(out, ascii, strlen(ascii));
        size += strlen(ascii);
    }
    return size;
}

static void emit_text(sl_writer_t *out, const char *text, size_t most)
{
    sl_emit(out, ",\"");
    emit_ascii(out, text ? text : "", most);
    sl_emit(out, "\"");
}

/* Exact, since the saw finds each strip by adding up those before it. */
static void emit_size(sl_writer_t *out, sl_length_t size)
{
    int64_t fraction = size % SL_UNIT;
    int digits = 6;
    for (; digits > 1 && fraction % 10 == 0; digits--)
        fraction /= 10;
    sl_emit(out, ",%" PRId64 ".%0*" PRId64, size / SL_UNIT, digits, fraction);
}

static void emit_job(sl_writer_t *out, const sl_decoded_plan_t *plan, sl_ptx_unit_t unit)
{
    char date[32] = "";
    struct tm when;
    if (plan->planned_unix_ms > 0 && localtime_r(&(time_t){plan->planned_unix_ms / 1000}, &when))
        strftime(date, sizeof date, "%d/%m/%Y", &when);
    sl_emit(out, "HEADER,1.14");
    emit_text(out, plan->id, MAX_TITLE);
    sl_emit(out, ",%d,0,1\r\nJOBS,1", unit == SL_PTX_INCHES);
    emit_text(out, plan->id, MAX_CODE);
    emit_text(out, plan->cutlist, MAX_CODE);
    sl_emit(out, ",%s,%s,,1\r\n", date, date);
}

/* The copies of a variable part are different parts to a saw. */
static int by_part(const void *a, const void *b)
{
    const sl_mark_t *one = *(const sl_mark_t *const *)a, *other = *(const sl_mark_t *const *)b;
    int order = sl_mark_compare(one, other);
    for (sl_axis_t side = SL_X; order == 0 && side <= SL_Y; side++)
        order = SL_COMPARE(sl_mark_side(one, side), sl_mark_side(other, side));
    return order;
}

static void emit_part(sl_writer_t *out, const sl_decoded_plan_t *plan, size_t number,
                      const sl_mark_t **copies, size_t count)
{
    const sl_mark_t *piece = copies[0];
    sl_emit(out, "PARTS_REQ,1,%zu,\"", number);
    size_t room = MAX_CODE;
    if (plan->mixes_orders && piece->cutlist) {
        room -= emit_ascii(out, piece->cutlist, MAX_CODE / 2 - 2);
        room -= emit_ascii(out, ": ", room);
    }
    emit_ascii(out, piece->name, room);
    sl_emit(out, "\",1");
    emit_size(out, sl_mark_side(piece, SL_X));
    emit_size(out, sl_mark_side(piece, SL_Y));
    int grain = ALONG_THE_LENGTH;
    for (size_t i = 0; i < count; i++)
        if (copies[i]->may_rotate)
            grain = MAY_TURN;
    sl_emit(out, ",%zu,0,0,%d,%zu\r\n", count, grain, count);
}

/* Returns the number of each placement's part, for the caller to free; or NULL. */
static size_t *emit_parts(sl_writer_t *out, const sl_decoded_plan_t *plan)
{
    const size_t count = plan->pieces.count;
    const sl_mark_t **sorted = sl_array_new(count, sizeof(const sl_mark_t *));
    size_t *numbers = sorted ? sl_array_new(count, sizeof *numbers) : NULL;
    if (numbers) {
        for (size_t i = 0; i < count; i++)
            sorted[i] = &plan->pieces.items[i];
        qsort(sorted, count, sizeof(const sl_mark_t *), by_part);
        for (size_t first = 0, end = 0, number = 1; first < count; first = end, number++) {
            for (; end < count && by_part(&sorted[first], &sorted[end]) == 0; end++)
                numbers[sorted[end] - plan->pieces.items] = number;
            emit_part(out, plan, number, &sorted[first], end - first);
        }
    }
    free(sorted);
    return numbers;
}

/* To PTX, a rip is a cut of the first level, even on a board that is turned for it. */
static void emit_stock(sl_writer_t *out, const sl_decoded_plan_t *plan, const sl_ptx_pattern_t *pattern)
{
    const sl_axis_t rip = pattern->first_axis, cross = sl_other(rip);
    sl_emit(out, "BOARDS,1,1");
    emit_text(out, plan->id, MAX_CODE);
    sl_emit(out, ",1");
    emit_size(out, plan->board[SL_X]);
    emit_size(out, plan->board[SL_Y]);
    sl_emit(out, ",1,1\r\nMATERIALS,1,1");
    emit_text(out, plan->material ? plan->material : "UNNAMED", MAX_CODE);
    sl_emit(out, ",");
    if (plan->thickness > 0)
        emit_size(out, plan->thickness);
    else
        sl_emit(out, ",");
    sl_emit(out, ",1");
    /* A trim that was left empty would be the saw's own, and would move the pieces. */
    const sl_length_t sizes[] = {
        plan->kerf[rip], plan->kerf[cross], pattern->trim[rip], 0, pattern->trim[cross], 0, 0, 0, 0};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
        emit_size(out, sizes[i]);
    sl_emit(out, ",%d,0,%d,1\r\n", pattern->depth, rip == SL_X);

    for (size_t i = 0; i < plan->offcuts.count; i++) {
        sl_emit(out, "OFFCUTS,1,%zu,,1", i + 1);
        emit_size(out, sl_mark_side(&plan->offcuts.items[i], SL_X));
        emit_size(out, sl_mark_side(&plan->offcuts.items[i], SL_Y));
        sl_emit(out, ",1\r\n");
    }
}

static void emit_pattern(sl_writer_t *out, const sl_decoded_plan_t *plan, const sl_ptx_pattern_t *pattern,
                         const size_t *parts)
{
    sl_emit(out, "PATTERNS,1,1,1,%d,1,1,1\r\n", pattern->first_axis == SL_X);
    for (size_t i = 0; i < pattern->strips.count; i++) {
        const sl_ptx_strip_t *strip = &pattern->strips.items[i];
        const sl_mark_t *mark = strip->mark;
        const bool is_offcut = mark && !mark->name;
        sl_emit(out, "CUTS,1,1,%zu,%zu,%d", i + 1, strip->sequence,
                strip->level + (strip->is_waste || is_offcut ? WASTE_FUNCTION : 0));
        emit_size(out, strip->size);
        if (is_offcut)
            sl_emit(out, ",1,X%td,1\r\n", mark - plan->offcuts.items + 1);
        else
            sl_emit(out, ",1,%zu,%d\r\n", mark ? parts[mark - plan->pieces.items] : 0, mark != NULL);
    }
}

int sl_export_ptx(const sl_decoded_plan_t *self, const sl_export_settings_t *settings, sl_writer_t *out,
                  sl_refusal_t *refusal)
{
    const double longest = sl_in_units(SL_MAX(self->board[SL_X], self->board[SL_Y]));
    if (longest * (settings->ptx_unit == SL_PTX_INCHES ? 25.4 : 1) > MAX_MM)
        return SL_CANNOT_EXPORT(refusal, "PTX holds sizes up to %g mm, and this board has a side of %.13g %s",
                                MAX_MM, longest, sl_ptx_units[settings->ptx_unit]);
    sl_ptx_pattern_t pattern;
    const int error = sl_ptx_pattern_make(self, &pattern, refusal);
    if (error)
        return error;
    emit_job(out, self, settings->ptx_unit);
    size_t *parts = emit_parts(out, self);
    out->failed |= !parts;
    if (parts) {
        emit_stock(out, self, &pattern);
        emit_pattern(out, self, &pattern, parts);
    }
    free(parts);
    free(pattern.strips.items);
    return 0;
}

/* PTX, the pattern exchange format of panel saws: one job of one board, as records of CSV in ASCII. */
#include <inttypes.h>
#include <math.h>
#include <strings.h>
#include <time.h>

#include "clients/export/formats.h"
#include "clients/export/ptx/code.h"
#include "clients/export/ptx/pattern.h"
#include "core/base/array.h"
#include "proto/cutlist/text/words.h"

enum { MAX_TITLE = 25, WASTE_FUNCTION = 90, MAY_TURN = 0, ALONG_THE_LENGTH = 1 };

/* Each part and offcut has a row of its own, so their higher limits hold too. */
enum { MAX_CUTS = 5000 };

#define MAX_MM 9999.9

typedef struct {
    const char *of_plan;
    bool is_in_inches; /* the file, which knows only those and millimetres */
    double factor;     /* from the plan's unit to the file's */
} units_t;

/* A plan that names no unit is taken to be in the file's. */
static units_t choose_units(const char *of_plan, const char *of_file)
{
    if (!of_file)
        of_file = of_plan && sl_words_have("in ft", of_plan, strlen(of_plan)) ? "in" : "mm";
    if (!of_plan)
        of_plan = of_file;
    return (units_t){of_plan, strcmp(of_file, "in") == 0,
                     sl_unit_in_millimetres(of_plan) / sl_unit_in_millimetres(of_file)};
}

static void emit_code(sl_writer_t *out, sl_ptx_code_t code)
{
    sl_emit(out, ",\"%s\"", code.text);
}

static void emit_name(sl_writer_t *out, const char *name)
{
    emit_code(out, sl_ptx_code(name, SL_PTX_MAX_CODE, SL_MAY_LOSE_ACCENTS));
}

/* With all six decimals, since the saw finds each strip by adding up those before it. */
static void emit_size(sl_writer_t *out, const units_t *units, sl_length_t in_plan)
{
    const sl_length_t size = llrint((double)in_plan * units->factor);
    int64_t fraction = size % SL_UNIT;
    int digits = 6;
    for (; digits > 1 && fraction % 10 == 0; digits--)
        fraction /= 10;
    sl_emit(out, ",%" PRId64 ".%0*" PRId64, size / SL_UNIT, digits, fraction);
}

/* A job replaces any other of its name in the saw. */
static void emit_job(sl_writer_t *out, const units_t *units, const sl_decoded_plan_t *plan,
                     const sl_export_settings_t *settings)
{
    sl_ptx_code_t name = sl_ptx_code(plan->id, SL_PTX_MAX_CODE, SL_MAY_LOSE_NOTHING);
    if (plan->attempt > 1 || settings->copy > 1)
        sl_ptx_code_number(&name, (size_t)SL_MAX(settings->copy, 1));
    if (plan->attempt > 1)
        sl_ptx_code_number(&name, (size_t)plan->attempt);
    char date[32] = "";
    struct tm when;
    if (plan->planned_unix_ms > 0 && localtime_r(&(time_t){plan->planned_unix_ms / 1000}, &when))
        strftime(date, sizeof date, "%d/%m/%Y", &when);
    sl_emit(out, "HEADER,1.14");
    emit_code(out, sl_ptx_code(plan->id, MAX_TITLE, SL_MAY_LOSE_ANYTHING));
    sl_emit(out, ",%d,0,1\r\nJOBS,1", units->is_in_inches);
    emit_code(out, name);
    emit_name(out, plan->cutlist);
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

/* Sets the code of a part, after those of the parts before it. */
static void name_part(sl_ptx_code_t *codes, size_t number, const sl_decoded_plan_t *plan,
                      const sl_mark_t *piece)
{
    const bool has_order = plan->mixes_orders && piece->cutlist;
    char name[SL_PTX_MAX_CODE + 1100];
    snprintf(name, sizeof name, "%s%s%s",
             has_order ? sl_ptx_code(piece->cutlist, SL_PTX_MAX_CODE / 2 - 2, SL_MAY_LOSE_ANYTHING).text : "",
             has_order ? ": " : "", piece->name);
    codes[number] = sl_ptx_code(name, SL_PTX_MAX_CODE, SL_MAY_LOSE_ACCENTS);
    for (size_t other = 1; other < number; other++)
        if (strcasecmp(codes[other].text, codes[number].text) == 0)
            sl_ptx_code_number(&codes[number], number);
}

static void emit_part(sl_writer_t *out, const units_t *units, size_t number, sl_ptx_code_t code,
                      const sl_mark_t **copies, size_t count)
{
    const sl_mark_t *piece = copies[0];
    sl_emit(out, "PARTS_REQ,1,%zu,\"%s\",1", number, code.text);
    emit_size(out, units, sl_mark_side(piece, SL_X));
    emit_size(out, units, sl_mark_side(piece, SL_Y));
    int grain = ALONG_THE_LENGTH;
    for (size_t i = 0; i < count; i++)
        if (copies[i]->may_rotate)
            grain = MAY_TURN;
    sl_emit(out, ",%zu,0,0,%d,%zu\r\n", count, grain, count);
}

/* Returns the number of each placement's part, for the caller to free; or NULL. */
static size_t *emit_parts(sl_writer_t *out, const units_t *units, const sl_decoded_plan_t *plan)
{
    const size_t count = plan->pieces.count;
    const sl_mark_t **sorted = sl_array_new(count, sizeof(const sl_mark_t *));
    sl_ptx_code_t *codes = sl_array_new(count + 1, sizeof *codes);
    size_t *numbers = sorted && codes ? sl_array_new(count, sizeof *numbers) : NULL;
    if (numbers) {
        for (size_t i = 0; i < count; i++)
            sorted[i] = &plan->pieces.items[i];
        qsort(sorted, count, sizeof(const sl_mark_t *), by_part);
        for (size_t first = 0, end = 0, number = 1; first < count; first = end, number++) {
            for (; end < count && by_part(&sorted[first], &sorted[end]) == 0; end++)
                numbers[sorted[end] - plan->pieces.items] = number;
            name_part(codes, number, plan, sorted[first]);
            emit_part(out, units, number, codes[number], &sorted[first], end - first);
        }
    }
    free(sorted);
    free(codes);
    return numbers;
}

/* To PTX, a rip is a cut of the first level, even on a board that is turned for it. */
static void emit_stock(sl_writer_t *out, const units_t *units, const sl_decoded_plan_t *plan,
                       const sl_ptx_pattern_t *pattern)
{
    const sl_axis_t rip = pattern->first_axis, cross = sl_other(rip);
    sl_emit(out, "BOARDS,1,1");
    emit_name(out, plan->id);
    sl_emit(out, ",1");
    emit_size(out, units, plan->board[SL_X]);
    emit_size(out, units, plan->board[SL_Y]);
    sl_emit(out, ",1,1\r\nMATERIALS,1,1");
    emit_name(out, plan->material ? plan->material : "UNNAMED");
    sl_emit(out, ",");
    if (plan->thickness > 0)
        emit_size(out, units, plan->thickness);
    else
        sl_emit(out, ",");
    sl_emit(out, ",1");
    /* A trim that was left empty would be the saw's own, and would move the pieces. */
    const sl_length_t sizes[] = {
        plan->kerf[rip], plan->kerf[cross], pattern->trim[rip], 0, pattern->trim[cross], 0, 0, 0, 0};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
        emit_size(out, units, sizes[i]);
    sl_emit(out, ",%d,0,%d,1\r\n", pattern->depth, rip == SL_X);

    for (size_t i = 0; i < plan->offcuts.count; i++) {
        sl_emit(out, "OFFCUTS,1,%zu,,1", i + 1);
        emit_size(out, units, sl_mark_side(&plan->offcuts.items[i], SL_X));
        emit_size(out, units, sl_mark_side(&plan->offcuts.items[i], SL_Y));
        sl_emit(out, ",1\r\n");
    }
}

/* As the first row of its level, the function of waste would replace the trim. Elsewhere it ends the level.
 */
static bool is_last_waste(const sl_ptx_pattern_t *pattern, size_t row)
{
    const sl_ptx_strip_t *strip = &pattern->strips.items[row];
    return strip->mark && !strip->mark->name && row > 0 && strip[-1].level >= strip->level &&
           (row + 1 == pattern->strips.count || strip[1].level < strip->level);
}

static void emit_pattern(sl_writer_t *out, const units_t *units, const sl_decoded_plan_t *plan,
                         const sl_ptx_pattern_t *pattern, const size_t *parts)
{
    sl_emit(out, "PATTERNS,1,1,1,%d,1,1,1\r\n", pattern->first_axis == SL_X);
    for (size_t i = 0; i < pattern->strips.count; i++) {
        const sl_ptx_strip_t *strip = &pattern->strips.items[i];
        const sl_mark_t *mark = strip->mark;
        const bool is_offcut = mark && !mark->name;
        sl_emit(out, "CUTS,1,1,%zu,%zu,%d", i + 1, strip->sequence,
                strip->level + (is_last_waste(pattern, i) ? WASTE_FUNCTION : 0));
        emit_size(out, units, strip->size);
        if (is_offcut)
            sl_emit(out, ",1,X%td,1\r\n", mark - plan->offcuts.items + 1);
        else
            sl_emit(out, ",1,%zu,%d\r\n", mark ? parts[mark - plan->pieces.items] : 0, mark != NULL);
    }
}

int sl_export_ptx(const sl_decoded_plan_t *self, const sl_export_settings_t *settings, sl_writer_t *out,
                  sl_refusal_t *refusal)
{
    const units_t units = choose_units(self->unit, settings->ptx_unit);
    const double longest = sl_in_units(SL_MAX(self->board[SL_X], self->board[SL_Y]));
    if (longest * sl_unit_in_millimetres(units.of_plan) > MAX_MM)
        return SL_CANNOT_EXPORT(refusal, "PTX holds sizes up to %g mm, and this board has a side of %.13g %s",
                                MAX_MM, longest, units.of_plan);
    sl_ptx_pattern_t pattern;
    const int error = sl_ptx_pattern_make(self, &pattern, refusal);
    if (error)
        return error;
    if (pattern.strips.count > MAX_CUTS) {
        free(pattern.strips.items);
        return SL_CANNOT_EXPORT(refusal, "PTX holds %d cuts, and this plan needs %zu", MAX_CUTS,
                                pattern.strips.count);
    }
    emit_job(out, &units, self, settings);
    size_t *parts = emit_parts(out, &units, self);
    out->failed |= !parts;
    if (parts) {
        emit_stock(out, &units, self, &pattern);
        emit_pattern(out, &units, self, &pattern, parts);
    }
    free(parts);
    free(pattern.strips.items);
    return 0;
}

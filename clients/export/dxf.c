/* DXF R12, which every CAD program reads. A line holds a group code, and the next its value. */
#include <math.h>

#include "clients/export/formats.h"

enum { MAX_LABEL = 200 };

static const struct {
    const char *name;
    int colour;
} layers[] = {{"BOARD", 7},  {"PIECES", 5}, {"OFFCUTS", 3},     {"DEFECTS", 1},
              {"CUTS", 6},   {"LABELS", 7}, {"CUT_NUMBERS", 6}, {"MARGINS", 30},
              {"BLADES", 4}, {"NOTES", 8},  {"ORDERS", 8}};

static void emit_point(sl_writer_t *out, int code, double x, double y)
{
    sl_emit(out, "%d\n%.13g\n%d\n%.13g\n", code, x, code + 10, y);
}

static void emit_outline(sl_writer_t *out, const char *layer, const sl_rect_t *rect)
{
    sl_emit(out, "0\nPOLYLINE\n8\n%s\n66\n1\n70\n1\n", layer);
    emit_point(out, 10, 0, 0);
    for (int corner = 0; corner < 4; corner++) {
        sl_emit(out, "0\nVERTEX\n8\n%s\n", layer);
        emit_point(out, 10, sl_in_units(corner == 1 || corner == 2 ? rect->high[SL_X] : rect->low[SL_X]),
                   sl_in_units(corner >= 2 ? rect->high[SL_Y] : rect->low[SL_Y]));
    }
    sl_emit(out, "0\nSEQEND\n8\n%s\n", layer);
}

/* Whatever is not plain ASCII, or would start one of DXF's own codes, is written by its number. */
static void emit_escaped(sl_writer_t *out, const char *text)
{
    const size_t start = out->buffer.size;
    while (*text && out->buffer.size - start < MAX_LABEL && !out->failed) {
        const uint32_t character = sl_utf8_next(&text);
        if (character >= ' ' && character < 0x7f && !strchr("\\%^", (int)character))
            sl_emit(out, "%c", (int)character);
        else
            sl_emit(out, "\\U+%04X", character >= ' ' && character <= 0xffff ? (unsigned)character : 0xfffdU);
    }
}

static void emit_label(sl_writer_t *out, const char *layer, const double centre[2], double height,
                       const char *text)
{
    sl_emit(out, "0\nTEXT\n8\n%s\n", layer);
    emit_point(out, 10, centre[SL_X], centre[SL_Y]);
    sl_emit(out, "40\n%.6g\n1\n", height);
    emit_escaped(out, text);
    sl_emit(out, "\n72\n1\n73\n2\n");
    emit_point(out, 11, centre[SL_X], centre[SL_Y]);
}

static void emit_piece(sl_writer_t *out, const sl_mark_t *piece)
{
    const sl_rect_t *rect = &piece->rect;
    const double centre[2] = {sl_in_units(rect->low[SL_X] + rect->high[SL_X]) / 2,
                              sl_in_units(rect->low[SL_Y] + rect->high[SL_Y]) / 2};
    const double height = fmin(sl_in_units(sl_rect_size(rect, SL_Y)) / 3,
                               sl_in_units(sl_rect_size(rect, SL_X)) / (double)(strlen(piece->name) + 4));
    emit_outline(out, "PIECES", rect);
    emit_label(out, "LABELS", centre, height, piece->name);
    if (piece->cutlist)
        emit_label(
            out, "ORDERS", (double[]){centre[SL_X], centre[SL_Y] + height},
            fmin(height / 2, sl_in_units(sl_rect_size(rect, SL_X)) / (double)(strlen(piece->cutlist) + 4)),
            piece->cutlist);

    char note[MAX_LABEL] = "";
    if (piece->face != SL_BOTH_FACES)
        snprintf(note, sizeof note, "good face %s%s", sl_face_name(piece->face), piece->stack ? ", " : "");
    if (piece->stack)
        snprintf(note + strlen(note), sizeof note - strlen(note), "stack %s", piece->stack);
    if (*note)
        emit_label(out, "NOTES", (double[]){centre[SL_X], centre[SL_Y] - height},
                   fmin(height / 2, sl_in_units(sl_rect_size(rect, SL_X)) / (double)(strlen(note) + 4)),
                   note);
}

static double small_type(const sl_decoded_plan_t *self)
{
    return sqrt(sl_in_units(self->board[SL_X]) * sl_in_units(self->board[SL_Y])) / 80;
}

static void emit_defect(sl_writer_t *out, const sl_decoded_plan_t *self, const sl_mark_t *defect)
{
    const sl_rect_t *rect = &defect->rect;
    sl_rect_t grown;
    emit_outline(out, "DEFECTS", rect);
    if (sl_plan_margin(self, rect, &grown))
        emit_outline(out, "MARGINS", &grown);
    if (defect->face != SL_BOTH_FACES)
        emit_label(out, "NOTES",
                   (double[]){sl_in_units(rect->low[SL_X] + rect->high[SL_X]) / 2,
                              sl_in_units(rect->low[SL_Y] + rect->high[SL_Y]) / 2},
                   small_type(self), sl_face_name(defect->face));
}

static void emit_arbor(sl_writer_t *out, const sl_decoded_plan_t *self)
{
    sl_rect_t blade;
    for (int i = 0; i <= self->pocket_count; i++)
        if (sl_plan_blade(self, i, &blade))
            emit_outline(out, "BLADES", &blade);
    char note[MAX_LABEL];
    snprintf(note, sizeof note, "first pocket at y = %s", sl_length_text(self->arbor_at, self->unit).text);
    emit_label(out, "NOTES", (double[]){sl_in_units(self->board[SL_X]) / 2, -2 * small_type(self)},
               small_type(self), note);
}

/* Release 12 has no header variable for the unit. */
static void emit_unit(sl_writer_t *out, const sl_decoded_plan_t *self)
{
    char note[MAX_LABEL];
    snprintf(note, sizeof note, "unit: %s", self->unit);
    emit_label(
        out, "NOTES",
        (double[]){sl_in_units(self->board[SL_X]) / 2, sl_in_units(self->board[SL_Y]) + 2 * small_type(self)},
        small_type(self), note);
}

/* The line is the middle of the blade. */
static void emit_cut(sl_writer_t *out, const sl_decoded_plan_t *self, size_t index)
{
    const sl_cut_t *cut = &self->cuts[index];
    const sl_axis_t along = sl_other(cut->axis);
    double point[2];
    point[cut->axis] = sl_in_units(2 * cut->at + self->kerf[cut->axis]) / 2;
    sl_emit(out, "0\nLINE\n8\nCUTS\n");
    for (int end = 0; end < 2; end++) {
        point[along] = sl_in_units(end ? cut->panel.high[along] : cut->panel.low[along]);
        emit_point(out, 10 + end, point[SL_X], point[SL_Y]);
    }
    char number[24];
    snprintf(number, sizeof number, "%zu", index + 1);
    point[along] -= sl_in_units(sl_rect_size(&cut->panel, along)) / 2;
    emit_label(out, "CUT_NUMBERS", point, small_type(self), number);
}

int sl_export_dxf(const sl_decoded_plan_t *self, const sl_export_settings_t *settings, sl_writer_t *out,
                  sl_refusal_t *refusal)
{
    (void)settings;
    (void)refusal;
    const size_t layer_count = sizeof layers / sizeof *layers;
    sl_emit(out,
            "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n0\nSECTION\n2\nTABLES\n"
            "0\nTABLE\n2\nLTYPE\n70\n1\n0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid\n72\n65\n73\n0\n40\n0\n0\nEN"
            "DTAB\n"
            "0\nTABLE\n2\nLAYER\n70\n%zu\n",
            layer_count);
    for (size_t i = 0; i < layer_count; i++)
        sl_emit(out, "0\nLAYER\n2\n%s\n70\n0\n62\n%d\n6\nCONTINUOUS\n", layers[i].name, layers[i].colour);
    sl_emit(out, "0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n");
    emit_outline(out, "BOARD", &(sl_rect_t){{0, 0}, {self->board[SL_X], self->board[SL_Y]}});
    for (size_t i = 0; i < self->pieces.count; i++)
        emit_piece(out, &self->pieces.items[i]);
    for (size_t i = 0; i < self->offcuts.count; i++)
        emit_outline(out, "OFFCUTS", &self->offcuts.items[i].rect);
    for (size_t i = 0; i < self->defects.count; i++)
        emit_defect(out, self, &self->defects.items[i]);
    if (self->pocket_count > 0)
        emit_arbor(out, self);
    if (self->unit)
        emit_unit(out, self);
    for (size_t i = 0; i < self->cut_count; i++)
        emit_cut(out, self, i);
    sl_emit(out, "0\nENDSEC\n0\nEOF\n");
    return 0;
}

/* The cut sequence, a row for each cut. */
#include "clients/export/formats.h"
#include "core/base/array.h"

static void emit_text(sl_writer_t *out, const char *text)
{
    sl_emit_cell(out, text, strlen(text));
}

static int by_rect(const void *a, const void *b)
{
    return memcmp(&((const sl_mark_t *)a)->rect, &((const sl_mark_t *)b)->rect, sizeof(sl_rect_t));
}

static const sl_mark_t *find(const sl_marks_t *kept, sl_rect_t part)
{
    return bsearch(&(sl_mark_t){.rect = part}, kept->items, kept->count, sizeof *kept->items, by_rect);
}

static void emit_details(sl_writer_t *out, const sl_mark_t *mark)
{
    if (!mark) {
        sl_emit(out, ",,,,");
        return;
    }
    sl_emit(out, ",%.13g,%.13g,%s,", sl_in_units(sl_rect_size(&mark->rect, SL_X)),
            sl_in_units(sl_rect_size(&mark->rect, SL_Y)),
            mark->face == SL_BOTH_FACES ? "" : sl_face_name(mark->face));
    if (mark->stack)
        emit_text(out, mark->stack);
}

static void emit_name(sl_writer_t *out, const sl_mark_t *mark)
{
    sl_emit(out, ",");
    if (mark)
        emit_text(out, mark->name ? mark->name : "(offcut)");
}

static void emit_cutlist(sl_writer_t *out, const sl_mark_t *mark)
{
    sl_emit(out, ",");
    if (mark && mark->cutlist)
        emit_text(out, mark->cutlist);
}

int sl_export_csv(const sl_decoded_plan_t *self, const sl_export_settings_t *settings, sl_writer_t *out,
                  sl_refusal_t *refusal)
{
    (void)settings;
    (void)refusal;
    sl_marks_t kept = {.count = self->pieces.count + self->offcuts.count};
    kept.items = sl_array_new(kept.count, sizeof *kept.items);
    if (!kept.items)
        return -ENOMEM;
    for (size_t i = 0; i < kept.count; i++)
        kept.items[i] =
            i < self->pieces.count ? self->pieces.items[i] : self->offcuts.items[i - self->pieces.count];
    qsort(kept.items, kept.count, sizeof *kept.items, by_rect);

    /* Without the byte-order mark, Excel takes UTF-8 for a code page. */
    sl_emit(out,
            "\ufeffboard,cut,kind,stage,fence,at,panel_x1,panel_y1,panel_x2,panel_y2,frees_low,frees_high,"
            "kerf,arbor_at,low_length,low_width,low_good_face,low_stack,"
            "high_length,high_width,high_good_face,high_stack,low_cutlist,high_cutlist%s\r\n",
            self->unit ? ",unit" : "");
    for (size_t i = 0; i < self->cut_count; i++) {
        const sl_cut_t *cut = &self->cuts[i];
        const sl_rect_t *panel = &cut->panel;
        emit_text(out, self->id);
        sl_emit(out, ",%zu,%s,%d,%.13g,%.13g,%.13g,%.13g,%.13g,%.13g", i + 1, sl_cut_kind(cut), cut->stage,
                sl_in_units(sl_fence(cut)), sl_in_units(cut->at), sl_in_units(panel->low[SL_X]),
                sl_in_units(panel->low[SL_Y]), sl_in_units(panel->high[SL_X]),
                sl_in_units(panel->high[SL_Y]));
        const sl_length_t kerf = self->kerf[cut->axis];
        const sl_mark_t *low = find(&kept, sl_rect_slice(panel, cut->axis, panel->low[cut->axis], cut->at));
        const sl_mark_t *high =
            find(&kept, sl_rect_slice(panel, cut->axis, cut->at + kerf, panel->high[cut->axis]));
        emit_name(out, low);
        emit_name(out, high);
        sl_emit(out, ",%.13g,", sl_in_units(kerf));
        if (self->pocket_count > 0)
            sl_emit(out, "%.13g", sl_in_units(self->arbor_at));
        emit_details(out, low);
        emit_details(out, high);
        emit_cutlist(out, low);
        emit_cutlist(out, high);
        if (self->unit)
            sl_emit(out, ",%s", self->unit);
        sl_emit(out, "\r\n");
    }
    free(kept.items);
    return 0;
}

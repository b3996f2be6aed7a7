/* Rows of edge banding and hardware, which no saw cuts from a board. A solid part may be called an edging
 * too, and a lost part is worse than a spare one, so a row in doubt is kept. */
#include <math.h>

#include "proto/cutlist/header/heading.h"
#include "proto/cutlist/reader/reading.h"

typedef struct {
    const char *name;
    const char *clear;     /* as a whole cell */
    const char *materials; /* as a whole cell, under a heading that speaks of material */
    const char *hints;
    bool is_tape;
} goods_t;

static const goods_t all_goods[] = {
    {"edge banding",
     "edge_band edge_banding edgeband edgebanding edge_tape bande_de_chant kantenband tapacanto "
     "fita_de_borda "
     "elzaro kantovanje кромочныи краиооблицювальнии شريط_حاشية dai_canh 封边",
     "banding umleimer canto cantos bordatura okleina obrzeze hrana кромка краика קאנט", "edging chant kante",
     true},
    {"hardware", "hardware beschlag beschlage okucia kovani vasalat фурнитура фурнітура عتاد 五金",
     "accessoire zubehor accesorio acessorio accessori dopasowywanie dodaci אבזר phu_kien", "", false},
};

/* The unit may be unknown, so the width tells 1 mm of tape from an inch of wood. */
static bool is_thin_as_tape(const sl_reading_t *self, const sl_row_t *row)
{
    const double thickness = sl_reading_figure(self, row, SL_COLUMN_THICKNESS),
                 width = fmin(sl_reading_figure(self, row, SL_COLUMN_LENGTH),
                              sl_reading_figure(self, row, SL_COLUMN_WIDTH));
    const bool in_millimetres = thickness <= 3 && width >= 12 && width >= 7 * thickness;
    const bool in_larger_unit = thickness <= 0.1 && width >= 15 * thickness;
    return thickness > 0 && (in_millimetres || in_larger_unit);
}

static bool hints_at(const goods_t *goods, const char *cell)
{
    return sl_starts_with_phrase(cell, goods->clear) || sl_starts_with_phrase(cell, goods->materials) ||
           sl_starts_with_phrase(cell, goods->hints);
}

static bool is_clearly(const sl_reading_t *self, const sl_row_t *row, int column, const goods_t *goods)
{
    const char *cell = sl_row_cell(row, column);
    return sl_is_phrase(cell, goods->clear) || (goods->is_tape && is_thin_as_tape(self, row)) ||
           (sl_is_phrase(cell, goods->materials) &&
            sl_heading_hints_at(sl_row_cell(self->headings, column), SL_COLUMN_MATERIAL));
}

const char *sl_reading_other_goods(sl_reading_t *self, const sl_row_t *row)
{
    const sl_column_t *material = &self->header.roles[SL_COLUMN_MATERIAL];
    const int type = self->header.roles[SL_COLUMN_TYPE].column;
    const int columns[] = {type, material->is_named ? -1 : material->column};
    const char *doubt = NULL;
    for (size_t i = 0; i < sizeof columns / sizeof *columns; i++) {
        for (size_t kind = 0; kind < sizeof all_goods / sizeof *all_goods; kind++) {
            const goods_t *goods = &all_goods[kind];
            if (!hints_at(goods, sl_row_cell(row, columns[i])))
                continue;
            doubt = goods->name;
            if (!is_clearly(self, row, columns[i], goods))
                continue;
            if (columns[i] == type)
                self->list.columns[type].role = sl_column_role_name(SL_COLUMN_TYPE);
            return goods->name;
        }
    }
    if (doubt)
        sl_reading_remark(self, SL_WARN, row, -1,
                          "may be %s, but is read as a piece; if it is, remove the row", doubt);
    return NULL;
}

/* What the files of the SVG picture share. Nothing in it depends on colour alone. */
#ifndef SL_CLIENTS_EXPORT_CANVAS_H
#define SL_CLIENTS_EXPORT_CANVAS_H

#include "clients/export/formats.h"
#include "clients/export/markup.h"

enum { SL_PAGE_WIDTH = 1200, SL_PAGE_MARGIN = 24, SL_MAX_KINDS = 26, SL_MAX_NUMBERED_CUTS = 300 };

/* Pieces of one name and order. Each kind has a letter, for where its name does not fit. */
typedef struct {
    const sl_mark_t *first;
    size_t count;
    sl_length_t least[2], most[2]; /* of their sizes, turned as the first is */
} sl_kind_t;

typedef struct {
    const sl_decoded_plan_t *plan;
    sl_writer_t *out;
    sl_kind_t kinds[SL_MAX_KINDS];
    size_t kind_count;
    double y; /* where the next part of the page starts */
} sl_canvas_t;

/* In pixels, with y downwards. */
typedef struct {
    double x, y, width, height;
} sl_box_t;

/* The kind's place, or SL_MAX_KINDS for the kinds past those. */
size_t sl_canvas_kind(const sl_canvas_t *self, const sl_mark_t *piece);

/* The attributes are ours, never a user's. */
void sl_canvas_box(sl_canvas_t *self, sl_box_t box, const char *attributes);
void sl_canvas_piece(sl_canvas_t *self, sl_box_t box, size_t kind);
void sl_canvas_text(sl_canvas_t *self, double x, double y, double size, const char *attributes,
                    const char *text);

/* What has to follow a name in its line, lest a right-to-left script turn the size after it round. */
const char *sl_text_closer(const char *name);

/* A generous guess, since the font is the reader's. */
double sl_text_width(const char *text, double size);

#define SL_WASTE_LOOK "fill=\"url(#waste)\""
#define SL_OFFCUT_LOOK "fill=\"url(#offcut)\" stroke=\"#333\" stroke-dasharray=\"5 3\""
#define SL_DEFECT_LOOK "fill=\"#3b1f0b\" fill-opacity=\".85\""
#define SL_FRONT_DEFECT_LOOK "fill=\"#b98350\" stroke=\"#3b1f0b\" stroke-width=\"1.5\""
#define SL_BACK_DEFECT_LOOK "fill=\"#fff\" stroke=\"#3b1f0b\" stroke-width=\"1.5\" stroke-dasharray=\"4 2\""
#define SL_MARGIN_LOOK "fill=\"#3b1f0b\" fill-opacity=\".12\" stroke=\"#3b1f0b\" stroke-dasharray=\"1 2\""

/* An arrowhead whose tip marks a blade of the arbor. */
void sl_canvas_blade_mark(sl_canvas_t *self, double x, double y);

/* svg_board.c: the board, with its cuts numbered or, if step is not SIZE_MAX, only that one. */
void sl_canvas_board(sl_canvas_t *canvas, size_t step);

#endif

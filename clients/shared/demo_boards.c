#include "clients/shared/demo_boards.h"

#include <inttypes.h>

#include "proto/job/answer.h"
#include "proto/job/pieces.h"

enum { MAX_KNOTS = 9, MAX_DEFECTS = MAX_KNOTS + 3, KERF = 3 };

/* Long clear parts are scarce, so they are worth more for their area. */
static const struct {
    const char *id;
    int length, width, value;
    bool takes_sound_knots;
} parts[] = {
    {"table-rail", 1200, 70, 1180, false}, {"door-stile", 900, 56, 640, false}, {"leg", 720, 44, 370, false},
    {"drawer-front", 450, 90, 450, false}, {"door-rail", 380, 56, 210, false},  {"slat", 560, 30, 160, false},
    {"cleat", 300, 30, 60, true},          {"block", 180, 44, 45, true},
};

typedef struct {
    unsigned short random[3];
    int length, width;
    sl_defect_t defects[MAX_DEFECTS];
    size_t defect_count;
} board_t;

static int between(board_t *board, int low, int high)
{
    return low + (int)(erand48(board->random) * (high - low + 1));
}

typedef enum { ANYWHERE, AT_AN_END, AT_AN_EDGE } place_t;

static int position(board_t *board, int room, bool at_the_border)
{
    return at_the_border ? room * between(board, 0, 1) : between(board, 0, room);
}

static void add_defect(board_t *board, const char *class_name, place_t place, int max_length, int max_width)
{
    const int length = between(board, max_length / 4, max_length);
    const int width = between(board, max_width / 4, max_width);
    const int x = position(board, board->length - length, place == AT_AN_END);
    const int y = position(board, board->width - width, place == AT_AN_EDGE);
    board->defects[board->defect_count++] = (sl_defect_t){
        .rect = {{x * SL_UNIT, y * SL_UNIT}, {(x + length) * SL_UNIT, (y + width) * SL_UNIT}},
        .class_name = class_name,
    };
}

static void grow_plank(board_t *board)
{
    board->length = 10 * between(board, 180, 360);
    board->width = 2 * between(board, 55, 120);
    for (int knots = between(board, 2, MAX_KNOTS); knots > 0; knots--)
        add_defect(board, between(board, 0, 2) ? "sound_knot" : "dead_knot", ANYWHERE, 48, 36);
    for (int splits = between(board, 0, 2); splits > 0; splits--)
        add_defect(board, "split", AT_AN_END, 280, 8);
    if (between(board, 0, 1))
        add_defect(board, "wane", AT_AN_EDGE, 900, 24);
}

static void write_parts(sl_writer_t *out)
{
    sl_write_array(out, sizeof parts / sizeof *parts);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        sl_write_map_begin(out);
        sl_put_text(out, "id", parts[i].id);
        sl_put_size(out, (sl_length_t[]){parts[i].length * SL_UNIT, parts[i].width * SL_UNIT});
        sl_put_int(out, "value", parts[i].value);
        if (parts[i].takes_sound_knots) {
            sl_write_key(out, "allow");
            sl_write_array(out, 1);
            sl_write_text(out, "sound_knot");
        }
        sl_write_map_end(out);
    }
}

static void float_plate(board_t *board)
{
    board->length = 6000;
    board->width = 3210;
    for (int flaws = between(board, 1, 6); flaws > 0; flaws--)
        add_defect(board, between(board, 0, 2) ? "bubble" : "stone", ANYWHERE, 12, 12);
    if (between(board, 0, 2) == 0)
        add_defect(board, "scratch", ANYWHERE, 400, 8);
}

static void write_panes(sl_writer_t *out)
{
    static const struct {
        const char *id, *stack;
        int length, width, quantity;
    } listed[] = {
        {"patio-door", "house", 2080, 890, 2}, {"casement", "house", 1180, 560, 4},
        {"fanlight", "house", 860, 340, 4},    {"shop-front", "shop", 2400, 1450, 1},
        {"counter", "shop", 1500, 620, 3},     {"shelf", "shop", 900, 280, 8},
    };
    sl_piece_t panes[sizeof listed / sizeof *listed];
    const size_t count = sizeof panes / sizeof *panes;
    for (size_t i = 0; i < count; i++)
        panes[i] = (sl_piece_t){.id = listed[i].id,
                                .size = {listed[i].length * SL_UNIT, listed[i].width * SL_UNIT},
                                .value = listed[i].length * listed[i].width,
                                .quantity = listed[i].quantity,
                                .rotate = true,
                                .stack = listed[i].stack};
    sl_write_pieces(out, panes, count);
}

static board_t seeded(int64_t seed, int64_t number)
{
    /* Large odd factors, so that neighbouring seeds and numbers start far apart. */
    const uint64_t mix = (uint64_t)seed * 0x9e3779b97f4a7c15U + (uint64_t)number * 0xbf58476d1ce4e5b9U;
    return (board_t){.random = {(uint16_t)(mix >> 16), (uint16_t)(mix >> 32), (uint16_t)(mix >> 48)}};
}

static void write_board(sl_writer_t *out, const board_t *board, const char *noun, int64_t seed,
                        int64_t number)
{
    char id[64];
    snprintf(id, sizeof id, "%s-%" PRId64 "-%06" PRId64, noun, seed, number);
    sl_write_member(out, "id");
    sl_write_text(out, id);
    sl_write_scan(out, &(sl_job_t){.board = {board->length * SL_UNIT, board->width * SL_UNIT},
                                   .defects = board->defects,
                                   .defect_count = board->defect_count});
}

static void write_cutlist(sl_writer_t *out, const char *cutlist)
{
    if (strcmp(cutlist, SL_OPEN_ORDERS) != 0) {
        sl_write_member(out, "cutlist");
        sl_write_text(out, cutlist);
    }
}

void sl_write_demo_plank(sl_writer_t *out, int64_t seed, int64_t number, const char *cutlist)
{
    board_t plank = seeded(seed, number);
    grow_plank(&plank);
    write_board(out, &plank, "plank", seed, number);
    if (cutlist) {
        write_cutlist(out, cutlist);
    } else {
        sl_write_member(out, "pieces");
        write_parts(out);
    }
    sl_write_member(out, "saw");
    sl_write_map_begin(out);
    sl_put_int(out, "kerf", KERF);
    sl_write_map_end(out);
}

void sl_write_demo_plate(sl_writer_t *out, int64_t seed, int64_t number, const char *cutlist)
{
    board_t plate = seeded(seed, number);
    float_plate(&plate);
    write_board(out, &plate, "plate", seed, number);
    if (cutlist)
        write_cutlist(out, cutlist);
    else
        write_panes(out);
}

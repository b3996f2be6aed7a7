#include "clients/shared/demo_planks.h"

#include <inttypes.h>

#include "proto/job/answer.h"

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
} plank_t;

static int between(plank_t *plank, int low, int high)
{
    return low + (int)(erand48(plank->random) * (high - low + 1));
}

typedef enum { ANYWHERE, AT_AN_END, AT_AN_EDGE } place_t;

static int position(plank_t *plank, int room, bool at_the_border)
{
    return at_the_border ? room * between(plank, 0, 1) : between(plank, 0, room);
}

static void add_defect(plank_t *plank, const char *class_name, place_t place, int max_length, int max_width)
{
    const int length = between(plank, max_length / 4, max_length);
    const int width = between(plank, max_width / 4, max_width);
    const int x = position(plank, plank->length - length, place == AT_AN_END);
    const int y = position(plank, plank->width - width, place == AT_AN_EDGE);
    plank->defects[plank->defect_count++] = (sl_defect_t){
        .rect = {{x * SL_UNIT, y * SL_UNIT}, {(x + length) * SL_UNIT, (y + width) * SL_UNIT}},
        .class_name = class_name,
    };
}

static void grow(plank_t *plank)
{
    plank->length = 10 * between(plank, 180, 360);
    plank->width = 2 * between(plank, 55, 120);
    for (int knots = between(plank, 2, MAX_KNOTS); knots > 0; knots--)
        add_defect(plank, between(plank, 0, 2) ? "sound_knot" : "dead_knot", ANYWHERE, 48, 36);
    for (int splits = between(plank, 0, 2); splits > 0; splits--)
        add_defect(plank, "split", AT_AN_END, 280, 8);
    if (between(plank, 0, 1))
        add_defect(plank, "wane", AT_AN_EDGE, 900, 24);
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

void sl_write_demo_plank(sl_writer_t *out, int64_t seed, int64_t number, const char *cutlist)
{
    /* Large odd factors, so that neighbouring seeds and numbers start far apart. */
    const uint64_t mix = (uint64_t)seed * 0x9e3779b97f4a7c15U + (uint64_t)number * 0xbf58476d1ce4e5b9U;
    plank_t plank = {.random = {(uint16_t)(mix >> 16), (uint16_t)(mix >> 32), (uint16_t)(mix >> 48)}};
    grow(&plank);

    char id[64];
    snprintf(id, sizeof id, "plank-%" PRId64 "-%06" PRId64, seed, number);
    sl_write_member(out, "id");
    sl_write_text(out, id);
    sl_write_scan(out, &(sl_job_t){.board = {plank.length * SL_UNIT, plank.width * SL_UNIT},
                                   .defects = plank.defects,
                                   .defect_count = plank.defect_count});
    sl_write_member(out, cutlist ? "cutlist" : "pieces");
    if (cutlist)
        sl_write_text(out, cutlist);
    else
        write_parts(out);
    sl_write_member(out, "saw");
    sl_write_map_begin(out);
    sl_put_int(out, "kerf", KERF);
    sl_write_map_end(out);
}

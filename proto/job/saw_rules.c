#include "proto/job/saw_rules.h"

#include <limits.h>

typedef enum { KERF, TRIM, MAX_STAGES, FIRST_CUT, CUT_THROUGH_DEFECTS, MIN_OFFCUT, RULE_COUNT } rule_t;

static const char *const first_cuts[] = {
    [SL_FIRST_ANY] = "any", [SL_FIRST_CROSS] = "cross", [SL_FIRST_RIP] = "rip", NULL};

static const sl_field_t trim_sides[] = {
    {SL_FIELD("left", sl_read_margin, sl_saw_t, trim_low[SL_X])},
    {SL_FIELD("right", sl_read_margin, sl_saw_t, trim_high[SL_X])},
    {SL_FIELD("bottom", sl_read_margin, sl_saw_t, trim_low[SL_Y])},
    {SL_FIELD("top", sl_read_margin, sl_saw_t, trim_high[SL_Y])},
    {0},
};

static const sl_field_t offcut_sides[] = {
    {SL_FIELD("length", sl_read_margin, sl_saw_t, min_offcut[SL_X]), .required = true},
    {SL_FIELD("width", sl_read_margin, sl_saw_t, min_offcut[SL_Y]), .required = true},
    {0},
};

static int read_trim(const sl_node_t *node, const sl_field_t *field, void *saw)
{
    if (node->value.type == MSGPACK_OBJECT_MAP)
        return sl_read_map(node, field, saw);
    int error = 0;
    for (const sl_field_t *side = trim_sides; !error && side->name; side++)
        error = side->read(node, side, (char *)saw + side->offset);
    return error;
}

static int read_negated(const sl_node_t *node, const sl_field_t *field, void *out)
{
    bool truth;
    const int error = sl_read_bool(node, field, &truth);
    if (!error)
        *(bool *)out = !truth;
    return error;
}

static const sl_field_t rules[RULE_COUNT + 1] = {
    [KERF] = {SL_FIELD("kerf", sl_read_margin, sl_saw_t, kerf)},
    [TRIM] = {.name = "trim", .read = read_trim, .members = trim_sides},
    [MAX_STAGES] = {SL_FIELD("max_stages", sl_read_int, sl_saw_t, max_stages), .min = 1, .max = INT_MAX},
    [FIRST_CUT] = {SL_FIELD("first_cut", sl_read_choice, sl_saw_t, first_cut), .choices = first_cuts},
    [CUT_THROUGH_DEFECTS] = {SL_FIELD("cut_through_defects", read_negated, sl_saw_t, avoids_defects)},
    [MIN_OFFCUT] = {.name = "min_offcut", .read = sl_read_map, .members = offcut_sides},
};

static bool gives(const sl_saw_rules_t *self, rule_t rule)
{
    return self->given >> rule & 1U;
}

int sl_read_saw_rules(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    sl_saw_rules_t *self = out;
    const int error = sl_read_map(node, &(sl_field_t){.members = rules}, &self->saw);
    if (error)
        return error;
    for (rule_t rule = 0; rule < RULE_COUNT; rule++) {
        const sl_node_t member = sl_node_member(node, rules[rule].name);
        self->given |= (unsigned)!sl_node_is_absent(&member) << rule;
    }
    self->saw.keeps_offcuts = gives(self, MIN_OFFCUT);
    const sl_node_t offcut = sl_node_member(node, rules[MIN_OFFCUT].name);
    for (int axis = 0; axis < 2; axis++) {
        const sl_node_t side = sl_node_member(&offcut, offcut_sides[axis].name);
        self->gives_offcut[axis] |= !sl_node_is_absent(&side);
    }
    return 0;
}

const char *sl_saw_rules_missing(const sl_saw_rules_t *self)
{
    if (self->gives_offcut[SL_X] == self->gives_offcut[SL_Y])
        return NULL;
    return self->gives_offcut[SL_X] ? "min_offcut.width" : "min_offcut.length";
}

static msgpack_object map_of(msgpack_object_kv *entry)
{
    return (msgpack_object){.type = MSGPACK_OBJECT_MAP, .via.map = {1, entry}};
}

/* `trim.left = 5` is read as a job's {"trim": {"left": 5}}. */
int sl_saw_rules_set(sl_saw_rules_t *self, const char *key, const char *text, sl_refusal_t *refusal)
{
    msgpack_object_kv rule = {sl_text_object(key), sl_text_object(text)};
    msgpack_object_kv side = rule;
    const char *dot = strchr(key, '.');
    if (dot) {
        side.key = sl_text_object(dot + 1);
        rule.key.via.str.size = (uint32_t)(dot - key);
        rule.val = map_of(&side);
    }
    const sl_node_t saw = {.value = map_of(&rule), .is_setting = true, .refusal = refusal};
    return sl_read_saw_rules(&saw, NULL, self);
}

sl_saw_t sl_saw_rules_merge(const sl_saw_rules_t *self, const sl_saw_rules_t *station)
{
    const sl_saw_t *from[RULE_COUNT];
    for (rule_t rule = 0; rule < RULE_COUNT; rule++)
        from[rule] = gives(self, rule) ? &self->saw : &station->saw;
    return (sl_saw_t){
        .kerf = from[KERF]->kerf,
        .trim_low = {from[TRIM]->trim_low[SL_X], from[TRIM]->trim_low[SL_Y]},
        .trim_high = {from[TRIM]->trim_high[SL_X], from[TRIM]->trim_high[SL_Y]},
        .max_stages = from[MAX_STAGES]->max_stages,
        .first_cut = from[FIRST_CUT]->first_cut,
        .avoids_defects = from[CUT_THROUGH_DEFECTS]->avoids_defects,
        .keeps_offcuts = from[MIN_OFFCUT]->keeps_offcuts,
        .min_offcut = {from[MIN_OFFCUT]->min_offcut[SL_X], from[MIN_OFFCUT]->min_offcut[SL_Y]},
    };
}

void sl_write_saw(sl_writer_t *out, const sl_saw_t *saw)
{
    sl_write_map_begin(out);
    sl_put_length(out, rules[KERF].name, saw->kerf);
    sl_write_key(out, rules[TRIM].name);
    sl_write_map_begin(out);
    for (const sl_field_t *side = trim_sides; side->name; side++)
        sl_put_length(out, side->name, *(const sl_length_t *)((const char *)saw + side->offset));
    sl_write_map_end(out);
    if (saw->max_stages > 0)
        sl_put_int(out, rules[MAX_STAGES].name, saw->max_stages);
    sl_put_text(out, rules[FIRST_CUT].name, first_cuts[saw->first_cut]);
    sl_put_bool(out, rules[CUT_THROUGH_DEFECTS].name, !saw->avoids_defects);
    if (saw->keeps_offcuts) {
        sl_write_key(out, rules[MIN_OFFCUT].name);
        sl_write_map_begin(out);
        sl_put_size(out, saw->min_offcut);
        sl_write_map_end(out);
    }
    sl_write_map_end(out);
}

bool sl_is_saw_rule(msgpack_object_str key)
{
    return sl_fields_name_loosely(rules, key);
}

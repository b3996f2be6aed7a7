#include "proto/job/saw_rules.h"

#include <limits.h>

typedef enum {
    KERF,
    TRIM,
    MAX_STAGES,
    FIRST_CUT,
    CUT_THROUGH_DEFECTS,
    MIN_OFFCUT,
    RIP_KERF,
    CROSS_KERF,
    DEFECT_MARGIN,
    MIN_WASTE,
    STAGES,
    ARBOR,
    SHAVE_BEFORE_PIECE,
    RULE_COUNT
} rule_t;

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

static int read_max_cuts(const sl_node_t *node, const sl_field_t *field, void *out)
{
    sl_stage_limits_t *limits = out;
    limits->limits_cuts = true;
    return sl_read_int(node, field, &limits->max_cuts);
}

static const sl_field_t stage_limits[] = {
    {SL_FIELD("min_strip", sl_read_margin, sl_stage_limits_t, min_strip)},
    {SL_FIELD("max_strip", sl_read_size, sl_stage_limits_t, max_strip)},
    {.name = "max_cuts", .read = read_max_cuts, .max = INT_MAX},
    {0},
};

static int read_stages(const sl_node_t *node, const sl_field_t *field, void *out)
{
    sl_saw_t *saw = out;
    int error = sl_check_array(node, field);
    if (!error)
        saw->stage_count = (int)sl_node_count(node);
    for (int i = 0; !error && i < saw->stage_count; i++) {
        const sl_node_t stage = sl_node_element(node, (size_t)i);
        error = sl_read_map(&stage, field, &saw->stages[i]);
    }
    return error;
}

static int read_arbor(const sl_node_t *node, const sl_field_t *field, void *out)
{
    sl_saw_t *saw = out;
    return sl_read_sizes(node, field, saw->arbor, &saw->pocket_count);
}

static const sl_field_t rules[RULE_COUNT + 1] = {
    [KERF] = {SL_FIELD("kerf", sl_read_margin, sl_saw_t, kerf)},
    [TRIM] = {.name = "trim", .read = read_trim, .members = trim_sides},
    [MAX_STAGES] = {SL_FIELD("max_stages", sl_read_int, sl_saw_t, max_stages), .min = 1, .max = INT_MAX},
    [FIRST_CUT] = {SL_FIELD("first_cut", sl_read_choice, sl_saw_t, first_cut), .choices = first_cuts},
    [CUT_THROUGH_DEFECTS] = {SL_FIELD("cut_through_defects", read_negated, sl_saw_t, avoids_defects)},
    [MIN_OFFCUT] = {.name = "min_offcut", .read = sl_read_map, .members = offcut_sides},
    [RIP_KERF] = {SL_FIELD("rip_kerf", sl_read_margin, sl_saw_t, own_kerf[SL_Y])},
    [CROSS_KERF] = {SL_FIELD("cross_kerf", sl_read_margin, sl_saw_t, own_kerf[SL_X])},
    [DEFECT_MARGIN] = {SL_FIELD("defect_margin", sl_read_margin, sl_saw_t, defect_margin)},
    [MIN_WASTE] = {SL_FIELD("min_waste", sl_read_margin, sl_saw_t, min_waste)},
    [STAGES] = {.name = "stages", .read = read_stages, .max = SL_MAX_LIMITED_STAGES, .members = stage_limits},
    [ARBOR] = {.name = "arbor", .read = read_arbor, .min = 1, .max = SL_MAX_POCKETS},
    [SHAVE_BEFORE_PIECE] = {SL_FIELD("shave_before_piece", read_negated, sl_saw_t, avoids_shaving)},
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
    self->saw.has_own_kerf[SL_X] = gives(self, CROSS_KERF);
    self->saw.has_own_kerf[SL_Y] = gives(self, RIP_KERF);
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

/* The key is `stages`, a stage's number and one of its limits, with dots between. */
static int set_stage_limit(sl_saw_rules_t *self, const char *key, const char *text, sl_refusal_t *refusal)
{
    _Static_assert(SL_MAX_LIMITED_STAGES <= 9, "a stage's number is one digit");
    const char *rest = key + strlen(rules[STAGES].name);
    if (rest[0] != '.' || rest[1] < '1' || rest[1] > '0' + SL_MAX_LIMITED_STAGES || rest[2] != '.')
        return SL_REFUSE(refusal, SL_INVALID_JOB, key,
                         "must name a stage from 1 to %d and a limit, as stages.1.min_strip does",
                         SL_MAX_LIMITED_STAGES);
    const int number = rest[1] - '0';
    msgpack_object_kv limit = {sl_text_object(rest + 3), sl_text_object(text)};
    msgpack_object_kv stage = {sl_text_object(key), map_of(&limit)};
    stage.key.via.str.size = (uint32_t)(rest + 2 - key);
    const sl_node_t saw = {.value = map_of(&stage), .is_setting = true, .refusal = refusal};
    const sl_node_t limits = sl_node_entry(&saw, 0);
    self->given |= 1U << STAGES;
    self->saw.stage_count = SL_MAX(self->saw.stage_count, number);
    return sl_read_map(&limits, &rules[STAGES], &self->saw.stages[number - 1]);
}

/* Commas part the widths, or else spaces do. With both, `56,5 30` would pass for three pockets. */
static int set_arbor(sl_saw_rules_t *self, const char *text, sl_refusal_t *refusal)
{
    const char *name = rules[ARBOR].name, *blanks = " \t", *separators = strchr(text, ',') ? "," : blanks;
    int count = 0;
    for (const char *next = text; next; count++) {
        if (count == SL_MAX_POCKETS)
            return SL_REFUSE(refusal, SL_TOO_LARGE, name, "must have at most %d pockets", SL_MAX_POCKETS);
        const char *start = next + strspn(next, blanks);
        size_t size = strcspn(start, separators);
        next = start[size] ? start + size + 1 : NULL;
        while (size > 0 && strchr(blanks, start[size - 1]))
            size--;
        const sl_node_t width = {.value = {MSGPACK_OBJECT_STR, {.str = {(uint32_t)size, start}}},
                                 .is_setting = true,
                                 .refusal = refusal};
        if (sl_read_size(&width, NULL, &self->saw.arbor[count]) < 0)
            return SL_REFUSE(
                refusal, SL_INVALID_JOB, name,
                "must be widths above 0, with spaces or else commas between; pocket %d is not one",
                count + 1);
    }
    self->saw.pocket_count = count;
    self->given |= 1U << ARBOR;
    return 0;
}

/* `trim.left = 5` is read as a job's {"trim": {"left": 5}}. */
int sl_saw_rules_set(sl_saw_rules_t *self, const char *key, const char *text, sl_refusal_t *refusal)
{
    if (strncmp(key, rules[STAGES].name, strlen(rules[STAGES].name)) == 0)
        return set_stage_limit(self, key, text, refusal);
    if (strcmp(key, rules[ARBOR].name) == 0)
        return set_arbor(self, text, refusal);
    if (strncmp(key, "arbor.", strlen("arbor.")) == 0)
        return SL_REFUSE(refusal, SL_INVALID_JOB, key,
                         "is no setting; give all the widths, as in arbor = 56 30 44");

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
    sl_saw_t saw = {
        .kerf = from[KERF]->kerf,
        .trim_low = {from[TRIM]->trim_low[SL_X], from[TRIM]->trim_low[SL_Y]},
        .trim_high = {from[TRIM]->trim_high[SL_X], from[TRIM]->trim_high[SL_Y]},
        .max_stages = from[MAX_STAGES]->max_stages,
        .first_cut = from[FIRST_CUT]->first_cut,
        .avoids_defects = from[CUT_THROUGH_DEFECTS]->avoids_defects,
        .avoids_shaving = from[SHAVE_BEFORE_PIECE]->avoids_shaving,
        .keeps_offcuts = from[MIN_OFFCUT]->keeps_offcuts,
        .min_offcut = {from[MIN_OFFCUT]->min_offcut[SL_X], from[MIN_OFFCUT]->min_offcut[SL_Y]},
        .has_own_kerf = {from[CROSS_KERF]->has_own_kerf[SL_X], from[RIP_KERF]->has_own_kerf[SL_Y]},
        .own_kerf = {from[CROSS_KERF]->own_kerf[SL_X], from[RIP_KERF]->own_kerf[SL_Y]},
        .defect_margin = from[DEFECT_MARGIN]->defect_margin,
        .min_waste = from[MIN_WASTE]->min_waste,
        .stage_count = from[STAGES]->stage_count,
        .pocket_count = from[ARBOR]->pocket_count,
    };
    memcpy(saw.stages, from[STAGES]->stages, sizeof saw.stages);
    memcpy(saw.arbor, from[ARBOR]->arbor, sizeof saw.arbor);
    return saw;
}

static void put_unless_zero(sl_writer_t *out, const char *key, sl_length_t length)
{
    if (length > 0)
        sl_put_length(out, key, length);
}

static void put_stages(sl_writer_t *out, const sl_saw_t *saw)
{
    sl_write_key(out, rules[STAGES].name);
    sl_write_array(out, (size_t)saw->stage_count);
    for (int i = 0; i < saw->stage_count; i++) {
        const sl_stage_limits_t *limits = &saw->stages[i];
        sl_write_map_begin(out);
        put_unless_zero(out, "min_strip", limits->min_strip);
        put_unless_zero(out, "max_strip", limits->max_strip);
        if (limits->limits_cuts)
            sl_put_int(out, "max_cuts", limits->max_cuts);
        sl_write_map_end(out);
    }
}

static void put_arbor(sl_writer_t *out, const sl_saw_t *saw)
{
    sl_write_key(out, rules[ARBOR].name);
    sl_write_array(out, (size_t)saw->pocket_count);
    for (int i = 0; i < saw->pocket_count; i++)
        sl_write_number(out, (double)saw->arbor[i] / SL_UNIT);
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
    if (saw->has_own_kerf[SL_Y])
        sl_put_length(out, rules[RIP_KERF].name, saw->own_kerf[SL_Y]);
    if (saw->has_own_kerf[SL_X])
        sl_put_length(out, rules[CROSS_KERF].name, saw->own_kerf[SL_X]);
    put_unless_zero(out, rules[DEFECT_MARGIN].name, saw->defect_margin);
    put_unless_zero(out, rules[MIN_WASTE].name, saw->min_waste);
    if (saw->stage_count > 0)
        put_stages(out, saw);
    if (saw->pocket_count > 0)
        put_arbor(out, saw);
    if (saw->avoids_shaving)
        sl_put_bool(out, rules[SHAVE_BEFORE_PIECE].name, false);
    sl_write_map_end(out);
}

bool sl_is_stage_limit(msgpack_object_str key)
{
    return sl_fields_name_loosely(stage_limits, key);
}

bool sl_is_saw_rule(msgpack_object_str key)
{
    return sl_fields_name_loosely(rules, key);
}

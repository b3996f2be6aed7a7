#include "proto/job/ticket.h"

#include <math.h>
#include <stdarg.h>

#include "proto/codec/message.h"
#include "proto/job/face.h"
#include "proto/job/pieces.h"
#include "proto/job/saw_check.h"

/* Boards and defects */

static const sl_field_t board_fields[] = {
    {SL_FIELD("length", sl_read_size, sl_ticket_t, job.board[SL_X]), .required = true},
    {SL_FIELD("width", sl_read_size, sl_ticket_t, job.board[SL_Y]), .required = true},
    {SL_FIELD("material", sl_read_material, sl_ticket_t, stock)},
    {SL_FIELD("thickness", sl_read_size, sl_ticket_t, stock.thickness)},
    {0},
};

/* A defect may lie anywhere, but no margin reaches a board from further off than SL_MAX_SIDE. */
static int read_coordinate(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    double number;
    const int error = sl_read_real(node, &(sl_field_t){.min = -INFINITY, .max = INFINITY}, &number);
    if (!error)
        *(sl_length_t *)out = llrint(fmin(fmax(number * SL_UNIT, -SL_MAX_SIDE), 2 * SL_MAX_SIDE));
    return error;
}

static const sl_field_t defect_fields[] = {
    {SL_FIELD("x1", read_coordinate, sl_defect_t, rect.low[SL_X]), .required = true},
    {SL_FIELD("y1", read_coordinate, sl_defect_t, rect.low[SL_Y]), .required = true},
    {SL_FIELD("x2", read_coordinate, sl_defect_t, rect.high[SL_X]), .required = true},
    {SL_FIELD("y2", read_coordinate, sl_defect_t, rect.high[SL_Y]), .required = true},
    {SL_FIELD("class", sl_read_text, sl_defect_t, class_name), .max = SL_MAX_NAME},
    {SL_FIELD("face", sl_read_face, sl_defect_t, face)},
    {0},
};

static void order_corners(sl_rect_t *rect)
{
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        const sl_length_t a = rect->low[axis], b = rect->high[axis];
        *rect = sl_rect_slice(rect, axis, SL_MIN(a, b), SL_MAX(a, b));
    }
}

static int read_defects(const sl_node_t *node, const sl_field_t *field, void *out)
{
    sl_job_t *job = out;
    void *room = NULL;
    int error = sl_read_array(node, field, sizeof(sl_defect_t), &room, &job->defect_count);
    sl_defect_t *defects = room;
    for (size_t i = 0; !error && i < job->defect_count; i++) {
        const sl_node_t element = sl_node_element(node, i);
        error = sl_read_known(&element, defect_fields, &defects[i]);
        order_corners(&defects[i].rect);
    }
    job->defects = defects;
    return error;
}

/* The job */

static int read_meta(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    sl_writer_t *meta = out;
    if (node->value.type != MSGPACK_OBJECT_MAP)
        return SL_BLAME(node, SL_INVALID_JOB, "must be a map");
    msgpack_pack_object(SL_PACKER(meta), node->value);
    return meta->failed ? SL_REFUSE_NO_MEMORY(node->refusal) : 0;
}

static const sl_field_t id_fields[] = {
    {SL_FIELD("id", sl_read_id, sl_ticket_t, id), .required = true, .min = 1, .max = SL_MAX_ID},
    {0},
};

static const sl_field_t job_fields[] = {
    {.name = "board", .read = sl_read_map, .required = true, .members = board_fields},
    {SL_FIELD("defects", read_defects, sl_ticket_t, job), .required = true, .max = SL_MAX_DEFECTS},
    {SL_FIELD("cutlist", sl_read_text, sl_ticket_t, cutlist), .min = 1, .max = SL_MAX_NAME},
    {SL_FIELD("pieces", sl_read_pieces, sl_ticket_t, job), .min = 1, .max = SL_MAX_PIECE_TYPES},
    {SL_FIELD("saw", sl_read_saw_rules, sl_ticket_t, rules)},
    {SL_FIELD("station", sl_read_text, sl_ticket_t, station), .max = SL_MAX_NAME},
    {SL_FIELD("time_limit_ms", sl_read_real, sl_ticket_t, time_limit_ms), .max = SL_MAX_TIME_LIMIT_MS},
    {SL_FIELD("engine", sl_read_choice, sl_ticket_t, options.engine), .choices = sl_engine_names},
    {SL_FIELD("meta", read_meta, sl_ticket_t, meta)},
    {0},
};

/* Misplaced keys */

static bool holds_saw_rule(const sl_node_t *node)
{
    for (size_t i = 0; node->value.type == MSGPACK_OBJECT_MAP && i < sl_node_count(node); i++)
        if (sl_is_saw_rule(sl_node_entry(node, i).key))
            return true;
    return false;
}

/* What is wrong with a key that the job does not read, or NULL if it means nothing to Sawline. */
static const char *advice_for(const sl_node_t *entry, bool is_in_job)
{
    if (sl_is_saw_rule(entry->key))
        return is_in_job ? "it belongs in saw" : "it belongs in the job's saw";
    if (sl_is_stage_limit(entry->key))
        return "it belongs in an entry of saw.stages";
    if (sl_fields_name_loosely(job_fields, entry->key))
        return is_in_job ? "keys are in lower case" : "it belongs in the job";
    if (holds_saw_rule(entry))
        return "the saw's rules belong in saw";
    if (sl_fields_name_loosely(sl_stock_fields, entry->key))
        return "it belongs in board";
    static const sl_field_t too_common[] = {{.name = "id"},    {.name = "length"},  {.name = "width"},
                                            {.name = "value"}, {.name = "columns"}, {0}};
    return sl_is_piece_key(entry->key) && !sl_fields_name_loosely(too_common, entry->key)
               ? "it belongs in each piece"
               : NULL;
}

static bool is_read(const sl_node_t *entry, bool is_in_job)
{
    for (const sl_field_t *field = job_fields; is_in_job && field->name; field++)
        if (sl_str_equals(entry->key, field->name))
            return true;
    return !is_in_job && sl_str_equals(entry->key, "job");
}

void sl_ticket_warn(sl_ticket_t *self, const char *format, ...)
{
    char text[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (self->warning_count < SL_MAX_WARNINGS &&
        (self->warnings[self->warning_count] = sl_zone_text(self->zone, text, strlen(text))))
        self->warning_count++;
}

static void warn_of_misplaced_keys(sl_ticket_t *self, const sl_node_t *map, bool is_in_job)
{
    for (size_t i = 0; i < sl_node_count(map) && self->warning_count < SL_MAX_WARNINGS; i++) {
        const sl_node_t entry = sl_node_entry(map, i);
        if (map->value.via.map.ptr[i].key.type != MSGPACK_OBJECT_STR || sl_node_is_absent(&entry) ||
            is_read(&entry, is_in_job))
            continue;
        const char *advice = advice_for(&entry, is_in_job);
        if (!advice)
            continue;
        const int shown = (int)sl_utf8_prefix(entry.key.ptr, SL_MIN(entry.key.size, 64));
        sl_ticket_warn(self, "%.*s is ignored: %s", shown, entry.key.ptr, advice);
    }
}

void sl_ticket_review_request(sl_ticket_t *self, const sl_node_t *request)
{
    warn_of_misplaced_keys(self, request, false);
}

static int read_ticket(sl_ticket_t *self, const sl_node_t *message)
{
    sl_node_t job = *message;
    job.zone = self->zone;

    const int id_error = sl_read_known(&job, id_fields, self);
    if (!id_error && sl_utf8_prefix(self->id, strlen(self->id)) == strlen(self->id))
        snprintf(job.refusal->id, sizeof job.refusal->id, "%s", self->id);
    int error = sl_message_vet(message);
    if (error || id_error)
        return error ? error : id_error;
    error = sl_read_known(&job, job_fields, self);
    if (!error && self->cutlist && self->job.piece_count > 0)
        return SL_REFUSE(job.refusal, SL_INVALID_JOB, "cutlist", "cannot be given together with pieces");
    warn_of_misplaced_keys(self, &job, true);
    return error;
}

static sl_ticket_t *ticket_new(const sl_search_settings_t *defaults)
{
    sl_ticket_t *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (sl_ticket_t){.time_limit_ms = defaults->time_limit_ms,
                          .options = defaults->options,
                          .zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE)};
    if (!self->zone)
        sl_ticket_destroy(&self);
    return self;
}

int sl_ticket_decode(sl_bytes_t message, const sl_search_settings_t *defaults, sl_ticket_t **out,
                     sl_refusal_t *refusal)
{
    sl_node_t root;
    int error = sl_message_check_size(message.size, refusal);
    if (!error)
        error = sl_message_open(message, refusal, &root);
    if (error)
        return error;

    sl_ticket_t *self = ticket_new(defaults);
    error = self ? read_ticket(self, &root) : SL_REFUSE_NO_MEMORY(refusal);
    sl_message_close(&root);
    if (error)
        sl_ticket_destroy(&self);
    else
        *out = self;
    return error;
}

void sl_ticket_destroy(sl_ticket_t **self)
{
    if (!*self)
        return;
    sl_writer_reset(&(*self)->meta);
    msgpack_zone_free((*self)->zone);
    free(*self);
    *self = NULL;
}

static int require_pieces(const sl_ticket_t *self, sl_refusal_t *refusal)
{
    if (self->job.piece_count == 0 && self->cutlist)
        return SL_REFUSE(refusal, SL_UNKNOWN_CUTLIST, "cutlist",
                         "is not the name of a cut list that is held here");
    if (self->job.piece_count == 0)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "pieces", "is required, since no cut list is set");
    for (size_t i = 0; i < self->job.piece_count; i++) {
        const sl_piece_t *piece = &self->job.pieces[i];
        if (piece->listing && !sl_stock_matches(&piece->listing->stock, &self->stock))
            return SL_REFUSE(refusal, SL_INVALID_JOB, "pieces",
                             "has \"%s\", whose material or thickness is not the board's", piece->id);
    }
    return 0;
}

int sl_ticket_fit(sl_ticket_t *self, const sl_saw_rules_t *station, sl_refusal_t *refusal)
{
    int error = self->is_from_cutlist ? 0 : require_pieces(self, refusal);
    if (error)
        return error;
    self->job.saw = sl_saw_rules_merge(&self->rules, station);
    error = sl_saw_check(&self->job.saw, SL_AS_IN_A_JOB, refusal);
    return error ? error : sl_require_capacity(&self->job, refusal);
}

int sl_require_capacity(const sl_job_t *job, sl_refusal_t *refusal)
{
    if (sl_job_capacity(job) <= SL_MAX_CAPACITY)
        return 0;
    return SL_REFUSE(refusal, SL_TOO_LARGE, "pieces", "are so small that the board could hold over %d",
                     SL_MAX_CAPACITY);
}

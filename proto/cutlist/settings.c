#include "proto/cutlist/settings.h"

#include <ini.h>

#include "proto/codec/encoding.h"
#include "proto/cutlist/text/number.h"
#include "proto/job/pieces.h"
#include "proto/settings/ini.h"

/* Takes only what a line of a side file can hold. An empty text is no setting. */
static int read_line(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    char spelt[32];
    double number;
    sl_node_t source = *node;
    if (node->value.type == MSGPACK_OBJECT_BOOLEAN) {
        source.value = sl_text_object(node->value.via.boolean ? "yes" : "no");
    } else if (node->value.type != MSGPACK_OBJECT_STR && sl_node_number(node, &number)) {
        snprintf(spelt, sizeof spelt, "%.13g", number);
        source.value = sl_text_object(spelt);
    }
    const char *text;
    const int error = sl_read_text(&source, &(sl_field_t){.max = SL_MAX_NAME}, &text);
    if (error)
        return error;
    if (sl_utf8_prefix(text, strlen(text)) < strlen(text) || strpbrk(text, "\r\n\t\v\f") || *text == ';' ||
        strstr(text, " ;"))
        return SL_BLAME(node, SL_INVALID_JOB, "must be one line of UTF-8, with no word that starts with ;");
    *(const char **)out = text[strspn(text, " ")] ? text : NULL;
    return 0;
}

static int read_ignored(const sl_node_t *node, const sl_field_t *field, void *out)
{
    sl_ignored_columns_t *self = out;
    const bool is_array = node->value.type == MSGPACK_OBJECT_ARRAY;
    int error = 0;
    for (size_t i = 0; !error && i < (is_array ? sl_node_count(node) : 1); i++) {
        const sl_node_t name = is_array ? sl_node_element(node, i) : *node;
        if (self->count == SL_MAX_IGNORED)
            return SL_BLAME(node, SL_TOO_LARGE, "may be given at most %d times", SL_MAX_IGNORED);
        error = read_line(&name, field, &self->items[self->count]);
        self->count += !error && self->items[self->count];
    }
    return error;
}

static int read_checked(const sl_node_t *node, const char **out, bool (*is_valid)(const char *),
                        const char *what)
{
    const char *text = NULL;
    const int error = read_line(node, NULL, &text);
    if (text && !is_valid(text))
        return SL_BLAME(node, SL_INVALID_JOB, "must be %s", what);
    *out = error ? *out : text;
    return error;
}

static bool is_unit(const char *text)
{
    return sl_unit_in(text);
}

static bool is_count(const char *text)
{
    return strlen(text) <= 9 && sl_is_whole_number(text);
}

static bool is_quantity(const char *text)
{
    return is_count(text) || strcmp(text, "any") == 0;
}

static bool is_answer(const char *text)
{
    return sl_yes_or_no(text, false) >= 0;
}

static bool is_thickness(const char *text)
{
    sl_typed_number_t number;
    return sl_typed_thickness_read(text, &number) && number.if_point_is_decimal > 0;
}

static bool is_source(const char *text)
{
    return sl_words_have("columns captions sheets", text, strlen(text));
}

static int read_source(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    return read_checked(node, out, is_source, "columns, captions or sheets");
}

static int read_unit(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    return read_checked(node, out, is_unit, "mm, cm, m, in or ft");
}

static int read_row(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    return read_checked(node, out, is_count, "a row's number, or 0 for none");
}

static int read_quantity(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    return read_checked(node, out, is_quantity, "a whole number, or any");
}

static int read_answer(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    return read_checked(node, out, is_answer, "yes or no");
}

static int read_thickness(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    return read_checked(node, out, is_thickness, "a size above 0");
}

#define SETTING(key, reader, member)                                                                         \
    {                                                                                                        \
        SL_FIELD(key, reader, sl_cutlist_settings_t, member)                                                 \
    }
#define COLUMN(key, role) SETTING(key "-column", read_line, columns[role]), "C"

const sl_option_t sl_cutlist_options[] = {
    {COLUMN("length", SL_COLUMN_LENGTH), "the cut list's column of lengths, by heading or letter", NULL},
    {COLUMN("width", SL_COLUMN_WIDTH), "its column of widths", NULL},
    {COLUMN("size", SL_COLUMN_SIZE), "its column of sizes in one cell, like 700x500x18", NULL},
    {COLUMN("id", SL_COLUMN_ID), "its column of names", NULL},
    {COLUMN("quantity", SL_COLUMN_QUANTITY), "its column of quantities", NULL},
    {COLUMN("material", SL_COLUMN_MATERIAL), "its column of materials, or two, like Board,Colour", NULL},
    {COLUMN("thickness", SL_COLUMN_THICKNESS), "its column of thicknesses", NULL},
    {COLUMN("type", SL_COLUMN_TYPE), NULL, NULL},
    {COLUMN("grain", SL_COLUMN_GRAIN), "its column of grain; each other role has such a flag too", NULL},
    {COLUMN("rotate", SL_COLUMN_ROTATE), NULL, NULL},
    {COLUMN("value", SL_COLUMN_VALUE), NULL, NULL},
    {COLUMN("allow", SL_COLUMN_ALLOW), NULL, NULL},
    {COLUMN("enabled", SL_COLUMN_ENABLED), NULL, NULL},
    {COLUMN("disabled", SL_COLUMN_DISABLED), NULL, NULL},
    {COLUMN("max-length", SL_COLUMN_MAX_LENGTH), NULL, NULL},
    {COLUMN("max-width", SL_COLUMN_MAX_WIDTH), NULL, NULL},
    {COLUMN("allow-one-face", SL_COLUMN_ALLOW_ONE_FACE), NULL, NULL},
    {COLUMN("stack", SL_COLUMN_STACK), NULL, NULL},
    {SETTING("ignore-column", read_ignored, ignored), "C", "a column to leave out; may be repeated", NULL},
    {SETTING("header-row", read_row, header_row), "N", "the row of the headings, or 0 for none", NULL},
    {SETTING("sheet", read_line, sheet), "NAME", "the sheet of a workbook", NULL},
    {SETTING("material-from", read_source, material_from), "WHERE",
     "columns; captions above rows; or the names of sheets, which are all read", NULL},
    {SETTING("unit", read_unit, unit), "UNIT",
     "mm, cm, m, in or ft, of the boards: lists are converted to it", NULL},
    {SETTING("bare-unit", read_unit, bare_unit), "UNIT", "of sizes that state none, if it is not the unit",
     NULL},
    {SETTING("default-quantity", read_quantity, default_quantity), "N",
     "for rows that give none; 1 is one of each", NULL},
    {SETTING("default-rotate", read_answer, default_rotate), "B", "yes or no, for rows that do not say",
     NULL},
    {SETTING("default-material", read_line, default_material), "NAME", "for rows that name none", NULL},
    {SETTING("default-thickness", read_thickness, default_thickness), "SIZE", "for rows that give none",
     NULL},
    {{0}, NULL, NULL, NULL},
};

/* A role's name has underscores where its flag has hyphens, and either will do. */
static bool is_key_of(const sl_field_t *field, msgpack_object_str key)
{
    bool is_same = strlen(field->name) == key.size;
    for (size_t i = 0; is_same && i < key.size; i++)
        is_same = field->name[i] == (key.ptr[i] == '_' ? '-' : key.ptr[i]);
    return is_same;
}

static int read_entry(const sl_node_t *entry, sl_cutlist_settings_t *self)
{
    for (const sl_option_t *option = sl_cutlist_options; option->field.name; option++)
        if (is_key_of(&option->field, entry->key))
            return option->field.read(entry, &option->field, (char *)self + option->field.offset);
    return SL_BLAME(entry, SL_INVALID_JOB, "is not a setting of a cut list, such as length-column or unit");
}

int sl_read_cutlist_settings(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    if (node->value.type != MSGPACK_OBJECT_MAP)
        return SL_BLAME(node, SL_INVALID_JOB, "must be a map");
    int error = 0;
    for (size_t i = 0; !error && i < sl_node_count(node); i++) {
        const sl_node_t entry = sl_node_entry(node, i);
        error = sl_node_is_absent(&entry) ? 0 : read_entry(&entry, out);
    }
    return error;
}

int sl_cutlist_settings_set(sl_cutlist_settings_t *self, const char *key, const char *text,
                            msgpack_zone *zone, sl_refusal_t *refusal)
{
    msgpack_object_kv entry = {sl_text_object(key), sl_text_object(text)};
    const sl_node_t map = {
        .value = {.type = MSGPACK_OBJECT_MAP, .via.map = {1, &entry}}, .zone = zone, .refusal = refusal};
    return sl_read_cutlist_settings(&map, NULL, self);
}

/* NULL also for the ignored columns, which are no single text. */
static const char *text_of(const sl_cutlist_settings_t *self, const sl_field_t *field)
{
    return field->read == read_ignored
               ? NULL
               : *(const char *const *)(const void *)((const char *)self + field->offset);
}

void sl_write_cutlist_settings(sl_writer_t *out, const sl_cutlist_settings_t *self)
{
    sl_write_map_begin(out);
    for (const sl_option_t *option = sl_cutlist_options; option->field.name; option++)
        if (text_of(self, &option->field))
            sl_put_text(out, option->field.name, text_of(self, &option->field));
    if (self->ignored.count > 0) {
        sl_write_key(out, "ignore-column");
        sl_write_array(out, self->ignored.count);
    }
    for (size_t i = 0; i < self->ignored.count; i++)
        sl_write_text(out, self->ignored.items[i]);
    sl_write_map_end(out);
}

void sl_cutlist_settings_override(sl_cutlist_settings_t *self, const sl_cutlist_settings_t *other)
{
    if (other->unit && !self->bare_unit)
        self->bare_unit = self->unit;
    for (const sl_option_t *option = sl_cutlist_options; option->field.name; option++) {
        const char *text = text_of(other, &option->field);
        if (text)
            *(const char **)(void *)((char *)self + option->field.offset) = text;
    }
    if (other->ignored.count > 0)
        self->ignored = other->ignored;
}

const char *sl_find_unknown_heading(const sl_cutlist_settings_t *self, const char *heading)
{
    const sl_bytes_t all = self->unknown_headings;
    const size_t size = strlen(heading) + 1;
    for (size_t at = 0; *heading && at + size <= all.size; at += strnlen(all.data + at, all.size - at) + 1)
        if (memcmp(all.data + at, heading, size) == 0)
            return all.data + at;
    return NULL;
}

/* The side file */

static void write_line(sl_writer_t *out, const char *key, const char *text)
{
    char line[2 * SL_MAX_NAME];
    const char *quote = strchr("\" ", *text) || text[strlen(text) - 1] == ' ' ? "\"" : "";
    sl_write_raw(out, line, (size_t)snprintf(line, sizeof line, "%s = %s%s%s\n", key, quote, text, quote));
}

void sl_cutlist_settings_write_file(sl_writer_t *out, const sl_cutlist_settings_t *self)
{
    for (const sl_option_t *option = sl_cutlist_options; option->field.name; option++)
        if (text_of(self, &option->field))
            write_line(out, option->field.name, text_of(self, &option->field));
    for (size_t i = 0; i < self->ignored.count; i++)
        write_line(out, "ignore-column", self->ignored.items[i]);
}

typedef struct {
    sl_cutlist_settings_t *settings;
    msgpack_zone *zone;
    sl_refusal_t *refusal;
    int error;
} side_file_t;

static int on_key(void *context, const char *section, const char *key, const char *text)
{
    (void)section;
    side_file_t *self = context;
    const size_t size = strlen(text);
    if (self->error)
        return 1;
    if (size > 2 && text[0] == '"' && text[size - 1] == '"')
        text = sl_zone_text(self->zone, text + 1, size - 2);
    self->error = text ? sl_cutlist_settings_set(self->settings, key, text, self->zone, self->refusal)
                       : SL_REFUSE_NO_MEMORY(self->refusal);
    return 1;
}

static int parse_text(side_file_t *self, const char *text)
{
    sl_ini_prepare();
    const int bad_line = ini_parse_string(text, on_key, self);
    if (bad_line < 0)
        return SL_REFUSE_NO_MEMORY(self->refusal);
    return bad_line > 0
               ? SL_REFUSE(self->refusal, SL_INVALID_JOB, "", "has no key = value in line %d", bad_line)
               : self->error;
}

int sl_cutlist_settings_parse(sl_bytes_t side_file, sl_cutlist_settings_t *self, msgpack_zone *zone,
                              sl_refusal_t *refusal)
{
    if (side_file.size > SL_MAX_SIDE_FILE_BYTES)
        return SL_REFUSE(refusal, SL_TOO_LARGE, "", "is over %zu KiB", SL_MAX_SIDE_FILE_BYTES >> 10);
    sl_writer_t text = {0};
    const char *encoding;
    int error = sl_encoding_decode(side_file, &text, &encoding);
    sl_write_raw(&text, "", 1);
    if (text.failed || error == -ENOMEM)
        error = SL_REFUSE_NO_MEMORY(refusal);
    else if (error || strlen(text.buffer.data) + 1 < text.buffer.size)
        error = SL_REFUSE(refusal, SL_INVALID_JOB, "", "is not text in %s; save it as UTF-8", encoding);
    else
        error = parse_text(&(side_file_t){self, zone, refusal, 0}, text.buffer.data);
    sl_writer_reset(&text);
    return error;
}

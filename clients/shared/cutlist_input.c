#include "clients/shared/cutlist_input.h"

#include <limits.h>
#include <unistd.h>

#include "proto/codec/message.h"

/* Stops a little past the limit, for the reader to refuse. */
static int load(const char *path, size_t limit, sl_writer_t *content, sl_refusal_t *refusal)
{
    FILE *stream = fopen(path, "rbe");
    char block[1 << 14];
    for (size_t size; stream && content->buffer.size <= limit && !content->failed &&
                      (size = fread(block, 1, sizeof block, stream)) > 0;)
        sl_write_raw(content, block, size);
    const int error = !stream || ferror(stream)
                          ? SL_REFUSE(refusal, SL_INVALID_JOB, "", "cannot be read: %s", strerror(errno))
                      : content->failed ? SL_REFUSE_NO_MEMORY(refusal)
                                        : 0;
    if (stream)
        fclose(stream);
    return error;
}

static void say_refusal(const char *command, const char *path, const sl_refusal_t *refusal)
{
    sl_say("%s: %s: %s%s%s", command, path, refusal->field, *refusal->field ? ": " : "", refusal->message);
}

/* Returns false if there is none. */
static bool find_side_file(const char *path, char side_path[PATH_MAX])
{
    const char *dot = strrchr(path, '.');
    const int stem = (int)(dot && !strchr(dot, '/') ? (size_t)(dot - path) : strlen(path));
    static const char *const suffixes[] = {SL_SIDE_FILE_SUFFIX, ".INI"};
    for (size_t i = 0; i < sizeof suffixes / sizeof *suffixes; i++)
        if (snprintf(side_path, PATH_MAX, "%.*s%s", stem, path, suffixes[i]) < PATH_MAX &&
            access(side_path, F_OK) == 0)
            return true;
    return false;
}

static int read_side_file(const char *path, const char *command, sl_cutlist_settings_t *settings,
                          msgpack_zone *zone)
{
    char side_path[PATH_MAX];
    if (!find_side_file(path, side_path))
        return 0;
    sl_writer_t content = {0};
    sl_refusal_t refusal = {0};
    int error = load(side_path, SL_MAX_SIDE_FILE_BYTES, &content, &refusal);
    if (!error)
        error = sl_cutlist_settings_parse(sl_writer_bytes(&content), settings, zone, &refusal);
    if (error)
        say_refusal(command, side_path, &refusal);
    sl_writer_reset(&content);
    return error;
}

static msgpack_object_str text_in(const sl_node_t *node)
{
    return node->value.type == MSGPACK_OBJECT_STR ? node->value.via.str : (msgpack_object_str){0, ""};
}

/* For a list whose sizes were not found: each column with its first cell, and how to name them. */
static void say_columns(const sl_node_t *report)
{
    const sl_node_t columns = sl_node_member(report, "columns"), rows = sl_node_member(report, "rows");
    int sizes = 0;
    for (size_t i = 0; i < sl_node_count(&columns); i++) {
        const sl_node_t column = sl_node_element(&columns, i), role = sl_node_member(&column, "role");
        sizes += sl_node_is_text(&role, "length") + sl_node_is_text(&role, "width") +
                 2 * sl_node_is_text(&role, "size");
    }
    if (sizes >= 2 || sl_node_count(&rows) == 0)
        return;
    const sl_node_t first = sl_node_element(&rows, 0), cells = sl_node_member(&first, "cells");
    for (size_t i = 0; i < SL_MIN(sl_node_count(&cells), SL_MAX_COLUMNS); i++) {
        const sl_node_t column = sl_node_element(&columns, i), cell = sl_node_element(&cells, i);
        const sl_node_t heading = sl_node_member(&column, "heading"), role = sl_node_member(&column, "role");
        char letters[SL_MAX_LETTERS];
        sl_say("  %-2s %-10.*s \"%.*s\", such as \"%.*s\"", sl_column_letters((int)i, letters),
               (int)text_in(&role).size, text_in(&role).ptr, (int)text_in(&heading).size,
               text_in(&heading).ptr, (int)text_in(&cell).size, text_in(&cell).ptr);
    }
    sl_say("Name the columns by heading or letter, as in --length-column B --width-column C "
           "--quantity-column D,");
    sl_say("or in lines such as \"length-column = B\" in a file beside the list, with its name and the "
           "ending .ini.");
}

static void explain(const sl_writer_t *report)
{
    sl_node_t root;
    if (report->failed || report->buffer.size == 0 ||
        sl_message_open(sl_writer_bytes(report), &(sl_refusal_t){0}, &root) < 0)
        return;
    say_columns(&root);
    sl_message_close(&root);
}

static void say_warnings(const char *command, const char *path, const sl_cutlist_t *list)
{
    for (size_t i = 0; i < list->remarks.count; i++) {
        char text[SL_MAX_REMARK];
        sl_remark_describe(&list->remarks.items[i], text);
        if (list->remarks.items[i].is_warning)
            sl_say("%s: %s: warning: %s", command, path, text);
    }
}

static int read_list(const char *path, const sl_cutlist_settings_t *settings, const char *command,
                     sl_cutlist_t **out, sl_writer_t *report)
{
    sl_writer_t content = {0};
    sl_refusal_t refusal = {0};
    int error = load(path, SL_MAX_CUTLIST_BYTES, &content, &refusal);
    if (!error)
        error = sl_cutlist_read(sl_writer_bytes(&content), settings, out, &refusal, report);
    sl_writer_reset(&content);
    if (error) {
        say_refusal(command, path, &refusal);
        explain(report);
    } else {
        say_warnings(command, path, *out);
    }
    return error;
}

int sl_cutlist_input_read(const char *path, const sl_cutlist_settings_t *flags, const char *command,
                          sl_cutlist_t **out, sl_writer_t *report)
{
    msgpack_zone zone;
    if (!msgpack_zone_init(&zone, MSGPACK_ZONE_CHUNK_SIZE)) {
        sl_say("%s: out of memory", command);
        return -ENOMEM;
    }
    sl_cutlist_settings_t settings = {0};
    sl_writer_t own_report = {0};
    int error = read_side_file(path, command, &settings, &zone);
    if (flags)
        sl_cutlist_settings_override(&settings, flags);
    if (!error)
        error = read_list(path, &settings, command, out, report ? report : &own_report);
    sl_writer_reset(&own_report);
    msgpack_zone_destroy(&zone);
    return error;
}

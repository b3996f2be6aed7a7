#include "clients/export/settings.h"

#include <ctype.h>
#include <string.h>

enum { LEAST_WIDTH = 50, LEAST_HEIGHT = 25, MOST_SIDE = 200 };

static int read_label_size(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    char text[32] = "", *end;
    const msgpack_object_str given = node->value.via.str;
    if (given.size < sizeof text)
        memcpy(text, given.ptr, given.size);
    const double width = strtod(text, &end);
    const double height = *end == 'x' ? strtod(end + 1, &end) : 0;
    if (*end ||
        !(width >= LEAST_WIDTH && width <= MOST_SIDE && height >= LEAST_HEIGHT && height <= MOST_SIDE))
        return SL_BLAME(node, SL_INVALID_JOB, "must be WIDTHxHEIGHT in mm, from %dx%d to %dx%d", LEAST_WIDTH,
                        LEAST_HEIGHT, MOST_SIDE, MOST_SIDE);
    memcpy(out, (double[]){width, height}, 2 * sizeof(double));
    return 0;
}

/* It goes into a command of the printer's as it is. */
static int read_font(const sl_node_t *node, const sl_field_t *field, void *out)
{
    const msgpack_object_str given = node->value.via.str;
    bool is_plain = given.size > 0 && given.size < field->max;
    for (size_t i = 0; is_plain && i < given.size; i++)
        is_plain = isalnum((unsigned char)given.ptr[i]) || strchr(":._-", given.ptr[i]);
    if (!is_plain)
        return SL_BLAME(node, SL_INVALID_JOB,
                        "must be the name of a font in the printer, such as E:FONT.TTF");
    snprintf(out, (size_t)field->max, "%.*s", (int)given.size, given.ptr);
    return 0;
}

int sl_read_ptx_unit(const sl_node_t *node, const sl_field_t *field, void *out)
{
    static const char *const units[] = {"mm", "in", NULL};
    (void)field;
    int index;
    const int error = sl_read_choice(node, &(sl_field_t){.choices = units}, &index);
    if (!error)
        *(const char **)out = units[index];
    return error;
}

const char *const sl_papers[] = {
    [SL_PAPER_A4] = "a4", [SL_PAPER_LETTER] = "letter", [SL_PAPER_ROLL] = "roll", NULL};
static const char *const dpis[] = {[SL_DPI_203] = "203", [SL_DPI_300] = "300", [SL_DPI_600] = "600", NULL};

const sl_option_t sl_export_options[] = {
    {{SL_FIELD("label-paper", sl_read_choice, sl_export_settings_t, paper), .choices = sl_papers},
     .argument = "KIND",
     .help = "for --labels: a4 (the default), letter or roll"},
    {{SL_FIELD("label-size", read_label_size, sl_export_settings_t, label_size)},
     .argument = "WxH",
     .help = "for --zpl and a roll, in mm (default: 100x50)"},
    {{SL_FIELD("label-dpi", sl_read_choice, sl_export_settings_t, dpi), .choices = dpis},
     .argument = "N",
     .help = "for --zpl: 203 (the default), 300 or 600"},
    {{SL_FIELD("label-font", read_font, sl_export_settings_t, font), .max = SL_FONT_NAME_SIZE},
     .argument = "NAME",
     .help = "for --zpl: a font in the printer, for letters that its own lacks"},
    {{SL_FIELD("ptx-unit", sl_read_ptx_unit, sl_export_settings_t, ptx_unit)},
     .argument = "UNIT",
     .help = SL_PTX_UNIT_HELP},
    {.field = {0}},
};

int sl_export_settings_read(sl_setting_fn *find, const void *context, sl_export_settings_t *out,
                            sl_refusal_t *refusal)
{
    static const sl_command_t command = {.groups = {{sl_export_options, 0}}};
    sl_export_settings_t self = {.is_from_url = true};
    for (const sl_option_t *option = sl_export_options; option->field.name; option++) {
        const char *text = find(context, option->field.name);
        const int error = text ? sl_command_set(&command, option->field.name, text, &self, NULL, refusal) : 0;
        if (error)
            return error;
    }
    *out = self;
    return 0;
}

#include "proto/cutlist/sheet/workbook.h"

#include "core/base/array.h"
#include "proto/cutlist/sheet/runs.h"

enum { LONGEST_PATH = 256, MAX_FORMATS = 4096 };

typedef struct {
    sl_workbook_t *book;
    const char *folder; /* that the targets of relationships start from */
    const char *main_part, *strings_part, *styles_part;
    const char *tab_ids[SL_MAX_SHEETS];
    sl_runs_t runs;
    bool in_cell_styles;
    sl_number_format_t *formats; /* by their ids */
} opening_t;

static const char *keep(opening_t *self, const char *text)
{
    const char *copy = sl_zone_text(self->book->zone, text, strlen(text));
    return sl_package_require(&self->book->package, copy) ? copy : "";
}

/* From the top of the archive, with no . or .. left in it. */
static const char *target_of(opening_t *self, const char **attributes)
{
    const char *target = sl_xml_attribute(attributes, "Target");
    char given[LONGEST_PATH], path[LONGEST_PATH + 1] = "", *rest = NULL;
    snprintf(given, sizeof given, "%s%s", strspn(target, "/\\") > 0 ? "" : self->folder, target);
    size_t size = 0;
    for (char *name = strtok_r(given, "/\\", &rest); name; name = strtok_r(NULL, "/\\", &rest)) {
        if (strcmp(name, "..") == 0 && size > 0)
            path[size = (size_t)(strrchr(path, '/') - path)] = '\0';
        else if (name[strspn(name, ".")])
            size += (size_t)snprintf(path + size, sizeof path - size, "/%s", name);
    }
    return keep(self, path + (size > 0));
}

static void open_relationship(void *context, const char *name, const char **attributes)
{
    opening_t *self = context;
    const char *type = strrchr(sl_xml_attribute(attributes, "Type"), '/');
    if (strcmp(name, "Relationship") != 0 || !type)
        return;
    if (strcmp(type, "/officeDocument") == 0 && !self->main_part)
        self->main_part = target_of(self, attributes);
    else if (strcmp(type, "/sharedStrings") == 0 && !self->strings_part)
        self->strings_part = target_of(self, attributes);
    else if (strcmp(type, "/styles") == 0 && !self->styles_part)
        self->styles_part = target_of(self, attributes);
    const char *id = sl_xml_attribute(attributes, "Id");
    for (size_t i = 0; i < self->book->tab_count && strcmp(type, "/worksheet") == 0; i++)
        if (!self->book->tabs[i].part && strcmp(self->tab_ids[i], id) == 0)
            self->book->tabs[i].part = target_of(self, attributes);
}

static void open_tab(void *context, const char *name, const char **attributes)
{
    opening_t *self = context;
    sl_workbook_t *book = self->book;
    if (strcmp(name, "workbookPr") == 0)
        book->counts_from_1904 |= sl_xml_is_set(attributes, "date1904");
    if (strcmp(name, "calcPr") == 0)
        book->is_uncalculated = sl_xml_is_set(attributes, "fullCalcOnLoad");
    if (strcmp(name, "sheet") != 0)
        return;
    if (book->tab_count == SL_MAX_SHEETS) {
        sl_package_refuse(&book->package, SL_TOO_LARGE,
                          "is a workbook of too many sheets; save the list alone");
        return;
    }
    const char *state = sl_xml_attribute(attributes, "state");
    self->tab_ids[book->tab_count] = keep(self, sl_xml_attribute(attributes, "id"));
    book->tabs[book->tab_count++] = (sl_tab_t){.name = keep(self, sl_xml_attribute(attributes, "name")),
                                               .is_hidden = *state && strcmp(state, "visible") != 0};
}

static void open_string(void *context, const char *name, const char **attributes)
{
    (void)attributes;
    sl_runs_note(&((opening_t *)context)->runs, name, true);
}

static void add_to_string(void *context, const char *text, size_t size)
{
    sl_runs_add(&((opening_t *)context)->runs, text, size);
}

static void close_string(void *context, const char *name)
{
    opening_t *self = context;
    sl_runs_note(&self->runs, name, false);
    if (strcmp(name, "si") != 0)
        return;
    const char *text = keep(self, sl_runs_take(&self->runs));
    sl_package_require(&self->book->package, SL_APPEND(&self->book->strings, text));
}

static void open_style(void *context, const char *name, const char **attributes)
{
    opening_t *self = context;
    const unsigned long format = strtoul(sl_xml_attribute(attributes, "numFmtId"), NULL, 10);
    if (strcmp(name, "cellXfs") == 0) {
        self->in_cell_styles = true;
    } else if (strcmp(name, "numFmt") == 0 && format < MAX_FORMATS) {
        self->formats[format] = sl_number_format_read(sl_xml_attribute(attributes, "formatCode"));
    } else if (strcmp(name, "xf") == 0 && self->in_cell_styles) {
        const sl_number_format_t shown = self->formats[format < MAX_FORMATS ? format : 0];
        sl_package_require(&self->book->package, SL_APPEND(&self->book->styles, shown));
    }
}

static void close_style(void *context, const char *name)
{
    ((opening_t *)context)->in_cell_styles &= strcmp(name, "cellXfs") != 0;
}

static void read_parts(opening_t *self)
{
    sl_package_t *package = &self->book->package;
    const sl_xml_handlers_t relationships = {.open = open_relationship};
    sl_package_read(package, "_rels/.rels", &relationships, self);
    const char *part = self->main_part ? self->main_part : "xl/workbook.xml";
    const char *dot = strrchr(part, '.'), *slash = strrchr(part, '/'), *file = slash ? slash + 1 : part;
    if (dot && strcmp(dot, ".xml") == 0)
        sl_package_read(package, part, &(sl_xml_handlers_t){.open = open_tab}, self);
    if (self->book->tab_count == 0)
        sl_package_refuse(package, SL_INVALID_JOB,
                          "is a workbook or an archive, but not .xlsx; save it as CSV or .xlsx");

    char folder[LONGEST_PATH], links[2 * LONGEST_PATH];
    snprintf(folder, sizeof folder, "%.*s", (int)(file - part), part);
    snprintf(links, sizeof links, "%s_rels/%s.rels", folder, file);
    self->folder = keep(self, folder);
    if (!sl_package_read(package, links, &relationships, self))
        sl_package_damaged(package);
    sl_package_read(package, self->strings_part,
                    &(sl_xml_handlers_t){open_string, close_string, add_to_string}, self);
    sl_package_read(package, self->styles_part, &(sl_xml_handlers_t){open_style, close_style, NULL}, self);
}

int sl_workbook_open(sl_workbook_t *self, sl_bytes_t file, sl_refusal_t *refusal)
{
    *self = (sl_workbook_t){.package = sl_package_open(file, refusal),
                            .zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE)};
    opening_t opening = {
        .book = self, .folder = "", .formats = sl_array_new(MAX_FORMATS, sizeof *opening.formats)};
    for (unsigned long format = 0; opening.formats && format < MAX_FORMATS; format++)
        opening.formats[format] = sl_number_format_built_in(format);
    if (sl_package_require(&self->package, self->zone && opening.formats))
        read_parts(&opening);
    free(opening.formats);
    return self->package.error;
}

void sl_workbook_close(sl_workbook_t *self)
{
    sl_package_close(&self->package);
    free(self->strings.items);
    free(self->styles.items);
    msgpack_zone_free(self->zone);
}

#include "proto/cutlist/sheet/workbook.h"

#include <ctype.h>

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
    bool is_date_format[MAX_FORMATS];
} opening_t;

static const char *keep(opening_t *self, const char *text)
{
    const char *copy = sl_zone_text(self->book->zone, text, strlen(text));
    return sl_package_require(&self->book->package, copy) ? copy : "";
}

static const char *target_of(opening_t *self, const char **attributes)
{
    const char *target = sl_xml_attribute(attributes, "Target");
    char path[LONGEST_PATH];
    target += strncmp(target, "./", 2) == 0 ? 2 : 0;
    snprintf(path, sizeof path, "%s%s", *target == '/' ? "" : self->folder, target + (*target == '/'));
    return keep(self, path);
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

/* A date's format has a day or a year, or a month's name, outside its quoted texts and brackets. One with a
 * place for a digit, such as 0 mm, is a number's. */
static bool shows_date(const char *format)
{
    bool has_date = false;
    for (const char *at = format; at && *at && *at != ';'; at = at ? at + 1 : NULL) {
        if (*at == '"' || *at == '[')
            at = strchr(at + 1, *at == '"' ? '"' : ']');
        else if (strchr("\\_*", *at) && at[1])
            at++;
        else if (strchr("0#?", *at))
            return false;
        else
            has_date |= strchr("dy", tolower((unsigned char)*at)) || strncmp(at, "mmm", 3) == 0;
    }
    return has_date;
}

static bool is_built_in_date(unsigned long format)
{
    return (format >= 14 && format <= 17) || format == 22 || (format >= 27 && format <= 31) ||
           (format >= 50 && format <= 58);
}

static void open_style(void *context, const char *name, const char **attributes)
{
    opening_t *self = context;
    const unsigned long format = strtoul(sl_xml_attribute(attributes, "numFmtId"), NULL, 10);
    if (strcmp(name, "cellXfs") == 0) {
        self->in_cell_styles = true;
    } else if (strcmp(name, "numFmt") == 0 && format < MAX_FORMATS) {
        self->is_date_format[format] = shows_date(sl_xml_attribute(attributes, "formatCode"));
    } else if (strcmp(name, "xf") == 0 && self->in_cell_styles) {
        const bool is_date = format < MAX_FORMATS && self->is_date_format[format];
        sl_package_require(&self->book->package, SL_APPEND(&self->book->styles, is_date));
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
    opening_t opening = {.book = self, .folder = ""};
    for (unsigned long format = 0; format < MAX_FORMATS; format++)
        opening.is_date_format[format] = is_built_in_date(format);
    if (sl_package_require(&self->package, self->zone))
        read_parts(&opening);
    return self->package.error;
}

void sl_workbook_close(sl_workbook_t *self)
{
    sl_package_close(&self->package);
    free(self->strings.items);
    free(self->styles.items);
    msgpack_zone_free(self->zone);
}

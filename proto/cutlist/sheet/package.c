#include "proto/cutlist/sheet/package.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

enum { MAX_DEPTH = 64, AFTER_NAMESPACE = '\n' };

typedef struct {
    sl_package_t *package;
    const sl_xml_handlers_t *handlers;
    void *context;
    XML_Parser parser;
    int depth;
} parsing_t;

void sl_package_refuse(sl_package_t *self, sl_code_t code, const char *message)
{
    if (!self->error)
        self->error = SL_REFUSE(self->refusal, code, "", "%s", message);
}

void sl_package_damaged(sl_package_t *self)
{
    sl_package_refuse(self, SL_INVALID_JOB, "is a workbook that is damaged or cut short; save it again");
}

bool sl_package_require(sl_package_t *self, bool has_succeeded)
{
    if (!has_succeeded && !self->error)
        self->error = SL_REFUSE_NO_MEMORY(self->refusal);
    return has_succeeded;
}

sl_package_t sl_package_open(sl_bytes_t file, sl_refusal_t *refusal)
{
    sl_package_t self = {.refusal = refusal};
    zip_source_t *source = zip_source_buffer_create(file.data, file.size, 0, NULL);
    if (sl_package_require(&self, source) &&
        !(self.archive = zip_open_from_source(source, ZIP_RDONLY, NULL))) {
        zip_source_free(source);
        sl_package_damaged(&self);
    }
    return self;
}

void sl_package_close(sl_package_t *self)
{
    if (self->archive)
        zip_discard(self->archive);
    self->archive = NULL;
}

static const char *local_name(const char *name)
{
    const char *end = strrchr(name, AFTER_NAMESPACE);
    return end ? end + 1 : name;
}

const char *sl_xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(local_name(*attributes), name) == 0)
            return attributes[1];
    return "";
}

bool sl_xml_is_set(const char **attributes, const char *name)
{
    const char *value = sl_xml_attribute(attributes, name);
    return strcmp(value, "1") == 0 || strcmp(value, "true") == 0;
}

static bool goes_on(parsing_t *self)
{
    if (self->package->error)
        XML_StopParser(self->parser, XML_FALSE);
    return !self->package->error;
}

static void on_open(void *context, const char *name, const char **attributes)
{
    parsing_t *self = context;
    if (++self->depth > MAX_DEPTH)
        sl_package_damaged(self->package);
    if (goes_on(self))
        self->handlers->open(self->context, local_name(name), attributes);
}

static void on_close(void *context, const char *name)
{
    parsing_t *self = context;
    self->depth--;
    if (goes_on(self) && self->handlers->close)
        self->handlers->close(self->context, local_name(name));
}

static void on_text(void *context, const char *text, int size)
{
    parsing_t *self = context;
    if (goes_on(self) && self->handlers->text)
        self->handlers->text(self->context, text, (size_t)size);
}

/* Expat copies the name for each attribute that is in it. */
static void on_namespace(void *context, const char *prefix, const char *name)
{
    (void)prefix;
    parsing_t *self = context;
    if (name && strlen(name) > 256)
        sl_package_damaged(self->package);
    goes_on(self);
}

/* The format has none, and its entities could expand without end. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset)
{
    (void)name, (void)system, (void)public, (void)has_subset;
    parsing_t *self = context;
    sl_package_damaged(self->package);
    goes_on(self);
}

/* The whole part goes to expat at once, since it would scan a long token again for each block. The size is
 * only what the archive claims, so a byte more is asked for. */
static void parse(parsing_t *self, zip_file_t *file, size_t size)
{
    XML_SetUserData(self->parser, self);
    XML_SetElementHandler(self->parser, on_open, on_close);
    XML_SetCharacterDataHandler(self->parser, on_text);
    XML_SetStartDoctypeDeclHandler(self->parser, on_doctype);
    XML_SetStartNamespaceDeclHandler(self->parser, on_namespace);
    char *text = XML_GetBuffer(self->parser, (int)size + 1);
    if (!sl_package_require(self->package, text))
        return;
    if (zip_fread(file, text, size + 1) != (zip_int64_t)size || zip_fread(file, text + size, 1) != 0 ||
        XML_ParseBuffer(self->parser, (int)size, XML_TRUE) != XML_STATUS_OK) {
        sl_package_require(self->package, XML_GetErrorCode(self->parser) != XML_ERROR_NO_MEMORY);
        sl_package_damaged(self->package);
    }
}

/* Some programs on Windows write backslashes into the names. */
static bool find_part(const sl_package_t *self, const char *part, zip_stat_t *entry)
{
    char other[1024];
    snprintf(other, sizeof other, "%s", part);
    for (char *at = other; (at = strchr(at, '/'));)
        *at = '\\';
    return zip_stat(self->archive, part, ZIP_FL_NOCASE, entry) == 0 ||
           zip_stat(self->archive, other, ZIP_FL_NOCASE, entry) == 0;
}

bool sl_package_read(sl_package_t *self, const char *part, const sl_xml_handlers_t *handlers, void *context)
{
    zip_stat_t entry;
    if (self->error || !part || !find_part(self, part, &entry))
        return false;
    if (entry.size > SL_MAX_UNPACKED_BYTES - self->unpacked) {
        self->error = SL_REFUSE(self->refusal, SL_TOO_LARGE, "",
                                "is a workbook of over %zu MiB unpacked; save the list alone, or as CSV",
                                SL_MAX_UNPACKED_BYTES >> 20);
        return true;
    }
    self->unpacked += entry.size;
    zip_file_t *file = zip_fopen_index(self->archive, entry.index, 0);
    parsing_t parsing = {self, handlers, context, XML_ParserCreateNS(NULL, AFTER_NAMESPACE), 0};
    if (!file)
        sl_package_damaged(self);
    else if (sl_package_require(self, parsing.parser))
        parse(&parsing, file, entry.size);
    XML_ParserFree(parsing.parser);
    if (file)
        zip_fclose(file);
    return true;
}

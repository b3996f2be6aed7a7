#include "clients/export/formats.h"

#define FORMAT(name, extension, media_type, writer, help) {name, extension, media_type, writer},

const sl_export_format_t sl_export_formats[SL_EXPORT_FORMAT_COUNT] = {SL_EXPORT_FORMATS(FORMAT)};

const sl_export_format_t *sl_export_format_find(const char *extension)
{
    for (size_t i = 0; i < SL_EXPORT_FORMAT_COUNT; i++)
        if (strcmp(sl_export_formats[i].extension, extension) == 0)
            return &sl_export_formats[i];
    return NULL;
}

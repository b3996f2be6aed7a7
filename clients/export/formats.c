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

int sl_export_write(const sl_export_format_t *self, const sl_decoded_plan_t *plan,
                    const sl_export_settings_t *settings, sl_writer_t *out, sl_refusal_t *refusal)
{
    (void)settings;
    self->write(plan, out);
    return out->failed ? SL_REFUSE_NO_MEMORY(refusal) : 0;
}

const char *sl_export_policy(const sl_export_format_t *self)
{
    (void)self;
    return NULL;
}

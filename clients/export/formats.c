#include "clients/export/formats.h"

#define FORMAT(name, extension, media_type, writer, help) {name, extension, media_type, writer},

const sl_export_format_t sl_export_formats[SL_EXPORT_FORMAT_COUNT] = {SL_EXPORT_FORMATS(FORMAT)};

const sl_export_format_t *sl_export_format_find(const char *name)
{
    for (size_t i = 0; i < SL_EXPORT_FORMAT_COUNT; i++)
        if (strcmp(sl_export_formats[i].name, name) == 0)
            return &sl_export_formats[i];
    return NULL;
}

int sl_export_write(const sl_export_format_t *self, const sl_decoded_plan_t *plan,
                    const sl_export_settings_t *settings, sl_writer_t *out, sl_refusal_t *refusal)
{
    const int error = self->write(plan, settings, out, refusal);
    return error == -ENOMEM || (!error && out->failed) ? SL_REFUSE_NO_MEMORY(refusal) : error;
}

/* A sheet of labels has its style within it, so that it prints alike when saved. */
const char *sl_export_policy(const sl_export_format_t *self)
{
    return self->write == sl_export_labels ? "default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
                                             "form-action 'none'; base-uri 'none'"
                                           : NULL;
}

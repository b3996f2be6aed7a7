/* The formats that a plan can be exported in. Each row gives `sawline export` and `sawline solve` a flag
 * --NAME, and the monitor a route /plan.NAME.
 *
 * To add a format, add a row, and a file in or below this folder that defines its writer. */
#ifndef SL_CLIENTS_EXPORT_FORMATS_H
#define SL_CLIENTS_EXPORT_FORMATS_H

#include "clients/export/settings.h"
#include "clients/shared/emit.h"
#include "clients/shared/length_text.h"
#include "proto/job/plan_decoder.h"

/* Name, extension, media type, writer, and the start of the flag's help. */
#define SL_EXPORT_FORMATS(ROW)                                                                               \
    ROW("svg", "svg", "image/svg+xml", sl_export_svg, "draw each plan")                                      \
    ROW("csv", "csv", "text/csv; charset=utf-8", sl_export_csv, "write its cut sequence")                    \
    ROW("dxf", "dxf", "image/vnd.dxf", sl_export_dxf, "write it for CAD")                                    \
    ROW("ptx", "ptx", "application/octet-stream", sl_export_ptx, "write it for a panel saw")                 \
    ROW("zpl", "zpl", "application/octet-stream", sl_export_zpl, "write its labels for a label printer")     \
    ROW("labels", "html", "text/html; charset=utf-8", sl_export_labels,                                      \
        "write its labels for a browser to print")

/* As sl_export_write, which also notices if `out` has failed. */
typedef int sl_export_fn(const sl_decoded_plan_t *self, const sl_export_settings_t *settings,
                         sl_writer_t *out, sl_refusal_t *refusal);

#define SL_EXPORT_DECLARATION(name, extension, media_type, writer, help) sl_export_fn writer;
SL_EXPORT_FORMATS(SL_EXPORT_DECLARATION)

#define SL_EXPORT_INDEX(name, extension, media_type, writer, help) writer##_index,
enum { SL_EXPORT_FORMATS(SL_EXPORT_INDEX) SL_EXPORT_FORMAT_COUNT };

typedef struct {
    const char *name;
    const char *extension;
    const char *media_type;
    sl_export_fn *write;
} sl_export_format_t;

extern const sl_export_format_t sl_export_formats[SL_EXPORT_FORMAT_COUNT];

/* NULL if no format has that name. */
const sl_export_format_t *sl_export_format_find(const char *name);

/* For `return SL_CANNOT_EXPORT(refusal, format, ...)`. */
#define SL_CANNOT_EXPORT(refusal, ...) SL_REFUSE(refusal, SL_INVALID_JOB, "", __VA_ARGS__)

/* Appends a whole file. Returns 0, -EINVAL and a refusal if the format cannot express the plan, or -ENOMEM.
 * After a failure, what was appended is no file. */
int sl_export_write(const sl_export_format_t *self, const sl_decoded_plan_t *plan,
                    const sl_export_settings_t *settings, sl_writer_t *out, sl_refusal_t *refusal);

/* The Content-Security-Policy under which a browser shows the file, or NULL if it needs none of its own. */
const char *sl_export_policy(const sl_export_format_t *self);

/* The board alone, for a screen, with one cut (from 1) and its panel brought out; 0 brings out none. */
void sl_export_svg_step(const sl_decoded_plan_t *self, size_t cut, sl_writer_t *out);

#endif

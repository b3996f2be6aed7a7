/* sawline export: pictures, saw files and labels of plans that were saved as JSON. */
#include "clients/commands/commands.h"
#include "clients/export/folders.h"
#include "clients/shared/job_source.h"
#include "proto/codec/json.h"

typedef struct {
    const char *file;
    sl_folders_t folders;
} settings_t;

static const sl_command_t command = {
    .name = "sawline export",
    .summary =
        "Writes each JSON plan in FILE (- is standard input) as a picture, a cut sequence, a CAD drawing,\n"
        "a panel saw's file or labels. Exit status: 0, 1 if something in FILE is no plan or a format cannot\n"
        "express it, 2 for a wrong call or a failed write.",
    .example = "sawline station saw-1 | sawline export --svg plans -",
    .operand = {SL_FIELD("FILE", sl_read_text, settings_t, file), .required = true, SL_PATH_RANGE},
    .groups = {{sl_folder_options, offsetof(settings_t, folders)},
               {sl_export_options, offsetof(settings_t, folders.settings)}},
};

static int export_one(settings_t *settings, sl_bytes_t json)
{
    sl_writer_t plan = {0};
    sl_refusal_t refusal = {0};
    int error = sl_json_to_msgpack(json, &plan, &refusal);
    if (error)
        sl_say("%s: not a plan: %s", command.name, refusal.message);
    else
        error = sl_folders_add(&settings->folders, sl_writer_bytes(&plan), command.name);
    sl_writer_reset(&plan);
    return error == 0 ? EXIT_SUCCESS : error == -EINVAL ? EXIT_FAILURE : SL_EXIT_USAGE;
}

static void ask_for_a_format(void)
{
    fprintf(stderr, "%s: give at least one of", command.name);
    for (int i = 0; i < SL_EXPORT_FORMAT_COUNT; i++) {
        const char *joint = i == 0 ? "" : i + 1 < SL_EXPORT_FORMAT_COUNT ? "," : " and";
        fprintf(stderr, "%s --%s", joint, sl_export_formats[i].name);
    }
    fputc('\n', stderr);
}

int sl_export_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {0};
    int result = sl_command_start(&command, argc, argv, &settings, zone);
    if (result != 0)
        return sl_exit_early(result);
    if (!sl_folders_are_wanted(&settings.folders)) {
        ask_for_a_format();
        return SL_EXIT_USAGE;
    }
    sl_job_source_t *source = NULL;
    sl_bytes_t json;
    result = sl_job_source_new(settings.file, &source);
    int worst =
        result < 0 || sl_folders_make(&settings.folders, command.name) < 0 ? SL_EXIT_USAGE : EXIT_SUCCESS;
    while (worst != SL_EXIT_USAGE && (result = sl_job_source_next(source, &json)) > 0) {
        const int status = export_one(&settings, json);
        worst = SL_MAX(worst, status);
    }
    sl_job_source_destroy(&source);
    sl_folders_close(&settings.folders);
    if (result < 0)
        sl_say("%s: %s: %s", command.name, settings.file, strerror(-result));
    return result < 0 ? SL_EXIT_USAGE : worst;
}

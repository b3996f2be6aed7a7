/* What a plan does not say, but a printer or a saw has to know. */
#ifndef SL_CLIENTS_EXPORT_SETTINGS_H
#define SL_CLIENTS_EXPORT_SETTINGS_H

#include "proto/settings/option.h"

typedef enum { SL_PAPER_A4, SL_PAPER_LETTER, SL_PAPER_ROLL } sl_paper_t;
typedef enum { SL_DPI_203, SL_DPI_300, SL_DPI_600 } sl_dpi_t;

enum { SL_FONT_NAME_SIZE = 24 };

/* All zero gives the defaults. */
typedef struct {
    sl_paper_t paper;
    sl_dpi_t dpi;
    double label_size[2];         /* the width and height of a label on a roll, in mm */
    char font[SL_FONT_NAME_SIZE]; /* a file in a ZPL printer, or empty */
    const char *ptx_unit;         /* "mm" or "in"; NULL follows the plan */
    int copy;                     /* above 1 if so many plans of the run have had this one's id */
    bool is_from_url;             /* so a page may link to itself with other settings */
} sl_export_settings_t;

extern const sl_option_t sl_export_options[];

#define SL_PTX_UNIT_HELP "for --ptx: the file's unit, mm or in (default: by the plan's unit, or else mm)"
sl_read_fn sl_read_ptx_unit;

/* The words for the papers, ending with NULL. */
extern const char *const sl_papers[];

/* The text that was given for a setting, or NULL. */
typedef const char *sl_setting_fn(const void *context, const char *name);

/* From the query of a URL. Returns 0, or -EINVAL and a refusal. */
int sl_export_settings_read(sl_setting_fn *find, const void *context, sl_export_settings_t *out,
                            sl_refusal_t *refusal);

#endif

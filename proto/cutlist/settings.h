/* How to read a cut list that does not explain itself. The same keys are flags, lines of the side file
 * NAME.ini, and members of a request. */
#ifndef SL_PROTO_CUTLIST_SETTINGS_H
#define SL_PROTO_CUTLIST_SETTINGS_H

#include "proto/codec/writer.h"
#include "proto/cutlist/role.h"
#include "proto/settings/option.h"

#define SL_SIDE_FILE_SUFFIX ".ini"
#define SL_MAX_SIDE_FILE_BYTES ((size_t)32 << 10)

enum { SL_MAX_IGNORED = 64 };

typedef struct {
    const char *items[SL_MAX_IGNORED]; /* each names a column, or several with commas between */
    size_t count;
} sl_ignored_columns_t;

/* Each is valid text as it was given, or NULL. All zero leaves everything to the file. */
typedef struct {
    const char *columns[SL_COLUMN_ROLES]; /* a heading or a letter; after a $, only a letter */
    sl_ignored_columns_t ignored;
    const char *unit;
    const char *bare_unit; /* of sizes and thicknesses that state none, if that is not the unit */
    const char *sheet;
    const char *header_row;
    const char *material_from;    /* "columns", "captions" or "sheets" */
    const char *default_quantity; /* a count, or "any" */
    const char *default_rotate;
    const char *default_material;
    const char *default_thickness;

    /* No key sets this. The headings that were unknown when the list's order began, each ending in a NUL.
     * They stay unread unless a setting names them, so that a new word in the vocabulary changes no row. */
    sl_bytes_t unknown_headings;
} sl_cutlist_settings_t;

extern const sl_option_t sl_cutlist_options[];

static inline bool sl_takes_material_from(const sl_cutlist_settings_t *self, const char *source)
{
    return self->material_from && strcmp(self->material_from, source) == 0;
}

/* Returns its place in unknown_headings, or NULL. */
const char *sl_find_unknown_heading(const sl_cutlist_settings_t *self, const char *heading);

/* Each copies texts into the zone, and returns 0 or a negative errno and a refusal. */
int sl_cutlist_settings_set(sl_cutlist_settings_t *self, const char *key, const char *text,
                            msgpack_zone *zone, sl_refusal_t *refusal);
int sl_cutlist_settings_parse(sl_bytes_t side_file, sl_cutlist_settings_t *self, msgpack_zone *zone,
                              sl_refusal_t *refusal);

/* A map, into an sl_cutlist_settings_t. */
sl_read_fn sl_read_cutlist_settings;

/* As the map that sl_read_cutlist_settings reads. */
void sl_write_cutlist_settings(sl_writer_t *out, const sl_cutlist_settings_t *self);

/* Borrows whatever the other has set. A unit that gives way is still that of the sizes which state none. */
void sl_cutlist_settings_override(sl_cutlist_settings_t *self, const sl_cutlist_settings_t *other);

/* Appends the text of a side file. */
void sl_cutlist_settings_write_file(sl_writer_t *out, const sl_cutlist_settings_t *self);

#endif

/* Whether a column gets a role may hang on its cells, and one that gets none must be left as it is. So a
 * column is withheld only once a reading has made use of it. */
#include "proto/cutlist/header/heading.h"
#include "proto/cutlist/reader/reading.h"

/* The role that a column has without a setting, or for which it makes the list be refused; or NULL. */
static const char *claim_of(const sl_reading_t *self, int column)
{
    for (int role = 0; role < SL_COLUMN_ROLES; role++) {
        const sl_column_t *found = &self->header.roles[role];
        if (found->is_named && (column == found->column || column == found->second))
            return NULL;
    }
    for (int role = 0; role < SL_COLUMN_ROLES && self->notes->error; role++)
        if (column == self->header.roles[role].rival)
            return sl_column_role_name(role);
    return self->list.columns[column].role;
}

bool sl_withheld_extend(sl_withheld_t *self, const sl_reading_t *reading, const sl_cutlist_settings_t *given)
{
    const size_t before = self->headings.buffer.size;
    for (int column = 0; column < (int)reading->list.column_count; column++) {
        const char *role = claim_of(reading, column),
                   *heading =
                       role ? sl_find_unknown_heading(given, reading->list.columns[column].heading) : NULL;
        if (!heading)
            continue;
        sl_write_raw(&self->headings, heading, strlen(heading) + 1);
        if (before == 0 && self->lost_count < SL_MAX_WITHHELD) {
            self->lost[self->lost_count].heading = heading;
            self->lost[self->lost_count++].role = role;
        }
    }
    return self->headings.failed || self->headings.buffer.size > before;
}

void sl_withheld_warn(const sl_withheld_t *self, const sl_reading_t *reading)
{
    for (int column = 0; column < (int)SL_MIN(reading->list.column_count, SL_MAX_COLUMNS); column++) {
        size_t i = 0;
        while (i < self->lost_count &&
               strcmp(self->lost[i].heading, reading->list.columns[column].heading) != 0)
            i++;
        if (i == self->lost_count || !reading->header.is_withheld[column])
            continue;
        char setting[64] = "bare-unit to the unit";
        if (strcmp(self->lost[i].role, "unit") != 0)
            snprintf(setting, sizeof setting, "%s-column to it", self->lost[i].role);
        for (char *at = setting; (at = strchr(at, '_'));)
            *at = '-';
        sl_reading_remark(reading, SL_WARN_FIRST, reading->headings, column,
                          "is not read as the %s, since the order began without it; to read it, set %s",
                          self->lost[i].role, setting);
    }
}

static bool is_known(const char *text)
{
    const sl_heading_t heading = sl_heading_read(text);
    return sl_heads_units(text) ||
           (!heading.has_unknown_word && (heading.role != SL_COLUMN_UNKNOWN || *heading.sides));
}

void sl_reading_mark_unknown(sl_reading_t *self, const sl_cutlist_settings_t *given)
{
    for (size_t column = 0; column < SL_MIN(self->list.column_count, SL_MAX_COLUMNS); column++) {
        sl_column_use_t *use = &self->list.columns[column];
        use->is_unknown =
            *use->heading && !use->role &&
            (sl_find_unknown_heading(given, use->heading) || (!use->is_ignored && !is_known(use->heading)));
    }
}

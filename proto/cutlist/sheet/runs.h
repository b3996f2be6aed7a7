/* The text of a cell or a shared string of a workbook, gathered from its runs. */
#ifndef SL_PROTO_CUTLIST_SHEET_RUNS_H
#define SL_PROTO_CUTLIST_SHEET_RUNS_H

#include <stdbool.h>
#include <stddef.h>

enum { SL_MAX_CELL_BYTES = 1024 };

/* All zero is empty. What does not fit is dropped. */
typedef struct {
    char text[SL_MAX_CELL_BYTES + 1];
    size_t size;
    bool is_open;     /* inside an element that holds some of it */
    bool is_inline;   /* it is a string within its cell, beside which a value is only a copy */
    bool is_phonetic; /* inside a reading aid, which is not shown */
} sl_runs_t;

void sl_runs_note(sl_runs_t *self, const char *element, bool opens);
void sl_runs_add(sl_runs_t *self, const char *text, size_t size);

/* Returns the trimmed text, which lasts until more is added, and starts afresh. */
const char *sl_runs_take(sl_runs_t *self);

#endif

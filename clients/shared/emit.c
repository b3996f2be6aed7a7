#include "clients/shared/emit.h"

#include <csv.h>
#include <stdarg.h>

void sl_emit(sl_writer_t *out, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    const int size = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (size < 0 || (size_t)size >= sizeof text)
        out->failed = true;
    else
        sl_write_raw(out, text, (size_t)size);
}

/* A spreadsheet would run text that starts like a formula, unless an apostrophe comes first. */
void sl_emit_cell(sl_writer_t *out, const char *text, size_t size)
{
    char guarded[1026];
    char quoted[2 * sizeof guarded + 2];
    snprintf(guarded, sizeof guarded, "'%.*s", (int)size, text);
    const char first = guarded[1 + strspn(guarded + 1, " ")];
    const char *cell = first && strchr("=+-@\t\r\n", first) ? guarded : guarded + 1;
    sl_write_raw(out, quoted, csv_write(quoted, sizeof quoted, cell, strlen(cell)));
}

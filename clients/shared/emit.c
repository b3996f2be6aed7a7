#include "clients/shared/emit.h"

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

#include "clients/shared/length_text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A 64th is the finest that six decimals hold exactly. */
enum { FINEST_PART = 64 };

sl_length_text_t sl_number_figure(double number, const char *unit)
{
    sl_length_text_t self;
    double whole;
    const double parts = modf(fabs(number), &whole) * FINEST_PART;
    if (!unit || strcmp(unit, "in") != 0 || parts == 0 || parts != floor(parts)) {
        snprintf(self.text, sizeof self.text, "%.13g", number);
        return self;
    }
    int above = (int)parts, below = FINEST_PART;
    for (; above % 2 == 0; above /= 2)
        below /= 2;
    if (whole > 0)
        snprintf(self.text, sizeof self.text, "%.13g %d/%d", copysign(whole, number), above, below);
    else
        snprintf(self.text, sizeof self.text, "%d/%d", number < 0 ? -above : above, below);
    return self;
}

sl_length_text_t sl_length_figure(sl_length_t length, const char *unit)
{
    return sl_number_figure((double)length / SL_UNIT, unit);
}

static void append(sl_length_text_t *self, const char *joint, const char *more)
{
    const size_t used = strlen(self->text);
    snprintf(self->text + used, sizeof self->text - used, "%s%.30s", joint, more);
}

sl_length_text_t sl_length_text(sl_length_t length, const char *unit)
{
    sl_length_text_t self = sl_length_figure(length, unit);
    if (unit)
        append(&self, " ", unit);
    return self;
}

sl_length_text_t sl_size_text(sl_length_t length, sl_length_t width, const char *unit)
{
    sl_length_text_t self = sl_length_figure(length, unit);
    append(&self, " \u00d7 ", sl_length_text(width, unit).text);
    return self;
}

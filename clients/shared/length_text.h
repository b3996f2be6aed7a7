/* Lengths as people read them. The unit may be NULL, and is then not named. */
#ifndef SL_CLIENTS_SHARED_LENGTH_TEXT_H
#define SL_CLIENTS_SHARED_LENGTH_TEXT_H

#include "core/base/geometry.h"

typedef struct {
    char text[64];
} sl_length_text_t;

/* The figure alone. Inches that are a whole number of 64ths are a fraction, such as "22 7/16". */
sl_length_text_t sl_length_figure(sl_length_t length, const char *unit);

/* The same for a number of units, as a message has it. */
sl_length_text_t sl_number_figure(double number, const char *unit);

/* Such as "22 7/16 in". */
sl_length_text_t sl_length_text(sl_length_t length, const char *unit);

/* Two sides with a multiplication sign between them, and the unit once. */
sl_length_text_t sl_size_text(sl_length_t length, sl_length_t width, const char *unit);

#endif

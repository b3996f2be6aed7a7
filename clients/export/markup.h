/* Users' text in SVG and HTML. */
#ifndef SL_CLIENTS_EXPORT_MARKUP_H
#define SL_CLIENTS_EXPORT_MARKUP_H

#include "clients/shared/emit.h"

/* Safe between tags and in a quoted attribute. A longer text ends in an ellipsis. */
void sl_emit_markup(sl_writer_t *out, const char *text, size_t most_characters);

#endif

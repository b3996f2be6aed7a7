/* What the number format of a workbook's cell adds to the meaning of its number. */
#ifndef SL_PROTO_CUTLIST_SHEET_FORMAT_H
#define SL_PROTO_CUTLIST_SHEET_FORMAT_H

#include <stdbool.h>

/* All zero shows the number as it is. */
typedef struct {
    const char *unit; /* of length, or NULL */
    int digits;       /* to which a whole number is filled up with zeros, as a part's number may be */
    bool is_date;
    bool is_percent;
} sl_number_format_t;

sl_number_format_t sl_number_format_read(const char *code);
sl_number_format_t sl_number_format_built_in(unsigned long id);

#endif

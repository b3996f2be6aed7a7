/* The XML parts in the ZIP archive of an .xlsx file. */
#ifndef SL_PROTO_CUTLIST_SHEET_PACKAGE_H
#define SL_PROTO_CUTLIST_SHEET_PACKAGE_H

#include "proto/codec/refusal.h"
#include "proto/codec/wire.h"

/* Of all the parts that are read. A list of 2,000 rows has a few MiB. */
#define SL_MAX_UNPACKED_BYTES ((size_t)16 << 20)

/* Its errors stick, and stop the part that is being read. */
typedef struct {
    struct zip *archive;
    size_t unpacked;
    sl_refusal_t *refusal;
    int error;
} sl_package_t;

/* Names come without their namespace, whose prefix differs from one writer to the next. Only open is
 * required. */
typedef struct {
    void (*open)(void *context, const char *name, const char **attributes);
    void (*close)(void *context, const char *name);
    void (*text)(void *context, const char *text, size_t size);
} sl_xml_handlers_t;

/* Borrows the file. Close the package even if it has an error. */
sl_package_t sl_package_open(sl_bytes_t file, sl_refusal_t *refusal);
void sl_package_close(sl_package_t *self);

/* Returns false if there is no such part. */
bool sl_package_read(sl_package_t *self, const char *part, const sl_xml_handlers_t *handlers, void *context);

void sl_package_refuse(sl_package_t *self, sl_code_t code, const char *message);
void sl_package_damaged(sl_package_t *self);

/* Fails for lack of memory unless it has succeeded, which it returns. */
bool sl_package_require(sl_package_t *self, bool has_succeeded);

/* "" if the element has none. */
const char *sl_xml_attribute(const char **attributes, const char *name);
bool sl_xml_is_set(const char **attributes, const char *name);

#endif

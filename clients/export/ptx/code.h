/* Names as PTX holds them: short, and in ASCII. A saw tells jobs and parts apart by these alone. */
#ifndef SL_CLIENTS_EXPORT_PTX_CODE_H
#define SL_CLIENTS_EXPORT_PTX_CODE_H

#include <stddef.h>

enum { SL_PTX_MAX_CODE = 50 };

typedef struct {
    char text[SL_PTX_MAX_CODE + 1];
} sl_ptx_code_t;

/* What a spelling may lose before it gets a tag: a ~ and a digest of the name, which is the same in every
 * file. */
typedef enum { SL_MAY_LOSE_NOTHING, SL_MAY_LOSE_ACCENTS, SL_MAY_LOSE_ANYTHING } sl_ptx_loss_t;

/* Of at most so many characters. The name may be NULL. */
sl_ptx_code_t sl_ptx_code(const char *name, size_t most, sl_ptx_loss_t allowed);

/* Ends the code with a ~ and the number, as no other does. */
void sl_ptx_code_number(sl_ptx_code_t *self, size_t number);

#endif

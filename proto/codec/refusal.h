/* Why a message was turned down. */
#ifndef SL_PROTO_CODEC_REFUSAL_H
#define SL_PROTO_CODEC_REFUSAL_H

#include <errno.h>

#include "proto/codec/text.h"

#define SL_MAX_ID 128

typedef enum {
    SL_MALFORMED,
    SL_INVALID_JOB,
    SL_TOO_LARGE,
    SL_UNKNOWN_CUTLIST,
    SL_UNKNOWN_STATION,
    SL_DUPLICATE_ID,
    SL_BUSY,
    SL_STORAGE,
    SL_FORBIDDEN,
    SL_UNKNOWN_OP,
    SL_CONFLICT,
} sl_code_t;

/* Starts out zeroed. Its texts are always valid UTF-8. */
typedef struct {
    sl_code_t code;
    char id[SL_MAX_ID + 1]; /* empty if it could not be read */
    char field[160];        /* empty if the message as a whole is at fault */
    char message[256];
} sl_refusal_t;

const char *sl_code_name(sl_code_t code);

/* Fills in all but the id. */
SL_PRINTF(4, 5)
void sl_refusal_set(sl_refusal_t *self, sl_code_t code, const char *field, const char *format, ...);

/* The same as an expression, for `return SL_REFUSE(...)`. */
#define SL_REFUSE(...) (sl_refusal_set(__VA_ARGS__), -EINVAL)

/* Lack of memory is the sender's cue to try again later. */
#define SL_REFUSE_NO_MEMORY(self) (sl_refusal_set(self, SL_BUSY, "", "out of memory"), -ENOMEM)

#endif

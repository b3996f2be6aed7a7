/* Whether the line turns away most of its boards. The caller passes the time. */
#ifndef SL_DAEMON_JOBS_REFUSAL_RATE_H
#define SL_DAEMON_JOBS_REFUSAL_RATE_H

#include <stdbool.h>
#include <stdint.h>

#include "proto/codec/refusal.h"

#define SL_RECENT_BOARDS 20

/* Starts out zeroed. */
typedef struct {
    struct {
        int64_t until; /* when it stops being recent */
        bool is_refused;
    } boards[SL_RECENT_BOARDS];
    int next;
    sl_refusal_t last;
} sl_refusal_rate_t;

/* The refusal is NULL for a board that was accepted. */
void sl_refusal_rate_add(sl_refusal_rate_t *self, const sl_refusal_t *refusal, int64_t now);

enum { SL_MAX_REFUSAL_ALARM = 512 };

/* Returns the alarm's text, which is in `room`, or NULL if there is no alarm. */
const char *sl_refusal_rate_alarm(const sl_refusal_rate_t *self, int64_t now,
                                  char room[SL_MAX_REFUSAL_ALARM]);

#endif

/* cmocka, and messages written in C source: JSON with ' in place of ", or raw bytes. */
#ifndef SL_TESTS_MESSAGES_H
#define SL_TESTS_MESSAGES_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "proto/codec/json.h"
#include "proto/job/ticket.h"

#define BYTES(literal) ((sl_bytes_t){literal, sizeof(literal) - 1})
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The caller frees the result. */
static inline char *with_double_quotes(const char *text)
{
    char *json = strdup(text);
    assert_non_null(json);
    for (char *quote = json; (quote = strchr(quote, '\''));)
        *quote = '"';
    return json;
}

static inline sl_writer_t pack(const char *text)
{
    char *json = with_double_quotes(text);
    sl_writer_t message = {0};
    sl_refusal_t refusal = {0};
    sl_json_to_msgpack((sl_bytes_t){json, strlen(json)}, &message, &refusal);
    free(json);
    assert_string_equal(refusal.message, "");
    return message;
}

/* Returns NULL if the job is refused. */
static inline sl_ticket_t *decode(const char *text, sl_refusal_t *refusal)
{
    sl_search_settings_t defaults = SL_SEARCH_DEFAULTS;
    defaults.time_limit_ms = 200;
    sl_writer_t message = pack(text);
    sl_ticket_t *ticket = NULL;
    if (sl_ticket_decode(sl_writer_bytes(&message), &defaults, &ticket, refusal) == 0 &&
        sl_ticket_fit(ticket, &(sl_saw_rules_t){0}, refusal) < 0)
        sl_ticket_destroy(&ticket);
    sl_writer_reset(&message);
    return ticket;
}

#endif

/* What the fuzz targets share. */
#ifndef SL_TESTS_FUZZ_SUPPORT_H
#define SL_TESTS_FUZZ_SUPPORT_H

#include "proto/cutlist/cutlist.h"
#include "proto/job/ticket.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Unlike assert, it holds in optimised builds. */
#define REQUIRE(condition) ((condition) ? (void)0 : fail(#condition))
_Noreturn void fail(const char *broken_promise);

/* Requires what any client's decoder does of an answer, and frees it. */
void require_readable(sl_writer_t *answer);
void require_readable_refusal(const sl_refusal_t *refusal);

/* Returns a ticket that is ready to solve, or NULL after checking the refusal. */
sl_ticket_t *decode(sl_bytes_t message);

/* The file gets a refusal, or makes a list that any client and the journal can read back. */
void try_cutlist(sl_bytes_t file, const sl_cutlist_settings_t *settings);

#endif

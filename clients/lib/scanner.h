/* A scanner's side of the line: jobs that are sent until the daemon has them on disk. */
#ifndef SL_CLIENTS_LIB_SCANNER_H
#define SL_CLIENTS_LIB_SCANNER_H

#include "clients/lib/link.h"

/* Submits one MessagePack job on a REQ link. Returns as sl_request_make does: after 0, the job gets exactly
 * one plan, however often it had to be sent. */
int sl_scanner_submit(sl_link_t *control, sl_bytes_t job, sl_bytes_t *reply);

#endif

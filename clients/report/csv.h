/* A report for a spreadsheet. */
#ifndef SL_CLIENTS_REPORT_CSV_H
#define SL_CLIENTS_REPORT_CSV_H

#include "proto/codec/writer.h"

/* Appends the rows of the daemon's reply to `report`. Returns 0, -EBADMSG or -ENOMEM. */
int sl_report_write_csv(sl_bytes_t reply, sl_writer_t *out);

#endif

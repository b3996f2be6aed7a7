/* The journal's format. */
#ifndef SL_DAEMON_JOURNAL_SCHEMA_H
#define SL_DAEMON_JOURNAL_SCHEMA_H

#include "daemon/journal/store.h"

#define SL_JOURNAL_FILE "journal.sqlite"
#define SL_FORMAT_VERSION 7

/* The journal's format, which may be newer than SL_FORMAT_VERSION, or 0 for an empty database. Any other
 * database fails the store. */
int64_t sl_schema_version(sl_store_t *store);

/* Brings the tables of that version up to date, in a transaction that upgrade/upgrade.c goes on with. */
void sl_schema_migrate(sl_store_t *store, int64_t version);

/* Writes a row that nothing reads, to find out whether the disk takes writes. */
void sl_schema_write_probe(sl_store_t *store, int64_t bytes);

#endif

/* The journal's format. */
#ifndef SL_DAEMON_SCHEMA_H
#define SL_DAEMON_SCHEMA_H

#define SL_JOURNAL_FILE "journal.sqlite"
#define SL_APPLICATION_ID 0x5361776c /* "Sawl" */
#define SL_FORMAT_VERSION 2

/* Entry N takes a journal from version N to the next. A new journal is version 0. */
extern const char *const sl_migrations[SL_FORMAT_VERSION];

#endif

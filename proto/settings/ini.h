/* What every reader of an INI file shares. */
#ifndef SL_PROTO_SETTINGS_INI_H
#define SL_PROTO_SETTINGS_INI_H

/* In bytes. It is far more than any setting may hold, and only keeps a wrong file from filling memory. */
enum { SL_LONGEST_INI_LINE = 65536 };

/* Call it before inih, from any thread. */
void sl_ini_prepare(void);

#endif

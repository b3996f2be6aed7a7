#include "proto/settings/ini.h"

#include <ini.h>
#include <pthread.h>

/* Debian's inih takes its options at run time, for the whole process. Its buffer must not grow, so that it
 * asks for each line once. */
static void set_options(void)
{
    ini_use_stack = false;
    ini_allow_realloc = false;
    ini_initial_alloc = ini_max_line = SL_LONGEST_INI_LINE + sizeof "\n";
    ini_allow_multiline = false; /* an indented line is a setting, and not more of the value above it */
}

void sl_ini_prepare(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, set_options);
}

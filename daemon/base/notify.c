#include "daemon/base/notify.h"

#include <stdarg.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "daemon/base/spool.h"

/* A status is soon sent again, so it leaves most of the room to changes of state, which are not. */
enum { MAX_TEXT = 1024, STATUS_BACKLOG = 2 * MAX_TEXT, BACKLOG = 64 * MAX_TEXT, FLUSH_S = 1 };

static void deliver(const char *text)
{
    sd_notify(false, text);
}

static sl_spool_t spool = {.deliver = deliver, .lock = PTHREAD_MUTEX_INITIALIZER};

int sl_notify_start(void)
{
    return sl_spool_start(&spool);
}

void sl_notify_stop(void)
{
    sl_spool_stop(&spool, FLUSH_S);
}

void sl_notify(const char *format, ...)
{
    char text[MAX_TEXT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const bool is_status = strncmp(text, "STATUS=", strlen("STATUS=")) == 0;
    sl_spool_put(&spool, text, strlen(text) + 1, is_status ? STATUS_BACKLOG : BACKLOG);
}

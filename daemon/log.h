/* The daemon's log: plain lines on standard error, with users' text escaped. */
#ifndef SL_DAEMON_LOG_H
#define SL_DAEMON_LOG_H

#include "proto/text.h"

#define SL_LOG_INFO(...) sl_say("sawlined: " __VA_ARGS__)
#define SL_LOG_WARNING(...) sl_say("sawlined: warning: " __VA_ARGS__)
#define SL_LOG_ERROR(...) sl_say("sawlined: error: " __VA_ARGS__)

#endif

#include "daemon/status/supervisor.h"

#include <systemd/sd-daemon.h>

#include "daemon/base/clock.h"
#include "daemon/base/log.h"
#include "daemon/base/notify.h"

sl_supervisor_t sl_supervisor_start(void)
{
    sl_notify("STATUS=Checking the journal\nEXTEND_TIMEOUT_USEC=600000000");
    uint64_t watchdog_us = 0;
    const bool has_watchdog = sd_watchdog_enabled(false, &watchdog_us) > 0;
    const uint64_t period_us = has_watchdog ? SL_MIN(watchdog_us / 3, 1000000) : 1000000;
    return (sl_supervisor_t){.period = (int64_t)period_us * 1000, .has_watchdog = has_watchdog};
}

void sl_supervisor_ready(void)
{
    sl_notify("READY=1");
}

void sl_supervisor_reloading(void)
{
    sl_notify("RELOADING=1\nMONOTONIC_USEC=%" PRId64, sl_now() / 1000);
}

void sl_supervisor_stopping(void)
{
    sl_notify("STOPPING=1");
}

void sl_supervisor_report(sl_supervisor_t *self, const sl_status_sources_t *status)
{
    const char *stalled = sl_status_stalled_part(status);
    if (stalled && !self->stalled)
        SL_LOG_ERROR("stalled: no progress from the %s", stalled);
    if (!stalled && self->stalled)
        SL_LOG_INFO("no longer stalled");
    self->stalled = stalled;

    char room[SL_MAX_REFUSAL_ALARM];
    const char *refusing = sl_refusal_rate_alarm(&status->counters->refusal_rate, sl_now(), room);
    if (refusing && !self->refusing)
        SL_LOG_ERROR("refusing most boards: %s", refusing);
    if (!refusing && self->refusing)
        SL_LOG_INFO("no longer refusing most boards");
    self->refusing = refusing;

    const bool is_unattended = sl_stations_are_unattended(status->stations);
    if (is_unattended && !self->is_unattended)
        SL_LOG_ERROR(
            "every saw is silent, and boards are waiting; if the saws only listen, set contact-s = 0");
    if (!is_unattended && self->is_unattended)
        SL_LOG_INFO("boards no longer wait for silent saws alone");
    self->is_unattended = is_unattended;

    const char *failing = NULL;
    for (size_t i = 0; i < status->stations->count; i++)
        if (sl_station_is_failing(status->stations->configured[i]))
            failing = status->stations->configured[i]->name;

    const sl_fault_t fault = sl_journal_health(status->journal).fault;
    char alarm[sizeof fault.text + 32] = "";
    if (stalled)
        snprintf(alarm, sizeof alarm, "STALLED (%s); ", stalled);
    else if (fault.code)
        snprintf(alarm, sizeof alarm, "STORAGE FAILING (%s); ", fault.text);
    else if (refusing)
        snprintf(alarm, sizeof alarm, "REFUSING MOST BOARDS; ");
    else if (is_unattended)
        snprintf(alarm, sizeof alarm, "ALL SAWS SILENT; ");
    else if (failing)
        snprintf(alarm, sizeof alarm, "SAW FAILING (%s); ", failing);
    sl_notify("STATUS=%s%s%" PRId64 " planned, %" PRId64 " refused, %" PRId64 " in progress%s", alarm,
              status->config->reload_failed ? "RELOAD REFUSED; " : "", status->counters->of[SL_COUNT_PLANNED],
              status->counters->of[SL_COUNT_REFUSED], status->jobs->quota.total.jobs,
              self->has_watchdog && !stalled ? "\nWATCHDOG=1" : "");
}

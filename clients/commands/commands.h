/* The subcommands of `sawline`. */
#ifndef SL_CLIENTS_COMMANDS_COMMANDS_H
#define SL_CLIENTS_COMMANDS_COMMANDS_H

#include "proto/settings/option.h"

/* Gets the arguments from its own name on, and a zone for their texts. Returns the exit status. */
typedef int sl_main_fn(int argc, char **argv, msgpack_zone *zone);

sl_main_fn sl_solve_main, sl_cutlist_main, sl_scan_main, sl_submit_main, sl_station_main, sl_status_main,
    sl_report_main, sl_keygen_main, sl_pause_main, sl_resume_main, sl_restart_order_main, sl_replay_main,
    sl_export_main, sl_monitor_main, sl_settle_main, sl_replan_main, sl_lookup_main, sl_set_priority_main,
    sl_remake_main;

sl_main_fn sl_user_main;

#endif

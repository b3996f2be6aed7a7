#include <czmq.h>

#include "clients/commands/commands.h"

static const struct {
    const char *name;
    sl_main_fn *run;
    const char *help;
} commands[] = {
    {"solve", sl_solve_main, "plan the boards in a JSON file, with no daemon"},
    {"cutlist", sl_cutlist_main, "show how a cut list is understood"},
    {"export", sl_export_main, "write saved plans as pictures, saw files or labels"},
    {"scan", sl_scan_main, "act as a scanner: send boards to a daemon"},
    {"submit", sl_submit_main, "send the jobs in a JSON file, until a daemon has each on disk"},
    {"station", sl_station_main, "act as a saw: print the plans that a daemon sends it"},
    {"status", sl_status_main, "show what a daemon is doing"},
    {"lookup", sl_lookup_main, "show what became of a board"},
    {"report", sl_report_main, "sum up boards, yield and waste over a span of time"},
    {"monitor", sl_monitor_main, "serve a live page of the line, and its metrics"},
    {"pause", sl_pause_main, "take a saw out of the line"},
    {"resume", sl_resume_main, "put it back"},
    {"settle", sl_settle_main, "list or answer the plans that a saw never acknowledged"},
    {"replan", sl_replan_main, "plan a rejected board again"},
    {"set-priority", sl_set_priority_main, "move an order ahead of the others, or behind"},
    {"remake", sl_remake_main, "have pieces of an order made again"},
    {"restart-order", sl_restart_order_main, "start a cut list's order afresh"},
    {"replay", sl_replay_main, "plan past boards again with other settings, and compare"},
    {"keygen", sl_keygen_main, "make the keys for a daemon, a scanner or a saw"},
    {"user", sl_user_main, "add or remove a login for the monitor's pages"},
};

enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

static void print_help(FILE *stream)
{
    fputs("usage: sawline COMMAND [OPTION]...\n\n", stream);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        fprintf(stream, "  %-14s %s\n", commands[i].name, commands[i].help);
    fputs("\nEach command has its own --help.\n\nexample:\n  sawline solve boards.jsonl\n", stream);
}

static int run(sl_main_fn *command, int argc, char **argv)
{
    msgpack_zone zone;
    if (!msgpack_zone_init(&zone, MSGPACK_ZONE_CHUNK_SIZE)) {
        sl_say("sawline: out of memory");
        return EXIT_FAILURE;
    }
    zsys_handler_set(NULL); /* leaves SIGINT and SIGTERM to end the program */
    const int status = command(argc, argv, &zone);
    msgpack_zone_destroy(&zone);
    return status;
}

int main(int argc, char **argv)
{
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    const char *name = argc > 1 ? argv[1] : "";
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (strcmp(name, commands[i].name) == 0)
            return run(commands[i].run, argc - 1, argv + 1);

    if (strcmp(name, "--version") == 0) {
        puts("sawline " SL_VERSION);
    } else if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0) {
        print_help(stdout);
    } else {
        if (*name)
            sl_say("sawline: %s is not a command", name);
        print_help(stderr);
        return SL_EXIT_USAGE;
    }
    return EXIT_SUCCESS;
}

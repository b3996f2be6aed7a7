/* Prints the cuts of each plan, and acknowledges it. */
#include <sawline.h>
#include <stdio.h>

static void say(const char *text, void *stream)
{
    fprintf(stream, "%s\n", text);
}

static void cut_board(const sawline_message_t *plan)
{
    printf("plan %.0f for %s\n", sawline_value_number(sawline_message_member(plan, "seq")),
           sawline_value_text(sawline_message_member(plan, "id")));
    const sawline_value_t *cuts = sawline_message_member(plan, "cuts");
    for (size_t i = 0; i < sawline_value_count(cuts); i++) {
        const sawline_value_t *cut = sawline_value_item(cuts, i);
        printf("  %s at %.13g\n", sawline_value_text(sawline_value_member(cut, "kind")),
               sawline_value_number(sawline_value_member(cut, "at")));
    }
    fflush(stdout);
}

int main(int argc, char **argv)
{
    if (argc != 4 && argc != 6) {
        fputs("usage: saw NAME CONTROL PUBLISH [KEY SERVER_KEY]\n", stderr);
        return 2;
    }
    sawline_client_t *client;
    if (sawline_client_new(&client) < 0)
        return 1;
    sawline_client_set_notice(client, say, stderr);

    sawline_station_t *station = NULL;
    int error = argc == 6 ? sawline_client_set_keys(client, argv[4], argv[5]) : 0;
    if (!error)
        error = sawline_station_new(client, argv[1], argv[2], argv[3], &station);
    sawline_message_t *plan;
    while (!error && sawline_station_next(station, SAWLINE_FOREVER, &plan) == 0) {
        cut_board(plan);
        error = sawline_station_ack(station, plan, SAWLINE_CUT);
        sawline_message_destroy(&plan);
    }
    say(sawline_client_error(client), stderr);
    sawline_station_destroy(&station);
    sawline_client_destroy(&client);
    return 1;
}

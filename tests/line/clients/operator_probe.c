/* The operator's calls of libsawline, against a daemon with the list `doors` and a plan for the board `b`.
 * usage: operator_probe CONTROL */
#undef NDEBUG
#include <assert.h>
#include <errno.h>
#include <sawline.h>
#include <stdio.h>
#include <string.h>

static void print(sawline_message_t *reply)
{
    puts(sawline_message_json(reply));
    sawline_message_destroy(&reply);
}

int main(int argc, char **argv)
{
    sawline_client_t *client;
    sawline_operator_t *line;
    sawline_message_t *reply;
    assert(argc == 2 && sawline_client_new(&client) == 0);
    assert(sawline_operator_new(client, argv[1], &line) == 0);
    assert(sawline_operator_set_priority(line, "lids", 1) == -EINVAL);
    assert(strstr(sawline_client_error(client), "unknown_cutlist"));
    assert(sawline_operator_set_priority(line, "doors", -3) == 0);
    assert(sawline_operator_remake(line, "doors", "door", 2) == 0);
    assert(sawline_operator_remake(line, "doors", "door", 2) == 0);
    assert(sawline_operator_pause(line, "saw-1") == 0);
    assert(sawline_operator_status(line, &reply) == 0);
    print(reply);
    assert(sawline_operator_resume(line, "saw-1") == 0);
    assert(sawline_operator_lookup(line, "b", &reply) == 0);
    print(reply);
    sawline_operator_destroy(&line);
    sawline_client_destroy(&client);
    return 0;
}

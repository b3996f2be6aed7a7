/* Submits one board. */
#include <sawline.h>
#include <stdio.h>
#include <string.h>

static void say(const char *text, void *stream)
{
    fprintf(stream, "%s\n", text);
}

static int submit(sawline_scanner_t *scanner, const char *id, const char *length)
{
    /* Use a JSON or MessagePack library for texts that may need escaping. */
    char job[1024];
    snprintf(job, sizeof job,
             "{\"id\": \"%.128s\", \"board\": {\"length\": %.32s, \"width\": 100},"
             " \"defects\": [{\"x1\": 100, \"y1\": 50, \"x2\": 105, \"y2\": 54}],"
             " \"pieces\": [{\"id\": \"door\", \"length\": 90, \"width\": 45}],"
             " \"saw\": {\"kerf\": 3}}",
             id, length);
    const int error = sawline_scanner_submit_json(scanner, job, strlen(job));
    if (error)
        return error;
    const sawline_value_t *duplicate = sawline_message_member(sawline_scanner_reply(scanner), "duplicate");
    printf("%s %s\n", id, sawline_value_is_true(duplicate) ? "was already accepted" : "accepted");
    return 0;
}

int main(int argc, char **argv)
{
    if (argc != 4 && argc != 6) {
        fputs("usage: scanner ID LENGTH CONTROL [KEY SERVER_KEY]\n", stderr);
        return 2;
    }
    sawline_client_t *client;
    if (sawline_client_new(&client) < 0)
        return 1;
    sawline_client_set_notice(client, say, stderr);

    sawline_scanner_t *scanner = NULL;
    int error = argc == 6 ? sawline_client_set_keys(client, argv[4], argv[5]) : 0;
    if (!error)
        error = sawline_scanner_new(client, argv[3], &scanner);
    if (!error)
        error = submit(scanner, argv[1], argv[2]);
    if (error)
        say(sawline_client_error(client), stderr);
    sawline_scanner_destroy(&scanner);
    sawline_client_destroy(&client);
    return error ? 1 : 0;
}

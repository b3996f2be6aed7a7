/* What the examples leave out of libsawline, against a daemon with no plans for saw-1, and two of three
 * pieces for saw-2. usage: library_probe CONTROL PUBLISH NOBODY */
#undef NDEBUG
#include <assert.h>
#include <errno.h>
#include <math.h>
#include <sawline.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char packed_job[] =
    "\x85\xa2id\xa1p\xa5"
    "board\x82\xa6length\x07\xa5width\x03\xa7"
    "defects\x90\xa6pieces\x91\x82\xa6length\x02\xa5width\x02\xa4meta\x81\xa1k\xc0";

static const char *refusal_code(sawline_scanner_t *scanner)
{
    const sawline_value_t *error = sawline_message_member(sawline_scanner_reply(scanner), "error");
    return sawline_value_text(sawline_value_member(error, "code"));
}

static void probe_scanner(sawline_client_t *client, const char *control)
{
    sawline_scanner_t *scanner = NULL;
    assert(sawline_scanner_new(client, "nonsense", &scanner) == -EINVAL && !scanner);
    assert(sawline_scanner_new(client, control, &scanner) == 0);
    for (size_t size = 0; size < sizeof packed_job - 1; size++)
        assert(sawline_scanner_submit_msgpack(scanner, packed_job, size) == -EINVAL);
    assert(sawline_scanner_submit_json(scanner, "{", 1) == -EINVAL);
    assert(strcmp(refusal_code(scanner), "malformed") == 0);
    const size_t huge_size = 20 << 20;
    char *huge = calloc(1, huge_size);
    assert(sawline_scanner_submit_msgpack(scanner, huge, huge_size) == -EINVAL);
    assert(strcmp(refusal_code(scanner), "too_large") == 0);
    free(huge);
    assert(sawline_scanner_submit_msgpack(scanner, packed_job, sizeof packed_job - 1) == 0);
    sawline_scanner_destroy(&scanner);
}

static void probe_plan(sawline_message_t *plan)
{
    const sawline_value_t *cuts = sawline_message_member(plan, "cuts");
    assert(sawline_value_count(cuts) > 0 && !sawline_value_item(cuts, sawline_value_count(cuts)));
    assert(isnan(sawline_value_number(cuts)) && !sawline_value_text(cuts) &&
           !sawline_value_member(cuts, "at"));
    assert(!sawline_value_member(sawline_message_member(plan, "meta"), "k"));
    assert(sawline_value_count(NULL) == 0 && !sawline_value_is_true(NULL));
    size_t size;
    const unsigned char *bytes = sawline_message_msgpack(plan, &size);
    puts(sawline_message_json(plan));
    for (size_t i = 0; i < size; i++)
        printf("%02x", bytes[i]);
}

/* The reason ends in half a character. */
static void probe_mishaps(sawline_client_t *client, const char *control)
{
    sawline_station_t *station;
    sawline_message_t *plan;
    assert(sawline_station_new(client, "saw-2", control, NULL, &station) == 0);
    assert(sawline_station_next(station, SAWLINE_FOREVER, &plan) == 0);
    assert(sawline_station_reject(station, plan, "split\xc3", true) == 0);
    sawline_message_destroy(&plan);
    assert(sawline_station_next(station, SAWLINE_FOREVER, &plan) == 0);
    assert(sawline_station_keep_contact(station) == 0);
    assert(sawline_station_ack_spoilt(station, plan, (size_t[]){3}, 1) == -EINVAL);
    assert(sawline_station_ack_spoilt(station, plan, (size_t[]){2, 0}, 2) == 0);
    sawline_message_destroy(&plan);
    sawline_station_destroy(&station);
}

static void probe_silence(sawline_client_t *client, const char *nobody)
{
    sawline_scanner_t *scanner;
    sawline_station_t *station;
    sawline_message_t *plan = NULL;
    assert(sawline_client_set_timeout_ms(client, 0) == -EINVAL &&
           sawline_client_set_timeout_ms(client, 20) == 0);
    assert(sawline_station_new(client, "saw-1", nobody, NULL, &station) == 0);
    assert(sawline_station_next(station, 50, &plan) == -ETIMEDOUT && !plan);
    assert(sawline_client_set_tries(client, 2) == 0 && sawline_scanner_new(client, nobody, &scanner) == 0);
    assert(sawline_scanner_submit_json(scanner, "{}", 2) == -EAGAIN && !sawline_scanner_reply(scanner));
    assert(strstr(sawline_client_error(client), nobody));
    sawline_scanner_destroy(&scanner);
    sawline_station_destroy(&station);
}

int main(int argc, char **argv)
{
    sawline_client_t *client;
    sawline_station_t *station;
    sawline_message_t *plan;
    signal(SIGTERM, SIG_DFL);
    assert(argc == 4 && sawline_client_new(&client) == 0);
    assert(sawline_client_set_keys(client, "/dev/null", NULL) == -EINVAL);
    assert(sawline_station_new(client, "saw.1", argv[1], argv[2], &station) == -EINVAL);
    assert(sawline_station_new(client, "saw-1", argv[1], argv[2], &station) == 0);
    assert(sawline_station_next(station, 0, &plan) == -ETIMEDOUT);
    probe_scanner(client, argv[1]);
    for (int round = 0; round < 2; round++) {
        assert(sawline_station_next(station, SAWLINE_FOREVER, &plan) == 0);
        if (round == 0)
            probe_plan(plan);
        assert(sawline_station_ack(station, plan, SAWLINE_REJECTED) == 0);
        assert(sawline_station_ack(station, plan, SAWLINE_CUT) == -EINVAL);
        sawline_message_destroy(&plan);
        assert(sawline_station_set_after(station, 0) == 0);
    }
    sawline_station_destroy(&station);
    probe_mishaps(client, argv[1]);
    probe_silence(client, argv[3]);
    sawline_client_destroy(&client);
    assert(signal(SIGTERM, SIG_DFL) == SIG_DFL);
    return 0;
}

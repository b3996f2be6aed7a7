/* sawline station: stands in for a saw. */
#include "clients/commands.h"
#include "clients/link.h"
#include "clients/print.h"
#include "proto/message.h"

typedef struct {
    const char *name;
    const char *publish;
    int64_t count;
    int timeout_ms;
    sl_format_t format;
} settings_t;

static const sl_option_t options[] = {
    {{SL_FIELD("publish", sl_read_text, settings_t, publish), SL_PATH_RANGE},
     .argument = "EP",
     .help = "the daemon's PUB socket",
     .preset = SL_DEFAULT_PUBLISH},
    {{SL_FIELD("count", sl_read_int64, settings_t, count), .min = 1, .max = SL_MAX_WHOLE},
     .argument = "N",
     .help = "stop after N plans"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline station",
    .summary = "Prints the plans that a daemon publishes for the saw NAME, and warns of any that it misses.",
    .example = "sawline station saw-1",
    .operand = {SL_FIELD("NAME", sl_read_station, settings_t, name), .required = true},
    .groups = {{options, 0},
               {sl_timeout_options, offsetof(settings_t, timeout_ms)},
               {sl_format_options, offsetof(settings_t, format)}},
};

typedef struct {
    const settings_t *settings;
    enum { STARTING, HEARING, SILENT } daemon;
    double seq; /* the last that the daemon is known to have used, or -1 */
    int64_t plans;
} saw_t;

/* Returns -1 if the message has no such number. */
static double number_in(sl_bytes_t message, const char *key)
{
    double number = -1;
    sl_refusal_t refusal = {0};
    sl_node_t root;
    if (sl_message_open(message, &refusal, &root) == 0) {
        const sl_node_t member = sl_node_member(&root, key);
        sl_node_number(&member, &number);
        sl_message_close(&root);
    }
    return number;
}

static void follow_seq(saw_t *saw, double seq, bool is_plan)
{
    const double last_missed = is_plan ? seq - 1 : seq;
    if (saw->seq >= 0 && last_missed > saw->seq)
        sl_say("%s: missed plans %.0f to %.0f", saw->settings->name, saw->seq + 1, last_missed);
    saw->seq = seq;
}

static int take_message(saw_t *saw, zmsg_t *message)
{
    const settings_t *settings = saw->settings;
    const bool is_plan = !zframe_streq(zmsg_first(message), SL_HEARTBEAT_TOPIC);
    const sl_bytes_t body = sl_frame_bytes(zmsg_last(message));
    const double seq = number_in(body, is_plan ? "seq" : settings->name);
    if (seq < 0)
        return is_plan ? -EBADMSG : -ENOENT;

    if (saw->daemon != HEARING)
        sl_say("%s: listening to %s", settings->name, settings->publish);
    saw->daemon = HEARING;
    follow_seq(saw, seq, is_plan);
    saw->plans += is_plan;
    return is_plan ? sl_print_answer(body, settings->format) : 0;
}

/* A saw outlasts its daemon: silence is reported, and waited out. */
static int listen_to(saw_t *saw, zsock_t *link)
{
    int error = 0;
    while (!error && saw->plans < saw->settings->count) {
        zmsg_t *message = zmsg_recv(link);
        if (message) {
            error = take_message(saw, message);
        } else if (saw->daemon != SILENT) {
            sl_say("%s: no heartbeat from %s; still waiting", saw->settings->name, saw->settings->publish);
            saw->daemon = SILENT;
        }
        zmsg_destroy(&message);
    }
    return error;
}

int sl_station_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {.count = INT64_MAX};
    const int result = sl_command_start(&command, argc, argv, &settings, zone);
    if (result != 0)
        return sl_exit_early(result);
    zsock_t *link = sl_link_open(ZMQ_SUB, settings.publish, settings.timeout_ms);
    if (!link)
        return SL_EXIT_USAGE;

    char topic[SL_MAX_TOPIC];
    snprintf(topic, sizeof topic, SL_PLAN_TOPIC_FORMAT, settings.name);
    zsock_set_subscribe(link, topic);
    zsock_set_subscribe(link, SL_HEARTBEAT_TOPIC);
    const int error = listen_to(&(saw_t){.settings = &settings, .seq = -1}, link);
    zsock_destroy(&link);

    if (error == -ENOENT) {
        sl_say("%s: the daemon at %s has no station %s", command.name, settings.publish, settings.name);
        return EXIT_FAILURE;
    }
    return error ? sl_link_fail(settings.publish, error) : EXIT_SUCCESS;
}

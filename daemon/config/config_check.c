#include "daemon/config/config_check.h"

#include <strings.h>

#include "daemon/base/log.h"
#include "daemon/config/endpoint.h"
#include "proto/job/saw_check.h"

static int check_endpoint(const char *setting, const char *endpoint, bool may_be_remote, const char *remedy)
{
    if (!sl_endpoint_is_valid(endpoint))
        SL_LOG_ERROR("%s: %s must be tcp://HOST:PORT, or ipc://PATH with at most 107 bytes of path", setting,
                     endpoint);
    else if (!may_be_remote && !sl_endpoint_is_local(endpoint))
        SL_LOG_ERROR("%s: %s is beyond loopback, which needs CURVE (%s) or else --insecure", setting,
                     endpoint, remedy);
    else
        return 0;
    return -EINVAL;
}

int sl_config_check_port(const sl_config_t *config, sl_port_t port, const char *endpoint)
{
    return check_endpoint(sl_port_names[port], endpoint,
                          config->insecure || sl_key_is_set(&config->key.secret_key), "--key");
}

static int refuse_endpoint(const char *setting, const char *endpoint, const char *fault)
{
    if (fault)
        SL_LOG_ERROR("%s: %s %s", setting, endpoint, fault);
    return fault ? -EINVAL : 0;
}

static int check_bind(const sl_config_t *config, sl_port_t port)
{
    const char *endpoint = config->endpoints[port];
    const int error = sl_config_check_port(config, port, endpoint);
    if (error)
        return error;
    for (sl_port_t other = 0; other < port; other++) {
        if (sl_endpoints_clash(endpoint, config->endpoints[other])) {
            SL_LOG_ERROR("%s: %s is taken by %s", sl_port_names[port], endpoint, sl_port_names[other]);
            return -EINVAL;
        }
    }
    return refuse_endpoint(sl_port_names[port], endpoint, sl_endpoint_bind_fault(endpoint));
}

int sl_config_check_interface(const sl_config_t *config, sl_port_t port)
{
    if (!sl_endpoint_lacks_interface(config->endpoints[port]))
        return 0;
    return refuse_endpoint(sl_port_names[port], config->endpoints[port],
                           "names no network interface of this machine, and a host name cannot be bound");
}

int sl_config_check_interfaces(const sl_config_t *config)
{
    int error = 0;
    for (sl_port_t port = 0; !error && port < SL_PORTS; port++)
        error = sl_config_check_interface(config, port);
    return error;
}

static int check_rules(const sl_config_t *config, size_t section)
{
    const sl_saw_rules_t *rules = &config->section_settings[section].rules;
    const char *station = config->sections.items[section], *missing = sl_saw_rules_missing(rules);
    sl_refusal_t refusal = {0};
    if (missing)
        SL_LOG_ERROR("%s: [station %s] needs %s too", config->file, station, missing);
    else if (sl_saw_check(&rules->saw, SL_AS_IN_A_FILE, &refusal) < 0)
        SL_LOG_ERROR("%s: [station %s] %s %s", config->file, station, refusal.field, refusal.message);
    else
        return 0;
    return -EINVAL;
}

static bool has_station(const sl_config_t *config, const char *name)
{
    for (size_t i = 0; i < config->stations.count; i++)
        if (strcmp(config->stations.items[i], name) == 0)
            return true;
    return false;
}

static const char *fault_of_client(const sl_config_t *config, const sl_peer_t *client)
{
    if (!sl_key_is_set(&client->key))
        return "needs a public-key or a file";
    if (sl_config_find_client(config, client->key.text) != client)
        return "has the same key as an earlier section";
    if (client->role == SL_NO_ROLE)
        return "needs a role: scanner, saw, observer, operator or monitor";
    if (client->role != SL_SAW)
        return client->station ? "names a station, but is not a saw" : NULL;
    if (!client->station)
        return "is a saw, and needs a station";
    return has_station(config, client->station) ? NULL : "names a station that this line does not have";
}

static const char *fault_of_scanner(const sl_config_t *config, const sl_peer_t *scanner)
{
    if (!scanner->endpoint)
        return "needs an endpoint";
    for (const sl_peer_t *other = scanner + 1; other < config->scanners.items + config->scanners.count;
         other++)
        if (other->endpoint && strcmp(other->endpoint, scanner->endpoint) == 0)
            return "has the endpoint of another scanner";
    return NULL;
}

static int check_section(const sl_config_t *config, const char *kind, const sl_peer_t *peer,
                         const char *fault)
{
    if (!fault && sl_key_is_set(&peer->key) && !sl_key_is_set(&config->key.secret_key))
        fault = "needs the daemon's own key: set key under [daemon]";
    if (fault)
        SL_LOG_ERROR("%s:%d: [%s %s] %s", config->file, peer->line, kind, peer->name, fault);
    return fault ? -EINVAL : 0;
}

static int check_cutlist(const sl_config_t *config, const char *name)
{
    const char *suffix = name ? strrchr(name, '.') : NULL;
    if (name && !config->cutlist_dir)
        SL_LOG_ERROR("cutlist: %s needs a cutlist-dir to be found in", name);
    else if (name && (strchr(name, '/') || (suffix && strcasecmp(suffix, ".csv") == 0)))
        SL_LOG_ERROR("cutlist: %s must be a file's name in cutlist-dir, without the folder and .csv", name);
    else
        return 0;
    return -EINVAL;
}

int sl_config_check(const sl_config_t *config)
{
    int error = 0;
    for (size_t i = 0; !error && i < config->stations.count; i++)
        error = check_cutlist(config, sl_config_station(config, config->stations.items[i]).cutlist);
    for (sl_port_t port = 0; !error && port < SL_PORTS; port++)
        error = check_bind(config, port);
    for (size_t i = 0; !error && i < config->sections.count; i++)
        error = check_rules(config, i);
    for (size_t i = 0; !error && i < config->clients.count; i++) {
        const sl_peer_t *client = &config->clients.items[i];
        error = check_section(config, "key", client, fault_of_client(config, client));
    }
    for (size_t i = 0; !error && i < config->scanners.count; i++) {
        const sl_peer_t *scanner = &config->scanners.items[i];
        error = check_section(config, "scanner", scanner, fault_of_scanner(config, scanner));
        if (!error)
            error = check_endpoint("subscribe", scanner->endpoint,
                                   config->insecure || sl_key_is_set(&scanner->key),
                                   "a [scanner NAME] section with its key");
        if (!error)
            error =
                refuse_endpoint("subscribe", scanner->endpoint, sl_endpoint_connect_fault(scanner->endpoint));
    }
    return error;
}

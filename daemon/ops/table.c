#include "daemon/ops/table.h"

/* A row is the name, the handler with its fields, the roles, and the action that a refusal names. */
/* clang-format off */
#define OPS(ROW) \
    ROW("submit",        sl_submit_handler,        SL_SCANNERS,                .action = "submit") \
    ROW("replan",        sl_replan_handler,        SL_SCANNERS | SL_SAWS | SL_OPERATORS, \
                                                                               .action = "plan a board again") \
    ROW("fetch",         sl_fetch_handler,         SL_OWN_SAW | SL_OBSERVERS,  .action = "fetch for that station") \
    ROW("ack",           sl_ack_handler,           SL_OWN_SAW,                 .action = "acknowledge for that station") \
    ROW("settle",        sl_settle_handler,        SL_OWN_SAW | SL_OPERATORS,  .action = "settle that station's plans", \
                                                                               .only_with = "result") \
    ROW("settle",        sl_settle_list_handler,   SL_OWN_SAW | SL_OBSERVERS,  .action = "settle that station's plans") \
    ROW("pause",         sl_pause_handler,         SL_OWN_SAW | SL_OPERATORS,  .action = "pause or resume that station") \
    ROW("resume",        sl_resume_handler,        SL_OWN_SAW | SL_OPERATORS,  .action = "pause or resume that station") \
    ROW("restart_order", sl_restart_order_handler, SL_OPERATORS,               .action = "restart an order") \
    ROW("set_priority",  sl_set_priority_handler,  SL_OPERATORS,               .action = "set an order's priority") \
    ROW("remake",        sl_remake_handler,        SL_OPERATORS,               .action = "have pieces made again") \
    ROW("put_cutlist",   sl_put_cutlist_handler,   SL_OPERATORS,               .action = "put a cut list on the line") \
    ROW("compare_cutlist", sl_compare_cutlist_handler, SL_OPERATORS,           .action = "compare a cut list") \
    ROW("withdraw",      sl_withdraw_handler,      SL_OPERATORS,               .action = "withdraw an order") \
    ROW("lookup",        sl_lookup_handler,        SL_SAWS | SL_OBSERVERS,     .action = "look up a job") \
    ROW("find",          sl_find_handler,          SL_OBSERVERS,               .action = "find boards") \
    ROW("report",        sl_report_handler,        SL_OBSERVERS,               .action = "read a report") \
    ROW("status",        sl_status_handler,        SL_OBSERVERS,               .action = "read the status")
/* clang-format on */

/* Handlers are declared only here, so nothing can call one without going through its row. */
#define DECLARE(name, handler, ...) extern const sl_handler_t handler;
OPS(DECLARE)

#define DEFINE(name, handler, ...) {name, &(handler), __VA_ARGS__},
const sl_op_t sl_ops[] = {OPS(DEFINE){0}};

static bool has_field(const sl_node_t *message, const char *key)
{
    const sl_node_t field = sl_node_member(message, key);
    return !sl_node_is_absent(&field);
}

const sl_op_t *sl_op_find(const sl_node_t *message)
{
    const sl_node_t name = sl_node_member(message, "op");
    for (const sl_op_t *op = sl_ops; op->name; op++)
        if (sl_node_is_text(&name, op->name) && (!op->only_with || has_field(message, op->only_with)))
            return op;
    return NULL;
}

bool sl_op_allows(const sl_op_t *self, const sl_peer_t *sender, const char *station)
{
    return (self->roles & SL_SCANNERS && sl_peer_acts_as(sender, SL_SCANNER, NULL)) ||
           (self->roles & SL_OBSERVERS && sl_peer_acts_as(sender, SL_OBSERVER, NULL)) ||
           (self->roles & SL_OPERATORS && sl_peer_acts_as(sender, SL_OPERATOR, NULL)) ||
           (self->roles & SL_SAWS && sl_peer_acts_as(sender, SL_SAW, NULL)) ||
           (self->roles & SL_OWN_SAW && station && sl_peer_acts_as(sender, SL_SAW, station));
}

const sl_peer_t *sl_op_find_barred(const sl_op_t *self, const sl_peer_t *sender, const sl_peer_t *user,
                                   const char *station)
{
    if (user && !sl_op_allows(self, user, station))
        return user;
    return (user && sender->role == SL_MONITOR) || sl_op_allows(self, sender, station) ? NULL : sender;
}

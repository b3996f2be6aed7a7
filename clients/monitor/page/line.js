// The line at a glance.
import { addPieces } from "./api.js";
import { barChart, legend, meter, shareChart } from "./chart.js";
import { address, boardLink, card, h, headline, isolated, table, tag } from "./dom.js";
import { clock, count, duration, latency, percent, plural, reason, unit } from "./format.js";
import { byRank, isActive, progress } from "./progress.js";

const STATUSES = ["optimal", "feasible", "fallback"];
const UNIT_NAMES = { mm: "millimetres", cm: "centimetres", m: "metres", in: "inches", ft: "feet" };
const SPANS = new Map([[5, "5 min"], [60, "1 h"], [480, "8 h"]]);

const boardsIn = (period) => STATUSES.reduce((sum, status) => sum + period[status], 0);

function pace({ last_minute: minute, points }, span) {
  // A period that has only just begun would show one board as a rush.
  const rates = points.map((point) =>
    Object.fromEntries(STATUSES.map((status) => [status, (60 * point[status]) / Math.max(point.seconds, 5)])));
  return card("pace", "Boards a minute",
    headline(count(boardsIn(minute)), `in the last ${minute.seconds < 60 ? duration(minute.seconds) : "minute"}`),
    barChart("Boards a minute, by the status of their plans", rates, STATUSES, span),
    legend(STATUSES.map((status) => [status, status])));
}

function yieldOverTime({ period, points }, span) {
  return card("yield-chart", "Yield",
    headline(percent(period.yield), `over ${plural(boardsIn(period), "board")}`),
    shareChart("Yield over time", points, ["yield"], span),
    legend([["yield", "of the boards that were not rejected, as in the report"]]));
}

function timeUsed({ period, points }, span) {
  return card("latency", "Time to plan",
    headline(percent(period.worst_of_limit, 0), "of its limit for the slowest board"),
    shareChart("Time used, against the limit", points, ["mean_of_limit", "worst_of_limit"], span, "limit"),
    legend([["worst_of_limit", "slowest"], ["mean_of_limit", "mean"]]));
}

function totals({ counters, queue, uptime_s: uptime }) {
  const share = (status) => percent(counters.planned ? counters[status] / counters.planned : null, 0);
  const figures = { planned: counters.planned, late: counters.late, refused: counters.refused, queued: queue.in_hand };
  return card("totals", `Since the daemon started, ${duration(uptime)} ago`,
    h("div", { class: "figures" }, Object.entries(figures).map(([name, figure]) => headline(count(figure), name))),
    meter(STATUSES.map((status) => [status, counters[status]]), counters.planned),
    legend(STATUSES.map((status) => [status, `${share(status)} ${status}`])));
}

function sawState(saw) {
  if (saw.paused) return tag("warn", "paused");
  if (saw.failing) return tag("bad", "failing");
  if (saw.silent) return tag("bad", "silent");
  return saw.last_contact_s === null ? tag("plain", "not heard from") : tag("good", "in touch");
}

function saws({ stations }) {
  // Silent ones come first, since a long list scrolls.
  const rows = Object.entries(stations).sort(([, a], [, b]) => b.silent - a.silent).map(([station, saw]) => [
    h("a", { href: address("saw", { station }) }, station),
    sawState(saw),
    count(saw.unacknowledged),
    saw.last_contact_s === null ? "\u2013" : `${duration(saw.last_contact_s)} ago`,
    count(saw.seq),
    count(saw.rejected),
  ]);
  return card("saws", "Saws", table(["Saw", "State", "#Backlog", "#Last contact", "#Plans", "#Rejected"], rows));
}

function orders({ status, plans }) {
  const rows = byRank(status.orders).map(([name, order], place) => {
    const { meter: bar, text, state } = progress(order, plans);
    const link = h("a", { href: address("orders", { open: name }) }, isolated(name));
    return [count(isActive(order) ? place + 1 : null), [link, " ", state], bar, text];
  });
  return card("orders", "Orders", table(["Turn", "Order", "Progress", "#"], rows, "No order is on the line."));
}

function latestPlans({ plans }) {
  const rows = plans.map((plan) => [
    clock(plan.heard_at), boardLink(plan.id), plan.station, tag(plan.status), percent(plan.yield), latency(plan),
  ]);
  return card("plans", "Latest boards",
    table(["Time", "Board", "Saw", "Plan", "#Yield", "#Took"], rows, "None since the monitor started."));
}

function latestRefusals({ refusals }) {
  const rows = refusals.map(({ heard_at: time, id, error }) =>
    [clock(time), id ?? "\u2013", [tag("bad", error.code), " ", reason(error)]]);
  return card("refusals", "Latest refusals", table(["Time", "Board", "Reason"], rows, "None since the monitor started."));
}

export class LineView {
  name = "line-view";

  constructor(query) {
    const minutes = Number(query.get("minutes"));
    this.minutes = SPANS.has(minutes) ? minutes : 5;
  }

  refresh({ status }) {
    return addPieces(status.orders);
  }

  render(line) {
    const span = SPANS.get(this.minutes);
    return [
      h("div", { class: "title" },
        h("h1", {}, "The line", unit && [" ", tag("plain", `in ${UNIT_NAMES[unit]}`)]),
        h("div", { class: "choice" }, [...SPANS].map(([minutes, text]) =>
          h("a", { href: address("./", { minutes }), "aria-current": minutes === this.minutes && "true" }, text)))),
      h("div", { class: "thirds" }, pace(line, span), yieldOverTime(line, span), timeUsed(line, span)),
      h("div", { class: "halves" }, saws(line.status), orders(line)),
      h("div", { class: "thirds" }, latestPlans(line), latestRefusals(line)),
      totals(line.status),
    ];
  }
}

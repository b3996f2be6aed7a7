// What a span of time has yielded, by period, saw, order and material.
import { Failure, get } from "./api.js";
import { barChart, legend, meter, shareChart } from "./chart.js";
import { address, card, field, h, headline, isolated, table } from "./dom.js";
import { count, moment, percent, plural, stock, traded, unit } from "./format.js";

const HOUR_MS = 3600e3, DAY_MS = 24 * HOUR_MS, FRESH_MS = 30e3;
const FEWEST_PERIODS = 8, MOST_PERIODS = 400;

// From which midnight to which, in days from the last one.
const SPANS = {
  today: ["Today", 0, 1], yesterday: ["Yesterday", -1, 0], week: ["7 days", -6, 1], month: ["30 days", -29, 1],
};

const AREAS = {
  pieces: "pieces", offcuts: "offcuts", kerf: "kerf", trim: "trim", defects: "defects", waste: "other waste",
};
const FATES = { cut: "cut", unacknowledged: "waiting", rejected: "rejected" };

const GROUPS = {
  station: { noun: "saw", nameOf: ({ name }) => name },
  order: { noun: "order", nameOf: ({ name }) => name ?? "No order" },
  material: { noun: "material", nameOf: ({ name, thickness }) => stock({ material: name, thickness }) || "Not given" },
  hour: { noun: "hour", nameOf: ({ name }) => name, ms: HOUR_MS, tick: (name) => name.slice(11, 16) },
  day: { noun: "day", nameOf: ({ name }) => name, ms: DAY_MS, tick: (name) => name.slice(5) },
};

function midnight(days) {
  const now = new Date();
  return new Date(now.getFullYear(), now.getMonth(), now.getDate() + days).getTime();
}

// As a datetime-local field has it.
const localTime = (ms) => new Date(ms - 60e3 * new Date(ms).getTimezoneOffset()).toISOString().slice(0, 16);

const split = ({ area }) => meter(Object.keys(AREAS).map((key) => [`area-${key}`, area[key]]), area.boards);

const wasteShares = ({ area }) => area.boards > 0 && h("span", { class: "quiet" }, Object.entries(AREAS)
  .filter(([key]) => key !== "pieces" && area[key] > 0)
  .map(([key, name], index) => [index > 0 && ", ", h("span", { class: "measures" }, `${name} ${percent(area[key] / area.boards)}`)]));

// The daemon keeps times of over a day ago by the quarter of an hour, so it may not have summed just what was asked.
function summed({ from_unix_ms: from, to_unix_ms: to, time_zone: lineZone, to: lineTime }, asked) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone, isMoved = from !== asked.from || to !== asked.to;
  const isLineElsewhere = lineTime.slice(0, 16).replace(" ", "T") !== localTime(to);
  return h("p", { class: `summed ${isMoved ? "held" : "quiet"}` },
    "Summed from ", h("b", {}, moment(from)), " to ", h("b", {}, moment(to)), `, in the time zone ${zone}.`,
    isMoved && " Times of over a day ago are kept by the quarter of an hour, so this is not quite the span that you chose.",
    isLineElsewhere && ` The hours and days below, and the CSV files, are in the line's time zone, ${lineZone}.`);
}

function totals({ boards, pieces, yield: share }) {
  const tile = (name, figure, remark) => card("tile", name, headline(figure), h("p", { class: "quiet" }, remark));
  const waiting = ({ unacknowledged: more }) => (more ? `${count(more)} more waiting` : "none waiting");
  return h("div", { class: "tiles" },
    tile("Boards cut", count(boards.cut), waiting(boards)),
    tile("Yield", percent(share), "by area"),
    tile("Pieces made", count(pieces.made), [waiting(pieces), pieces.spoilt > 0 && `, ${count(pieces.spoilt)} spoilt`]),
    tile("Boards rejected", count(boards.rejected), `with ${plural(pieces.rejected - pieces.spoilt, "piece")}`),
    tile("Pieces remade", count(pieces.remade), "asked for again"));
}

// In the line's square and cubic units. Only a row by material can have a thickness.
const areaOf = (report, row, key) => row.area[key] * report.area_unit;
const volumeOf = (report, row, key) => (row.thickness ? areaOf(report, row, key) * row.thickness : null);

const rowAmounts = (report, row) => ["boards", "pieces"].map((key) => h("span", { class: "quiet amounts" }, `${key} `,
  h("b", { class: "measures" }, traded(areaOf(report, row, key), "area")),
  row.thickness && [", ", h("b", { class: "measures" }, traded(volumeOf(report, row, key), "volume"))]));

function woodUsed(byMaterial) {
  const { rows, total } = byMaterial, sum = (amount) => rows.reduce((all, row) => all + (amount(row) ?? 0), 0);
  const leftOut = sum((row) => (row.thickness ? 0 : areaOf(byMaterial, row, "boards")));
  const hasVolume = rows.some((row) => row.thickness && row.area.boards > 0);
  const amounts = (key) => [h("b", {}, traded(areaOf(byMaterial, total, key), "area")),
    hasVolume && [" and ", h("b", {}, traded(sum((row) => volumeOf(byMaterial, row, key)), "volume"))]];
  return h("p", { class: "used" }, "Boards: ", amounts("boards"), ". Pieces: ", amounts("pieces"), ".",
    leftOut > 0 && (hasVolume ? ` The volumes leave out ${traded(leftOut, "area")} of boards that had no thickness.`
      : " There is no volume, since no board had a thickness."));
}

function wood(report, byMaterial) {
  const { total } = report, { area } = total;
  return card("wood", "Where the wood went", unit && woodUsed(byMaterial), split(total),
    legend(Object.entries(AREAS).map(([key, name]) =>
      [`area-${key}`, [h("b", {}, percent(area.boards ? area[key] / area.boards : null)), ` ${name}`,
        unit && `, ${traded(areaOf(report, total, key), "area")}`]])));
}

// A report leaves out the periods that had no boards, and a chart must not.
export function periods({ by, rows }) {
  const placeOf = (row) => Math.max(0, 1 + Math.round((row.from_unix_ms - rows[0].to_unix_ms) / GROUPS[by].ms));
  const places = new Map(rows.map((row, index) => [index && placeOf(row), row]));
  return Array.from({ length: Math.max(...places.keys(), FEWEST_PERIODS - 1) + 1 }, (_, place) => places.get(place))
    .slice(-MOST_PERIODS);
}

function charts(report) {
  const { noun, tick } = GROUPS[report.by], rows = periods(report), ticks = rows.map((row) => row && tick(row.name));
  const boards = rows.map((row) => row?.boards ?? { cut: 0, unacknowledged: 0, rejected: 0 });
  return h("div", { class: "halves" },
    card("boards-chart", `Boards by ${noun}`,
      barChart(`Boards by ${noun}`, boards, Object.keys(FATES), ticks), legend(Object.entries(FATES))),
    card("yield-chart", `Yield by ${noun}`,
      shareChart(`Yield by ${noun}`, rows.map((row) => ({ yield: row?.yield ?? null })), ["yield"], ticks),
      legend([["yield", "area of the pieces over area of the boards"]])));
}

function breakdown(report, span) {
  const { by, rows } = report, { noun, nameOf } = GROUPS[by];
  const shared = ({ boards }) => boards.shared > 0 && h("span", { class: "quiet" }, ` + ${count(boards.shared)} shared`);
  const isBySaw = by === "station"; // a remake belongs to no saw
  const cells = rows.filter((row) => !isBySaw || row.name !== null).map((row) => [
    isolated(nameOf(row)),
    [count(row.boards.planned), shared(row)],
    ...[row.boards.cut, row.boards.rejected, row.pieces.made, row.pieces.rejected].map(count),
    count(isBySaw ? null : row.pieces.remade),
    percent(row.yield),
    [split(row), wasteShares(row), unit && rowAmounts(report, row)],
  ]);
  const download = `sawline-${report.from.slice(0, 10)}-by-${noun}.csv`;
  return card(`breakdown by-${noun}`,
    [`By ${noun}`, h("a", { href: address("report.csv", { ...span, by }), download }, "Download CSV")],
    table([noun[0].toUpperCase() + noun.slice(1), "#Boards planned", "#Boards cut", "#Boards rejected", "#Pieces made",
      "#Pieces rejected", "#Pieces remade", "#Yield", "Where the wood went"], cells));
}

export class ReportView {
  name = "report-view";
  title = "Report";
  reports = [];
  refusal = null;
  askedAt = -Infinity;

  constructor(query) {
    const [from, to] = ["from", "to"].map((name) => Date.parse(query.get(name)));
    this.given = !Number.isNaN(from + to) && { from: Math.max(from, 0), to: Math.max(to, 0) };
    this.choice = !this.given && (Object.hasOwn(SPANS, query.get("span")) ? query.get("span") : "today");
  }

  get span() {
    return this.given || { from: midnight(SPANS[this.choice][1]), to: midnight(SPANS[this.choice][2]) };
  }

  async refresh() {
    const { span } = this;
    if (performance.now() - this.askedAt < FRESH_MS) return;
    const groups = ["station", "order", "material", span.to - span.from > 3 * DAY_MS ? "day" : "hour"];
    try {
      if (span.to <= span.from) throw new Failure("its end must come after its start", 400);
      this.reports = await Promise.all(groups.map((by) => get("api/report", { ...span, by })));
      this.asked = span;
    } catch (failure) {
      if (failure.status !== 400) throw failure;
      this.refusal = `There is no report for this span: ${failure.message}`;
    }
    this.askedAt = performance.now();
  }

  render() {
    const { span } = this, overTime = this.reports.at(-1);
    const time = (name, text) => field(text, h("input",
      { name, type: "datetime-local", value: localTime(overTime?.[`${name}_unix_ms`] ?? span[name]), required: "" }));
    return [
      h("div", { class: "title" },
        h("h1", {}, "Report"),
        h("div", { class: "choice" }, Object.entries(SPANS).map(([name, [text]]) =>
          h("a", { href: address("report", { span: name }), "aria-current": name === this.choice && "true" }, text))),
        h("form", { class: "span", action: "report" }, time("from", "From"), time("to", "to"), h("button", {}, "Show"))),
      overTime && summed(overTime, this.asked),
      overTime?.rows.length > 0
        ? [totals(overTime.total), wood(overTime, this.reports.find(({ by }) => by === "material")), charts(overTime),
          this.reports.map((report) => breakdown(report, span))]
        : h("p", { class: "notice" }, this.refusal ?? "No board was planned in this time."),
    ];
  }
}

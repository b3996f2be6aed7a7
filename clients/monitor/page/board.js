// One board, by its id or one of its labels.
import { address, boardLink, button, card, h, isolated, table, tag } from "./dom.js";
import { wholeBoard } from "./drawing.js";
import { findBoard, lookUp, planQuery } from "./find.js";
import {
  clock, count, distance, kerfOf, latency, length, moment, percent, plural, reason, size, stock, withUnit,
} from "./format.js";
import { chooseOptions, describe, isUncut, printLabels, resultTag, save } from "./plan.js";
import { planAgain } from "./replan.js";
import { howToAct, mayManage, mayWork } from "./session.js";
import { layoutOf } from "./steps.js";

const FORMATS = {
  svg: "the picture", csv: "the cuts, for a spreadsheet", dxf: "the drawing, for CAD", ptx: "the plan, for a panel saw",
  zpl: "the labels, for a label printer",
};

function sawFacts({ saw, arbor_at: arborAt }) {
  const [rip, cross] = ["rip", "cross"].map((kind) => distance(kerfOf(saw, kind)));
  return {
    Kerf: rip === cross ? rip : `rip ${rip}, cross ${cross}`,
    ...(saw.defect_margin && { "Defect margin": distance(saw.defect_margin) }),
    ...(saw.arbor && { Arbor: withUnit(saw.arbor.map(length).join(" | ")) }),
    ...(arborAt !== undefined && { "First pocket": `y = ${distance(arborAt)}` }),
  };
}

function facts({ plan, result, acknowledged_unix_ms: answeredAt, spoilt }) {
  const worth = (value) => count(Number(value.toPrecision(12)));
  const entries = {
    Saw: [h("a", { href: address("saw", { station: plan.station }) }, plan.station), `, no. ${plan.seq}`],
    Board: size(plan.board),
    ...(stock(plan.board) && { Material: isolated(stock(plan.board)) }),
    ...(plan.planned_unix_ms && { Planned: moment(plan.planned_unix_ms) }),
    ...(answeredAt && { [result === "cut" ? "Cut" : "Rejected"]: moment(answeredAt) }),
    ...(spoilt && { Spoilt: plural(spoilt.length, "piece") }),
    Defects: count(plan.defects.length),
    ...sawFacts(plan),
    Plan: tag(plan.status),
    Yield: percent(plan.yield),
    Value: worth(plan.value),
    Bound: worth(plan.bound),
    Took: latency(plan),
  };
  return h("dl", { class: "card" },
    Object.entries(entries).map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value))));
}

function pieces(plan) {
  const details = Object.entries({ cutlist: "Order", good_face: "Good face", stack: "Stack" })
    .filter(([key]) => plan.placements.some((placed) => key in placed));
  const kinds = new Map(); // a row for each size as cut, and each good face
  for (const placed of plan.placements) {
    const own = placed.rotated ? { length: placed.width, width: placed.length } : placed;
    const cells = [placed.piece, size(own), ...details.map(([key]) => placed[key] ?? "")];
    const key = JSON.stringify(cells);
    kinds.set(key, { cells, copies: (kinds.get(key)?.copies ?? 0) + 1 });
  }
  const rows = [...kinds.values()].map(({ cells, copies }) => [...cells, count(copies)]);
  const headings = ["Piece", "#Size", ...details.map(([, heading]) => heading), "#Copies"];
  return card("pieces", "Pieces", table(headings, rows, plan.note));
}

function labelled({ plan, result, acknowledged_unix_ms: answeredAt, spoilt = [] }, place) {
  const layout = { ...layoutOf(plan), spoilt }, chosen = layout.products[place];
  const frame = { width: 1200, height: Math.min(Math.max((1200 * plan.board.width) / plan.board.length, 200), 500) };
  const fate = { cut: answeredAt ? `Cut on ${moment(answeredAt)}.` : "Cut.", rejected: "Its plan was rejected." };
  return card("labelled", "The piece with this label",
    h("p", {}, describe(chosen), " ", fate[result] ?? "Not cut yet.", spoilt.includes(place) && " It was spoilt."),
    wholeBoard(layout, frame, { chosen }));
}

export class BoardView {
  name = "board-view";
  found = null; // by findBoard

  constructor(query) {
    this.title = this.text = query.get("id") ?? "";
    this.attempt = query.get("attempt");
  }

  moves = { labels: () => printLabels(this.found.fate.plan) };
  actions = {
    save: ({ format }) => save(this.found.fate.plan, format),
    options: chooseOptions,
    replan: () => planAgain(this.found.fate.plan, this.stations),
  };

  // The ids are searched only once, since that reads them all. After that the board is followed, as it may be planned,
  // answered, or planned again.
  async refresh({ status }) {
    this.stations = status.stations;
    if (!this.found) {
      let found = await findBoard(this.text, this.attempt);
      if (found.count === 1 && !this.attempt) found = await findBoard(found.ids[0]);
      const plan = found.fate?.plan, isOnePlan = plan && (this.attempt || "product" in found);
      [this.found, this.query] = [found, isOnePlan ? planQuery(plan) : { id: plan?.id ?? this.text }];
    } else if (this.found.fate?.result !== "cut" || isUncut(this.found.fate)) {
      this.found.fate = await lookUp(this.query);
    }
  }

  absence({ refusals }) {
    const refusal = refusals.find(({ id }) => id === this.text), { fate, ids, count: matches } = this.found;
    if (fate?.pending) return "This board is being planned.";
    if (refusal) return `Refused at ${clock(refusal.heard_at)} (${refusal.error.code}): ${reason(refusal.error)}`;
    if (!matches) return "The journal has no board with this id. It may have been refused, or be older than the journal keeps.";
    return [
      `This is part of the ids of ${plural(matches, "board")}.`, matches > ids.length && " These are the latest.",
      h("span", { class: "matches" }, ids.map((id) => boardLink(id))),
    ];
  }

  nextStep({ plan, result, replanned }) {
    if (replanned) return h("p", { class: "held" }, "This board was planned again. ", boardLink(plan.id, "Show the new plan"));
    if (!isUncut({ plan, result })) return false;
    return mayManage() || mayWork(plan.station)
      ? h("div", { class: "buttons" }, button("replan", "Plan it again", { kind: "primary", changes: true }))
      : howToAct("plan this board again", `as a manager or for ${plan.station}`);
  }

  render(line) {
    const { fate, product } = this.found, { plan, result } = fate ?? {};
    if (!plan) return [h("div", { class: "title" }, h("h1", {}, this.text)), h("p", { class: "notice" }, this.absence(line))];
    const hasLabels = (plan.placements.length > 0 || plan.offcuts?.length > 0) && result !== "rejected";
    return [
      h("div", { class: "title" },
        h("h1", {}, isolated(plan.id), " ", resultTag(result)),
        h("div", { class: "buttons" },
          button("labels", "Print labels", { kind: "primary", enabled: hasLabels }),
          Object.entries(FORMATS).map(([format, use]) =>
            button("save", format.toUpperCase(), { label: `Save ${use} (${format.toUpperCase()})`, data: { format } })),
          button("options", "Options"))),
      this.nextStep(fate),
      Number.isInteger(product) && labelled(fate, product),
      facts(fate),
      h("div", { class: "picture" }, h("img", { src: address("plan.svg", planQuery(plan)), alt: "The cutting plan" })),
      h("div", { class: "halves" },
        pieces(plan),
        plan.meta && card("meta", "From the scanner", h("pre", {}, JSON.stringify(plan.meta, null, 2)))),
    ];
  }
}

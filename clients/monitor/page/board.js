// One board, by its id.
import { findBoard } from "./api.js";
import { address, button, card, h, isolated, table, tag } from "./dom.js";
import { clock, count, kerfOf, latency, length, moment, percent, reason, size, stock } from "./format.js";
import { chooseOptions, printLabels, resultTag, save } from "./plan.js";

const FORMATS = {
  svg: "the picture", csv: "the cuts, for a spreadsheet", dxf: "the drawing, for CAD", ptx: "the plan, for a panel saw",
  zpl: "the labels, for a label printer",
};

function sawFacts({ saw, arbor_at: arborAt }) {
  const [rip, cross] = ["rip", "cross"].map((kind) => length(kerfOf(saw, kind)));
  return {
    Kerf: rip === cross ? rip : `rip ${rip}, cross ${cross}`,
    ...(saw.defect_margin && { "Defect margin": length(saw.defect_margin) }),
    ...(saw.arbor && { Arbor: saw.arbor.map(length).join(" | ") }),
    ...(arborAt !== undefined && { "First pocket": `y = ${length(arborAt)}` }),
  };
}

function facts(plan) {
  const worth = (value) => count(Number(value.toPrecision(12)));
  const entries = {
    Saw: [h("a", { href: address("saw", { station: plan.station }) }, plan.station), `, no. ${plan.seq}`],
    Board: size(plan.board),
    ...(stock(plan.board) && { Material: isolated(stock(plan.board)) }),
    ...(plan.planned_unix_ms && { Planned: moment(plan.planned_unix_ms) }),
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

export class BoardView {
  name = "board-view";
  fate = null;

  constructor(query) {
    this.title = this.id = query.get("id") ?? "";
  }

  moves = { labels: () => printLabels(this.fate.plan.id) };
  actions = { save: ({ format }) => save(this.fate.plan, format), options: chooseOptions };

  // A rejected board may get a new plan.
  async refresh() {
    if (this.fate?.result !== "cut") this.fate = await findBoard(this.id);
  }

  absence({ refusals }) {
    const refusal = refusals.find(({ id }) => id === this.id);
    if (this.fate.pending) return "This board is being planned.";
    if (refusal) return `Refused at ${clock(refusal.heard_at)} (${refusal.error.code}): ${reason(refusal.error)}`;
    return "The journal has no board with this id. It may have been refused, or be older than the journal keeps.";
  }

  render(line) {
    const { plan, result } = this.fate;
    if (!plan) return [h("div", { class: "title" }, h("h1", {}, this.id)), h("p", { class: "notice" }, this.absence(line))];
    // A new plan for the board needs a new address, or the old picture would stay.
    const picture = address("plan.svg", { id: plan.id, plan: `${plan.station}-${plan.seq}` });
    const hasLabels = plan.placements.length > 0 || plan.offcuts?.length > 0;
    return [
      h("div", { class: "title" },
        h("h1", {}, isolated(plan.id), " ", resultTag(result)),
        h("div", { class: "buttons" },
          button("labels", "Print labels", { kind: "primary", enabled: hasLabels }),
          Object.entries(FORMATS).map(([format, use]) =>
            button("save", format.toUpperCase(), { label: `Save ${use} (${format.toUpperCase()})`, data: { format } })),
          button("options", "Options"))),
      facts(plan),
      h("div", { class: "picture" }, h("img", { src: picture, alt: "The cutting plan" })),
      h("div", { class: "halves" },
        pieces(plan),
        plan.meta && card("meta", "From the scanner", h("pre", {}, JSON.stringify(plan.meta, null, 2)))),
    ];
  }
}

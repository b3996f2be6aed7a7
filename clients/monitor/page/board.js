// One board, by its id.
import { get } from "./api.js";
import { address, card, h, isolated, table, tag } from "./dom.js";
import { clock, count, latency, percent, reason, size } from "./format.js";

const MAX_ID_BYTES = 128;
const RESULTS = { cut: ["good", "cut"], rejected: ["bad", "rejected by the saw"] };

function facts(plan) {
  const worth = (value) => count(Number(value.toPrecision(12)));
  const entries = {
    Saw: [h("a", { href: address("saw", { station: plan.station }) }, plan.station), `, no. ${plan.seq}`],
    Board: size(plan.board),
    Defects: count(plan.defects.length),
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
  const kinds = new Map();
  for (const { piece, length, width, rotated } of plan.placements) {
    const own = rotated ? { length: width, width: length } : { length, width };
    kinds.set(piece, { ...own, copies: (kinds.get(piece)?.copies ?? 0) + 1 });
  }
  const rows = [...kinds].map(([name, kind]) => [name, size(kind), count(kind.copies)]);
  return card("pieces", "Pieces", table(["Piece", "#Size", "#Copies"], rows, plan.note));
}

export class BoardView {
  name = "board-view";
  fate = null;

  constructor(query) {
    this.title = this.id = query.get("id") ?? "";
  }

  async refresh() {
    const isPossible = this.id && new Blob([this.id]).size <= MAX_ID_BYTES;
    if (!isPossible) this.fate = {};
    else if (!this.fate?.result) this.fate = await get("api/lookup", { id: this.id });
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
    const file = (kind) => address(`plan.${kind}`, { id: plan.id });
    return [
      h("div", { class: "title" },
        h("h1", {}, isolated(plan.id), " ", tag(...(RESULTS[result] ?? ["plain", "not cut yet"]))),
        h("div", { class: "choice" }, ["svg", "csv", "dxf"].map((kind) =>
          h("a", { href: file(kind), download: `${plan.station}-${plan.seq}.${kind}` }, kind.toUpperCase())))),
      facts(plan),
      h("div", { class: "picture" }, h("img", { src: file("svg"), alt: "The cutting plan" })),
      h("div", { class: "halves" },
        pieces(plan),
        plan.meta && card("meta", "From the scanner", h("pre", {}, JSON.stringify(plan.meta, null, 2)))),
    ];
  }
}

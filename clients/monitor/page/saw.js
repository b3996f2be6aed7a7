// A saw's screen: the board to cut next, one cut at a time.
import { get } from "./api.js";
import { address, boardLink, h, isolated, tag } from "./dom.js";
import { abridged, kerfOf, length, percent, plural, size } from "./format.js";

const AXES = {
  cross: { low: "x1", high: "x2", edge: "left", title: "Cross-cut" },
  rip: { low: "y1", high: "y2", edge: "lower", title: "Rip" },
};

const sizeOf = (rect) => size({ length: rect.x2 - rect.x1, width: rect.y2 - rect.y1 });

const handling = ({ good_face: face, stack }) => [
  face && `, good face ${face}`,
  stack && [", for stack ", isolated(abridged(stack))],
];

// An offset below 0 puts the first pocket's edge off the board.
const feed = ({ arbor_at: at }) => at !== undefined && h("p", { class: "feed" },
  "Feed with the first pocket starting ",
  at === 0 ? "at" : [h("b", {}, length(Math.abs(at))), at < 0 ? " outside" : " inside"], " the board's lower edge");

// The pieces and offcuts that need no further cut after this one.
function freedBy(cut, plan) {
  const { low, high } = AXES[cut.kind];
  const parts = [{ ...cut.panel, [high]: cut.at }, { ...cut.panel, [low]: cut.at + kerfOf(plan.saw, cut.kind) }];
  const kept = [
    ...plan.placements.map((p) => ({ ...p, name: p.piece, x1: p.x, y1: p.y, x2: p.x + p.length, y2: p.y + p.width })),
    ...(plan.offcuts ?? []).map((offcut) => ({ name: "offcut", ...offcut })),
  ];
  const isSame = (a, b) => ["x1", "y1", "x2", "y2"].every((key) => Math.abs(a[key] - b[key]) < 5e-7);
  return kept.filter((rect) => parts.some((part) => isSame(part, rect)))
    .map((rect) => [isolated(abridged(rect.name)), ` (${sizeOf(rect)})`, handling(rect)]);
}

function instruction(plan, index) {
  const cut = plan.cuts[index];
  if (!cut) {
    const isWhole = plan.placements.length > 0;
    return h("div", { class: "instruction" },
      h("p", { class: "kind" }, isWhole ? "No cut is needed" : "Nothing to cut"),
      h("p", {}, isWhole ? ["The board is one ", isolated(abridged(plan.placements[0].piece)),
        handling(plan.placements[0]), "."] : plan.note));
  }
  const { low, edge, title } = AXES[cut.kind];
  const fence = cut.at - cut.panel[low];
  const freed = freedBy(cut, plan);
  return h("div", { class: "instruction" },
    h("div", {},
      h("p", { class: "step" }, `Cut ${index + 1} of ${plan.cuts.length}`),
      h("p", { class: "kind" }, title, cut.stage === 0 && " (trim)")),
    h("div", { class: "setting" }, h("p", {}, "Fence"), h("p", { class: "fence" }, length(fence))),
    h("div", {},
      h("p", {}, `From the ${edge} edge of the ${sizeOf(cut.panel)} panel`, fence < 0 && "; the blade overhangs it"),
      freed.length > 0 && h("p", { class: "frees" }, freed.map((one, i) => [i === 0 ? "Frees " : " and ", one]))));
}

const button = (action, text, isEnabled, kind) =>
  h("button", { "data-action": action, disabled: !isEnabled && "", class: kind }, text);

export class SawView {
  name = "saw-view";
  keys = { ArrowLeft: "previous-cut", ArrowRight: "next-cut" };
  plan = null;
  cut = 0;
  chosen = null; // the seq that the sawyer has paged to; null follows the saw's acknowledgements
  seq = 1; // of the plan shown, or of the one to come
  startedAt = NaN;

  constructor(query) {
    this.title = this.station = query.get("station") ?? "";
  }

  saw({ status }) {
    return Object.hasOwn(status.stations, this.station) ? status.stations[this.station] : null;
  }

  async refresh(line) {
    const saw = this.saw(line);
    // A daemon with no journal numbers its plans afresh, and a wrong plan must not stay on the screen.
    const startedAt = Date.now() / 1000 - line.status.uptime_s;
    const hasRestarted = !(Math.abs(startedAt - this.startedAt) < 3);
    if (saw && (this.chosen === saw.next_seq || this.chosen > saw.seq)) this.chosen = null;
    const seq = saw && (this.chosen ?? saw.next_seq);
    if (hasRestarted || seq !== this.plan?.seq) {
      const { plans } = seq ? await get("api/fetch", { station: this.station, after: seq - 1 }) : { plans: [] };
      if (plans[0]?.id !== this.plan?.id || !plans[0]?.cuts[this.cut]) this.cut = 0;
      this.plan = plans[0] ?? null;
      if (this.chosen) this.chosen = this.plan?.seq ?? null; // retention may have dropped the one asked for
      this.startedAt = startedAt;
    }
    this.seq = this.plan?.seq ?? saw?.seq + 1;
  }

  // Returns whether another plan has to be fetched.
  act(name) {
    const step = name.startsWith("next") ? 1 : -1;
    if (name.endsWith("cut")) {
      if (this.plan?.cuts[this.cut + step]) this.cut += step;
      return false;
    }
    this.chosen = name === "follow" ? null : this.seq + step;
    return true;
  }

  render(line) {
    const saw = this.saw(line), plan = this.plan;
    if (!saw) return h("p", { class: "notice" }, `This line has no saw named \u201c${this.station}\u201d.`);
    return [
      h("div", { class: "title" },
        h("h1", {}, this.station, " ",
          saw.paused && tag("warn", "paused"),
          tag("plain", `${plural(saw.next_seq ? saw.seq - saw.next_seq + 1 : 0, "board")} waiting`)),
        h("div", { class: "paging" },
          this.chosen && button("follow", "Back to the board in turn", true, "primary"),
          button("previous-board", "\u2039 Board", this.seq > 1),
          button("next-board", "Board \u203a", this.seq < saw.seq))),
      plan ? this.steps(plan) : h("p", { class: "notice" }, "No board is waiting."),
    ];
  }

  steps(plan) {
    return [
      h("p", { class: "board" },
        this.chosen && tag("warn", "not in turn"), " ",
        `No. ${plan.seq} \u00b7 `, boardLink(plan.id, abridged(plan.id)),
        ` \u00b7 ${size(plan.board)} \u00b7 yield ${percent(plan.yield)}`),
      feed(plan),
      instruction(plan, this.cut),
      h("div", { class: "picture" }, h("img", {
        src: address("plan.svg", { id: plan.id, cut: plan.cuts.length && this.cut + 1 }),
        alt: "The board, with this cut and its panel marked",
      })),
      h("div", { class: "stepping" },
        button("previous-cut", "\u2039 Previous cut", this.cut > 0),
        button("next-cut", "Next cut \u203a", this.cut + 1 < plan.cuts.length, "primary")),
    ];
  }
}

// A saw's screen: the board to cut next, one setting of the fence at a time.
import { findBoard, get, post } from "./api.js";
import { announce, answer, ask, cancel, tell } from "./dialog.js";
import { boardLink, button, field, h, isolated, tag } from "./dom.js";
import { closeUp, overview } from "./drawing.js";
import { abridged, plural, size, stock } from "./format.js";
import { instruction } from "./instruction.js";
import { printLabels, resultTag } from "./plan.js";
import { carryOut, howToAct, mayManage, mayWork, send, session } from "./session.js";
import { productsOf, stepsOf } from "./steps.js";
import { recall, remember } from "./storage.js";

const REASONS = [
  "Defect that the scan missed", "Split or warped", "Wrong size or material", "Miscut", "Saw fault", "Board is missing",
];
const CONTACT_MS = 3000;

// For this long after the board or the pause has changed, a tap was meant for what stood there before.
const SETTLE_MS = 1200;

export class SawView {
  name = "saw-view";
  needsLogin = true;
  keys = { ArrowLeft: "previous-step", ArrowRight: "next-step" };
  saw = null;
  plan = null;
  layout = null; // what the plan's steps and pictures are made from
  result = null; // of a plan that is not in turn
  step = 0;
  seq = 1; // of the plan shown, or of the one to come
  answered = 0; // the highest seq that this screen has answered, which the status may not show yet
  startedAt = NaN;
  contactAt = -Infinity;
  changedAt = -Infinity;
  frames = { overview: { width: 1, height: 1 }, "close-up": { width: 1, height: 1 } };

  constructor(query, redraw) {
    this.title = this.station = query.get("station") ?? "";
    this.redraw = redraw;
    this.storageKey = `place at ${this.station}`;
    // The step reached in the board in turn, and in one that the sawyer has turned to, each as { id, seq, step }.
    this.places = recall(this.storageKey);
    this.chosen = this.places.aside?.seq ?? null; // null follows the saw's acknowledgements
  }

  get inTurn() {
    return Math.max(this.saw.next_seq ?? this.saw.seq + 1, this.answered + 1);
  }

  get isSettled() {
    return performance.now() - this.changedAt >= SETTLE_MS;
  }

  // Whether the board on the screen can be answered now.
  get isOpen() {
    return Boolean(this.plan) && !this.result && this.isSettled;
  }

  unsettle() {
    this.changedAt = performance.now();
    setTimeout(this.redraw, SETTLE_MS + 20);
  }

  async refresh({ status }) {
    this.saw = Object.hasOwn(status.stations, this.station) ? status.stations[this.station] : null;
    if (!this.saw) return;
    // A daemon with no journal numbers its plans afresh, and a wrong plan must not stay on the screen.
    const startedAt = Date.now() / 1000 - status.uptime_s;
    const hasRestarted = !(Math.abs(startedAt - this.startedAt) < 3);
    if (hasRestarted) this.answered = 0;
    if (this.chosen === this.inTurn) [this.chosen, this.places] = [null, { inTurn: this.places.aside }];
    if (this.chosen > this.saw.seq) this.chosen = null;
    const seq = this.chosen ?? this.inTurn;
    if (hasRestarted || seq !== this.plan?.seq) {
      const { plans } = await get("api/fetch", { station: this.station, after: seq - 1 });
      this.take(plans[0] ?? null);
      this.startedAt = startedAt;
    }
    this.seq = this.plan?.seq ?? this.saw.seq + 1;
    this.result = this.chosen && await this.resultOf(this.plan);
    this.keepPlace();
    this.keepContact();
  }

  take(plan) {
    if (plan?.id !== this.plan?.id || plan?.seq !== this.plan?.seq) this.unsettle();
    if (this.chosen) this.chosen = plan?.seq ?? null; // retention may have dropped the one asked for
    this.plan = plan;
    if (!plan) return;
    this.layout = { board: plan.board, defects: plan.defects, products: productsOf(plan), steps: stepsOf(plan) };
    const place = Object.values(this.places).find((one) => one?.id === plan.id && one.seq === plan.seq);
    this.step = this.layout.steps[place?.step] ? place.step : 0;
  }

  // Only a rejected board is planned again, and `lookup` then gives the new plan.
  async resultOf({ id, station, seq }) {
    const { plan, result } = await get("api/lookup", { id });
    return plan?.station === station && plan.seq === seq ? result : "rejected";
  }

  keepPlace() {
    const here = this.plan && { id: this.plan.id, seq: this.plan.seq, step: this.step };
    this.places = this.chosen ? { inTurn: this.places.inTurn, aside: here } : { inTurn: here };
    remember(this.storageKey, this.places);
  }

  // Also from behind another tab, such as that of the labels. A failure needs no word of its own, since the next
  // refresh meets it too.
  keepContact() {
    if (!session.user || !mayWork(this.station) || performance.now() - this.contactAt < CONTACT_MS) return;
    this.contactAt = performance.now();
    post("api/contact", { station: this.station }, session.token).catch(() => {});
    if (this.wakeLock?.released !== false) navigator.wakeLock?.request().then((lock) => (this.wakeLock = lock), () => {});
  }

  moves = {
    "previous-step": () => this.stepBy(-1),
    "next-step": () => this.stepBy(1),
    labels: () => printLabels(this.plan.id),
    "full-screen": () =>
      (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()),
  };

  actions = {
    "previous-board": () => (this.chosen = this.seq - 1),
    "next-board": () => (this.chosen = this.seq + 1),
    follow: () => (this.chosen = null),
    skipped: () => this.showSkipped(),
    find: ({ id }) => this.find(id),
    done: () => this.isOpen && this.done(this.plan),
    reject: () => this.isOpen && this.reject(this.plan),
    pause: () => this.switchTo("pause"),
    resume: () => this.switchTo("resume"),
  };

  stepBy(count) {
    if (this.plan && this.layout.steps[this.step + count]) this.step += count;
    this.keepPlace();
  }

  async find(id) {
    const { plan, pending } = await findBoard(id);
    const name = abridged(plan?.id ?? id);
    if (plan?.station === this.station) {
      this.chosen = plan.seq === this.inTurn ? null : plan.seq;
    } else if (plan) {
      await tell("This board is for another saw", [boardLink(plan.id, name), ` is no. ${plan.seq} of ${plan.station}.`]);
    } else if (pending) {
      await tell("This board is being planned", ["Look for ", isolated(name), " again in a moment."]);
    } else {
      await tell("No such board", ["The line has no plan for ", isolated(name), "."]);
    }
  }

  // Each press goes on to the next. One that retention has dropped has no id, and cannot be shown.
  async showSkipped() {
    const { plans } = await get("api/skipped", { station: this.station });
    const seqs = plans.filter(({ id }) => id).map(({ seq }) => seq);
    this.chosen = seqs.find((seq) => seq > this.seq) ?? seqs[0] ?? null;
  }

  skipWarning({ seq }) {
    const skipped = seq - this.inTurn;
    return skipped > 0 && h("p", {}, `This skips the ${plural(skipped, "board")} before it. `,
      "To come back to a skipped board, scan it or press Skipped.");
  }

  // An answer cannot be taken back, so one that comes early or out of turn is asked about first.
  async done(plan) {
    const left = this.layout.steps.length - 1 - this.step;
    const doubts = [left > 0 && h("p", {}, `It has ${plural(left, "more step")}.`), this.skipWarning(plan)];
    const isSure = !doubts.some(Boolean) ||
      await ask(`Is board no. ${plan.seq} cut?`, doubts, cancel("Not yet"), answer("done", "Yes, it is cut", "go"));
    if (isSure) await this.acknowledge(plan, "done", {}, "done");
  }

  async reject(plan) {
    const reply = await ask(`Why reject board no. ${plan.seq}?`, [
      h("p", {}, "All its pieces go back to their orders."),
      this.skipWarning(plan),
      h("div", { class: "reasons" }, REASONS.map((reason) => h("button", { value: reason, formnovalidate: "" }, reason))),
      h("div", { class: "other" },
        field("Another reason",
          h("input", { name: "other", required: "", pattern: ".*\\S.*", maxlength: 60, autocomplete: "off" })),
        answer("other", "Reject", "stop")),
    ], cancel());
    if (!reply) return;
    const reason = reply.answer === "other" ? reply.other.trim() : reply.answer;
    await this.acknowledge(plan, "reject", { reason }, "rejected");
  }

  async acknowledge({ station, seq }, route, details, outcome) {
    if (await carryOut(`mark board no. ${seq} as ${outcome}`, () => send(`api/${route}`, { station, seq, ...details }))) {
      this.answered = Math.max(this.answered, seq);
      this.chosen = null;
      announce(`Board no. ${seq} is ${outcome}.`);
    }
    this.unsettle();
  }

  async switchTo(state) {
    await carryOut(`${state} ${this.station}`, () => send(`api/${state}`, { station: this.station }));
    this.unsettle();
  }

  // The pictures are drawn again if their frames have changed.
  afterRender() {
    const before = JSON.stringify(this.frames);
    for (const name of Object.keys(this.frames)) {
      const frame = document.querySelector(`.${name}`);
      if (frame) this.frames[name] = { width: frame.clientWidth, height: frame.clientHeight };
    }
    return JSON.stringify(this.frames) !== before;
  }

  render() {
    const { saw, plan, layout } = this;
    if (!saw) return h("p", { class: "notice" }, `This line has no saw named \u201c${this.station}\u201d.`);
    const step = layout?.steps[this.step], isPlank = plan?.board.length > 4 * plan?.board.width;
    return [
      this.heading(),
      plan ? h("div", { class: `work ${isPlank ? "plank" : "sheet"}` },
        instruction(plan, layout, this.step, mayWork(this.station) && !this.result),
        h("div", { class: "overview" }, overview(layout, step, this.frames.overview)),
        h("div", { class: "close-up" }, closeUp(layout, step, this.frames["close-up"])))
        : h("p", { class: "notice" },
          saw.paused ? "This saw is paused, and gets no new boards." : "No board is waiting.",
          saw.skipped > 0 && h("small", {}, "Press Skipped to say what became of the boards that were left out.")),
      this.controls(),
    ];
  }

  heading() {
    const { saw, plan } = this, pause = saw.paused ? ["resume", "Resume", "primary"] : ["pause", "Pause"];
    return h("div", { class: "saw-title" },
      h("div", {},
        h("h1", {}, this.station, " ",
          saw.paused && tag("warn", "paused"),
          tag("plain", `${plural(Math.max(saw.seq - this.inTurn + 1, 0), "board")} waiting`)),
        plan && h("p", { class: "board" },
          this.chosen &&
            (this.result ? resultTag(this.result) : tag("warn", plan.seq < this.inTurn ? "skipped" : "not in turn")),
          h("b", {}, `No. ${plan.seq}`), " \u00b7 ", boardLink(plan.id, abridged(plan.id)), " \u00b7 ",
          h("span", { class: "measures" }, size(plan.board)),
            stock(plan.board) && [" \u00b7 ", isolated(abridged(stock(plan.board)))])),
      h("div", { class: "tools" },
        button("follow", "In turn", { enabled: Boolean(this.chosen), kind: this.chosen && "primary" }),
        button("skipped", `Skipped: ${saw.skipped}`, { enabled: saw.skipped > 0, kind: "wary" }),
        button("previous-board", "\u2039 Board", { enabled: this.seq > 1 }),
        button("next-board", "Board \u203a", { enabled: this.seq < saw.seq }),
        button("labels", "Labels", { enabled: Boolean(plan) && this.layout.products.length > 0 }),
        (mayWork(this.station) || mayManage()) &&
          button(pause[0], pause[1], { enabled: this.isSettled, kind: pause[2], changes: true }),
        document.fullscreenEnabled && button("full-screen", "\u2922", { label: "Full screen" })));
  }

  // Each button keeps its place, so that a second tap on Next never lands on Done.
  controls() {
    const { isOpen } = this, mayAct = mayWork(this.station);
    const hasNext = Boolean(this.plan) && this.step + 1 < this.layout.steps.length;
    return h("div", { class: "controls" },
      mayAct && button("reject", "Reject", { enabled: isOpen, kind: "wary", changes: true }),
      button("previous-step", "\u2039 Back", { enabled: Boolean(this.plan) && this.step > 0 }),
      button("next-step", "Next \u203a", { enabled: hasNext, kind: "primary" }),
      mayAct ? button("done", "\u2713 Done", { enabled: isOpen, kind: !hasNext && "go", changes: true })
        : howToAct("mark boards as done", `for ${this.station}`));
  }
}

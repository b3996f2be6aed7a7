// A saw's screen: the board to cut next, one setting of the fence at a time.
import { get, post } from "../api.js";
import { announce, answer, ask, cancel, tell } from "../dialog.js";
import { boardLink, button, field, h, isolated, tag } from "../dom.js";
import { closeUp, overview, wholeBoard } from "../drawing.js";
import { findBoard, planQuery } from "../find.js";
import { abridged, count, plural, size, stock } from "../format.js";
import { describe, printLabels, resultTag } from "../plan.js";
import { planAgain } from "../replan.js";
import { carryOut, howToAct, mayManage, mayWork, send, session } from "../session.js";
import { layoutOf } from "../steps.js";
import { recall, remember, THIS_TAB } from "../storage.js";
import { instruction } from "./instruction.js";
import { aboutBoard } from "./pieces.js";
import { changePlace, placeOf, placesWithMarks } from "./places.js";

const MISSED_DEFECT = "Defect that the scan missed", MISSING = "Board is missing";

// With whether the board is at fault, and not the saw.
const REASONS = new Map([
  [MISSED_DEFECT, true], ["Split or warped", true], ["Wrong size or material", true], ["Miscut", false],
  ["Saw fault", false], [MISSING, true],
]);

// The classes of saw.css that make room in an instruction.
const SQUEEZES = ["tight", "tighter", "tightest"];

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
  fate = null; // the daemon's `lookup`, of a plan that has been answered
  showsPieces = false; // in place of the steps
  scanned = null; // the seq and any product of a scan, until the next refresh begins
  product = null; // the place of the one that was tapped or scanned
  seq = 1; // of the plan shown, or of the one to come
  answered = 0; // the highest seq that this screen has answered, which the status may not show yet
  startedAt = NaN;
  contactAt = -Infinity;
  changedAt = -Infinity;
  frames = { overview: { width: 1, height: 1 }, "close-up": { width: 1, height: 1 } };

  constructor(query, redraw) {
    this.title = this.station = query.get("station") ?? "";
    this.redraw = redraw;
    this.storageKey = `board chosen at ${this.station}`;
    this.chosen = recall(this.storageKey, THIS_TAB).seq ?? null; // null follows the saw's acknowledgements
  }

  get step() {
    const { step } = placeOf(this.plan);
    return this.layout.steps[step] ? step : 0;
  }

  get spoilt() {
    if (this.fate) return this.fate.spoilt ?? [];
    return placeOf(this.plan).spoilt.filter((place) => place < this.plan.placements.length);
  }

  get showsSteps() {
    return Boolean(this.plan) && !this.fate && !this.showsPieces;
  }

  get inTurn() {
    return Math.max(this.saw.next_seq ?? this.saw.seq + 1, this.answered + 1);
  }

  get isSettled() {
    return performance.now() - this.changedAt >= SETTLE_MS;
  }

  // Whether the board on the screen can be answered now.
  get isOpen() {
    return Boolean(this.plan) && !this.fate && this.isSettled;
  }

  unsettle() {
    this.changedAt = performance.now();
    setTimeout(this.redraw, SETTLE_MS + 20);
  }

  async refresh({ status }) {
    this.stations = status.stations;
    this.saw = Object.hasOwn(status.stations, this.station) ? status.stations[this.station] : null;
    if (!this.saw) return;
    // A daemon with no journal numbers its plans afresh, and a wrong plan must not stay on the screen.
    const startedAt = Date.now() / 1000 - status.uptime_s;
    const hasRestarted = !(Math.abs(startedAt - this.startedAt) < 3);
    if (hasRestarted) this.answered = 0;
    const { scanned } = this;
    if (scanned) [this.chosen, this.scanned] = [scanned.seq, null];
    if (this.chosen === this.inTurn || this.chosen > this.saw.seq) this.chosen = null;
    const seq = this.chosen ?? this.inTurn;
    let { plan } = this;
    if (hasRestarted || seq !== plan?.seq) {
      [plan = null] = (await get("api/fetch", { station: this.station, after: seq - 1 })).plans;
      this.startedAt = startedAt;
    }
    if (this.chosen) this.chosen = plan?.seq ?? null; // retention may have dropped the one asked for
    this.take(plan, this.chosen && await this.fateOf(plan));
    if (scanned && scanned.seq === plan?.seq) this.choose(scanned.product);
    remember(this.storageKey, { seq: this.chosen }, THIS_TAB);
    this.keepContact();
    if (mayWork(this.station)) await this.sendLeftMarks();
  }

  // Done sends the marks of spoilt pieces, but a saw's own driver may answer for the board first.
  async sendLeftMarks() {
    for (const place of placesWithMarks(this.station).filter(({ seq }) => seq < this.inTurn)) {
      const { station, seq, spoilt } = place, fate = await this.fateOf(place);
      const reply = fate?.result === "cut" && await post("api/done", { station, seq, spoilt }, session.token).catch(() => {});
      if (reply || fate?.result === "rejected") changePlace(place, { spoilt: [] });
      if (reply) this.tellOfSpoilt(`Board no. ${seq} is done.`, spoilt.length, reply);
    }
  }

  take(plan, fate) {
    if (plan?.id !== this.plan?.id || plan?.seq !== this.plan?.seq) {
      this.unsettle();
      this.choose(null);
    }
    if (plan !== this.plan) this.layout = plan && layoutOf(plan);
    Object.assign(this, { plan, fate, seq: plan?.seq ?? this.saw.seq + 1 });
  }

  // Null until it is answered. A plan that the journal no longer has counts as rejected.
  async fateOf(plan) {
    const fate = await get("api/lookup", planQuery(plan));
    const isSame = fate.plan?.station === plan.station && fate.plan.seq === plan.seq;
    return isSame ? fate.result && fate : { result: "rejected", replanned: Boolean(fate.plan) };
  }

  choose(product) {
    this.product = product ?? null;
    this.showsPieces = this.product !== null;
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
    labels: () => printLabels(this.plan),
    "show-pieces": () => (this.showsPieces = true),
    "show-cuts": () => this.choose(null),
    tap: (point) => this.tap(point),
    unspoil: () => changePlace(this.plan, { spoilt: this.spoilt.filter((place) => place !== this.product) }),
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
    spoil: () => this.spoil(this.plan, this.product),
    replan: () => this.replan(this.plan),
    newer: () => this.find(this.plan.id),
    pause: () => this.switchTo("pause"),
    resume: () => this.switchTo("resume"),
  };

  stepBy(steps) {
    if (this.showsSteps && this.layout.steps[this.step + steps]) changePlace(this.plan, { step: this.step + steps });
  }

  tap({ x, y }) {
    const place = this.layout.products.findIndex(({ x1, y1, x2, y2 }) => x1 <= x && x <= x2 && y1 <= y && y <= y2);
    if (place >= 0 && (mayWork(this.station) || !this.showsSteps)) this.choose(place);
  }

  async find(text) {
    const { fate: { plan, pending } = {}, product, ids, count: matches } = await findBoard(text);
    const name = abridged(plan?.id ?? text);
    if (plan?.station === this.station) {
      this.scanned = { seq: plan.seq, product };
    } else if (plan) {
      await tell("This board is for another saw",
        [boardLink(plan.id, name, plan.attempt ?? 1), ` is no. ${plan.seq} of ${plan.station}.`]);
    } else if (pending) {
      await tell("This board is being planned", ["Look for ", isolated(name), " again in a moment."]);
    } else if (matches > 0) {
      // Even one match is asked about, since the scan of an unknown board may be a part of another's id.
      const reply = await ask("Which board do you mean?", [
        matches > ids.length && h("p", {}, `These are the latest of ${count(matches)}. Type more of the id to see others.`),
        h("ul", { class: "matches" }, ids.map((id) => h("li", {}, answer(id, isolated(id))))),
      ], cancel());
      if (reply) await this.find(reply.answer);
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
    const left = this.layout.steps.length - 1 - this.step, { spoilt } = this;
    const doubts = [left > 0 && h("p", {}, `It has ${plural(left, "more step")}.`), this.skipWarning(plan)];
    const isSure = !doubts.some(Boolean) ||
      await ask(`Is board no. ${plan.seq} cut?`, doubts, cancel("Not yet"), answer("done", "Yes, it is cut", "go"));
    const reply = isSure && await this.acknowledge(plan, "done", { spoilt }, "done");
    if (reply) await this.tellOfSpoilt(`Board no. ${plan.seq} is done.`, spoilt.length, reply);
  }

  async tellOfSpoilt(news, spoilt, { made_again: again = 0 }) {
    announce(news, again > 0 && ` ${plural(again, "piece")} will be made again.`);
    if (again < spoilt) {
      await tell(`${plural(spoilt - again, "spoilt piece")} will not be made again`,
        "No order on the line counts it. Ask the manager for a remake.");
    }
  }

  async spoil(plan, place) {
    if (!this.fate) return changePlace(plan, { spoilt: [...this.spoilt, place] });
    const isSure = await ask("Make this piece again?", h("p", {}, describe(this.layout.products[place])),
      cancel(), answer("spoil", "Yes, it is spoilt", "stop"));
    const reply = isSure && await this.send("mark the piece as spoilt", "done", plan, { spoilt: [place] });
    if (reply) await this.tellOfSpoilt("The piece is marked as spoilt.", 1, reply);
  }

  async reject(plan) {
    const reply = await ask(`Why reject board no. ${plan.seq}?`, [
      h("p", {}, "All its pieces go back to their orders. If only some are spoilt, cancel and press Spoilt."),
      this.skipWarning(plan),
      h("div", { class: "reasons" },
        [...REASONS.keys()].map((reason) => h("button", { value: reason, formnovalidate: "" }, reason))),
      h("div", { class: "other" },
        field("Another reason",
          h("input", { name: "other", required: "", pattern: ".*\\S.*", maxlength: 60, autocomplete: "off" })),
        answer("other", "Reject", "stop")),
    ], cancel());
    if (!reply) return;
    const reason = reply.answer === "other" ? reply.other.trim() : reply.answer;
    if (!await this.acknowledge(plan, "reject", { reason, board_at_fault: REASONS.get(reason) }, "rejected")) return;
    if (reason === MISSED_DEFECT && await this.replan(plan)) return;
    announce(`Board no. ${plan.seq} is rejected.`, reason !== MISSING && " To plan it again, scan it or press \u2039 Board.");
  }

  async replan(plan) {
    const isPlanned = await planAgain(plan, this.stations);
    if (isPlanned) this.chosen = null;
    return isPlanned;
  }

  // Resolves to the daemon's reply, or to null if the sawyer has given up.
  async send(deed, route, { station, seq }, details) {
    let reply = null;
    await carryOut(deed, async () => (reply = await send(`api/${route}`, { station, seq, ...details })));
    return reply;
  }

  async acknowledge(plan, route, details, outcome) {
    const reply = await this.send(`mark board no. ${plan.seq} as ${outcome}`, route, plan, details);
    if (reply) {
      changePlace(plan, { spoilt: [] });
      this.answered = Math.max(this.answered, plan.seq);
      this.chosen = null;
    }
    this.unsettle();
    return reply;
  }

  async switchTo(state) {
    await carryOut(`${state} ${this.station}`, () => send(`api/${state}`, { station: this.station }));
    this.unsettle();
  }

  // The pictures are drawn again if their frames have changed.
  afterRender() {
    const before = JSON.stringify(this.frames), words = document.querySelector(".instruction");
    for (const name of SQUEEZES) {
      if (words?.scrollHeight > words?.clientHeight) words.parentElement.classList.add(name);
    }
    for (const name of Object.keys(this.frames)) {
      const frame = document.querySelector(`.${name}`);
      if (frame?.clientWidth) this.frames[name] = { width: frame.clientWidth, height: frame.clientHeight };
    }
    return JSON.stringify(this.frames) !== before;
  }

  work() {
    const { plan, fate, step } = this, layout = { ...this.layout, spoilt: this.spoilt };
    const kind = plan.board.length > 4 * plan.board.width ? "plank" : "sheet", mayAct = mayWork(this.station);
    if (!this.showsSteps) {
      return h("div", { class: `work whole ${kind}` },
        aboutBoard(layout, fate, this.product, mayAct),
        h("div", { class: "close-up" },
          wholeBoard(layout, this.frames["close-up"], { chosen: layout.products[this.product] })));
    }
    return h("div", { class: `work ${kind}` },
      instruction(plan, layout, step, mayAct),
      h("div", { class: "overview" }, overview(layout, layout.steps[step], this.frames.overview)),
      h("div", { class: "close-up" }, closeUp(layout, layout.steps[step], this.frames["close-up"])));
  }

  render() {
    const { saw, plan } = this;
    if (!saw) return h("p", { class: "notice" }, `This line has no saw named \u201c${this.station}\u201d.`);
    return [
      this.heading(),
      plan ? this.work()
        : h("p", { class: "notice" },
          saw.paused ? "This saw is paused, and gets no new boards." : "No board is waiting.",
          saw.skipped > 0 && h("small", {}, "Press Skipped to say what became of the boards that were left out.")),
      this.controls(),
    ];
  }

  heading() {
    const { saw, plan, fate } = this;
    const pause = saw.paused || saw.failing ? ["resume", "Resume", "primary"] : ["pause", "Pause"];
    const hasLabels = Boolean(plan) && this.layout.products.length > 0 && fate?.result !== "rejected";
    return h("div", { class: "saw-title" },
      h("div", {},
        h("h1", {}, this.station, " ",
          saw.paused && tag("warn", "paused"),
          saw.failing && tag("bad", "failing"),
          tag("plain", `${plural(Math.max(saw.seq - this.inTurn + 1, 0), "board")} waiting`)),
        plan && h("p", { class: "board" },
          this.chosen &&
            (fate ? resultTag(fate.result) : tag("warn", plan.seq < this.inTurn ? "skipped" : "not in turn")),
          h("b", {}, `No. ${plan.seq}`), " \u00b7 ", boardLink(plan.id, abridged(plan.id), plan.attempt ?? 1), " \u00b7 ",
          h("span", { class: "measures" }, size(plan.board)),
            stock(plan.board) && [" \u00b7 ", isolated(abridged(stock(plan.board)))])),
      h("div", { class: "tools" },
        button("follow", "In turn", { enabled: Boolean(this.chosen), kind: this.chosen && "primary" }),
        button("skipped", `Skipped: ${saw.skipped}`, { enabled: saw.skipped > 0, kind: "wary" }),
        button("previous-board", "\u2039 Board", { enabled: this.seq > 1 }),
        button("next-board", "Board \u203a", { enabled: this.seq < saw.seq }),
        button("labels", "Labels", { enabled: hasLabels }),
        (mayWork(this.station) || mayManage()) &&
          button(pause[0], pause[1], { enabled: this.isSettled, kind: pause[2], changes: true }),
        document.fullscreenEnabled && button("full-screen", "\u2922", { label: "Full screen" })));
  }

  // Each button keeps its place, so that a second tap on Next never lands on Done.
  controls() {
    const { isOpen } = this, mayAct = mayWork(this.station);
    const hasNext = Boolean(this.plan) && this.step + 1 < this.layout.steps.length;
    const spoilt = this.plan ? this.spoilt.length : 0;
    return h("div", { class: "controls" },
      mayAct && button("reject", "Reject", { enabled: isOpen, kind: "wary", changes: true }),
      mayAct && button("show-pieces", spoilt > 0 ? `Spoilt: ${spoilt}` : "Spoilt",
        { enabled: this.showsSteps && this.plan.placements.length > 0, kind: "wary" }),
      button("previous-step", "\u2039 Back", { enabled: this.showsSteps && this.step > 0 }),
      button("next-step", "Next \u203a", { enabled: this.showsSteps && hasNext, kind: "primary" }),
      mayAct ? button("done", "\u2713 Done", { enabled: isOpen, kind: !hasNext && "go", changes: true })
        : howToAct("mark boards as done", `for ${this.station}`));
  }
}

// A cut list on its way to the line, and how it was understood.
import { Failure, newRequestId } from "../api.js";
import { address, button, card, field, h, isolated, longTable } from "../dom.js";
import { hindrances, isAtOdds } from "../fit.js";
import { count, plural, size, stock } from "../format.js";
import { carryOut, send, session } from "../session.js";
import { howToPut, isChangeOf, originalOf } from "./questions.js";
import { inPageWords, Settings, UNITS } from "./settings.js";

const MOST_REMARKS = 8;
const NAME_PATTERN = String.raw`(?=.*\S)[^\\:*?"<>\|]*`;

// The file's name, less its ending and what a list's name may not have.
const nameFor = (file) => file.replace(/\.[^.]*$/, "").replace(/[/\\:*?"<>|]/g, "-").replace(/^[.~\s]+/, "");

function remark({ sheet, row, column, message }) {
  const place = [sheet && `sheet \u201c${sheet}\u201d`, row && `row ${row}`, column && `column \u201c${column}\u201d`]
    .filter(Boolean).join(", ");
  const sentence = `${place || "the list"} ${inPageWords(message)}.`;
  return sentence[0].toUpperCase() + sentence.slice(1);
}

// A warning speaks for all the rows that were skipped for its reason.
function remarks(warnings, skipped) {
  const isCovered = (row) => warnings.some(({ message }) => message.startsWith(row.message.split(";")[0]));
  const list = [...warnings, ...skipped.filter((row) => !isCovered(row))];
  const sentences = [...new Set(list.map(remark))], more = sentences.length - MOST_REMARKS;
  return list.length > 0 && h("ul", { class: "remarks" },
    sentences.slice(0, MOST_REMARKS).map((sentence) => h("li", {}, sentence)),
    more > 0 && h("li", {}, `And ${count(more)} more.`));
}

function amount({ pieces, quantity }) {
  return `${plural(pieces.length, "row")}, ${quantity === null ? "with no limit" : plural(quantity, "piece")}`;
}

function pieces({ pieces: list, totals }, showsAll) {
  const others = [...new Set(list.flatMap((piece) => Object.keys(piece.columns ?? {})))];
  const quantity = ({ id, quantity: copies }) =>
    (Object.hasOwn(totals ?? {}, id) ? `${count(totals[id])} in all` : copies == null ? "no limit" : count(copies));
  const rowOf = (piece) => [
    isolated(piece.id), size(piece), quantity(piece), isolated(stock(piece)), piece.rotate ? "yes" : "no",
    isolated(others.map((heading) => piece.columns?.[heading]).filter(Boolean).join(" \u00b7 ")),
  ];
  const headings = ["Piece", "#Length \u00d7 width", "#Quantity", "Material", "May turn", "Also on the label"];
  return card("understood", "The pieces that will be cut", longTable(headings, list, rowOf, { showsAll }));
}

const named = (rows, key) =>
  [...new Set(rows.map((row) => String(row[key] ?? "").trim().toLowerCase()).filter(Boolean))];

// A line that has known only one material or thickness may well have a scanner that names none.
function newDemands(rows, orders) {
  const running = Object.values(orders).flatMap((order) => order.pieces);
  return ["material", "thickness"].map((key) => [key, named([...running, ...rows], key)])
    .filter(([key, all]) => all.length > 1 && named(running, key).length < 2)
    .map(([key, all]) => h("p", { class: "demand" },
      h("b", {}, `The line will then refuse every board that does not say its ${key},`),
      ` since its orders will name more than one (`, isolated(all.join(", ")), "). The scanner or the saw's settings " +
      "have to say it. Finished orders count too, until you withdraw them."));
}

// With no unit set, the line converts nothing.
function otherUnit(unit, { status, plans }) {
  const board = !status.unit && plans.find((plan) => plan.board && isAtOdds(unit, plan.board))?.board;
  return Boolean(board) && h("p", { class: "demand" },
    h("b", {}, `The list is in ${UNITS[unit]}, but a board of ${size(board)} hardly is.`),
    " Choose the line's unit below, and the sizes are converted to it.");
}

export class Upload {
  settings = new Settings();
  startsFrom = null; // the order whose settings those began as
  reading = {}; // the monitor's latest answer
  refusal = null;
  asked = 0; // only the answer to the last request counts
  isReading = true;
  showsAll = false;

  constructor(file, redraw) {
    Object.assign(this, { file, redraw });
    this.rename(nameFor(file.name));
  }

  // A change to an order starts from that order's settings, unless the person has made their own.
  async rename(name) {
    this.name = name;
    this.isReading = true;
    const order = await send(address("api/compare", { cutlist: name }), new Blob()).catch(() => null);
    if (name === this.name && !this.settings.isTouched) {
      this.settings = new Settings(order?.settings);
      this.startsFrom = this.settings.isEmpty ? null : name;
    }
    await this.read();
  }

  set(name, value) {
    this.settings.set(name, value);
    this.read();
  }

  setColumn(letter, role) {
    this.settings.setColumn(letter, role, this.reading.columns);
    this.read();
  }

  forgetSettings() {
    Object.assign(this, { settings: Object.assign(new Settings(), { isTouched: true }), startsFrom: null });
    this.read();
  }

  get query() {
    return { file: this.file.name, ...this.settings.query };
  }

  // A copy, so that what goes on the line is what was shown, even if the file is saved again meanwhile.
  async bytes() {
    const most = session.max_upload_bytes;
    if (this.file.size > most) throw new Failure(`The file is too large: it may have ${count(most)} bytes.`, 413);
    this.copy ??= new Blob([await this.file.arrayBuffer().catch(() => {
      throw new Failure("The file cannot be opened.", 400);
    })]);
    return this.copy;
  }

  async read() {
    const asked = ++this.asked;
    let reading, refusal = null;
    this.isReading = true;
    try {
      reading = await send(address("api/preview", this.query), await this.bytes());
    } catch (failure) {
      [reading, refusal] = [failure.reply?.columns ? failure.reply : this.reading, failure];
    }
    if (asked !== this.asked) return;
    Object.assign(this, { reading, refusal, isReading: false });
    this.redraw();
  }

  // Returns whether the list is on the line. If the name brings other settings, their reading is shown first.
  async put(cutlist, orders) {
    const original = originalOf(cutlist), isCopy = !Object.hasOwn(orders, cutlist) && Object.hasOwn(orders, original);
    const kind = isCopy ? await isChangeOf(cutlist, original) : "new", shown = JSON.stringify(this.query);
    if (!kind) return false;
    const name = kind === "change" ? original : cutlist;
    if (name !== this.name) await this.rename(name);
    if (JSON.stringify(this.query) !== shown) return false;

    const ask = async (route, more) => send(address(route, { ...this.query, cutlist: name, ...more }), await this.bytes())
      .catch((failure) => Promise.reject(Object.assign(failure, { message: inPageWords(failure.message) })));
    let order;
    if (!await carryOut("put the list on the line", async () => (order = await ask("api/compare")))) return false;
    const way = order.state === "none" ? "add" : await howToPut(name, order);
    const terms = {
      version: order.version,
      ...(way !== "add" && { replace: "yes" }),
      ...(way === "afresh" && { afresh: "yes", request_id: newRequestId() }),
    };
    return Boolean(way) && carryOut("put the list on the line", () => ask("api/upload", terms));
  }

  render(line, waiting) {
    const { reading, refusal } = this, isRead = !refusal && Boolean(reading.pieces);
    return h("div", { class: `upload ${this.isReading ? "reading" : ""}` },
      h("form", { class: "title", "data-action": "put" },
        h("div", {}, h("h1", {}, "Add a cut list"), h("p", { class: "quiet" }, isolated(this.file.name),
          this.startsFrom && [", with the settings of ", isolated(this.startsFrom)],
          waiting.length > 0 && [". Next: ", isolated(waiting.map(({ name }) => name).join(", "))])),
        h("div", { class: "buttons" },
          field("Name of the order",
            h("input", { name: "name", value: this.name, required: "", pattern: NAME_PATTERN,
              title: "A name for a file, with none of \\ : * ? \" < > |", autocomplete: "off" })),
          button("cancel-upload", "Cancel"),
          h("button", { class: "primary", disabled: (!isRead || this.isReading) && "" }, "Put it on the line"))),
      this.verdict(line),
      this.settings.render(reading, line.status.unit),
      isRead && pieces(reading, this.showsAll));
  }

  verdict(line) {
    const { status, plans } = line;
    const { groups, unit, warnings = [], skipped = [], columns } = this.reading;
    if (this.refusal) {
      const isAboutList = !this.refusal.isUncertain && ![401, 403].includes(this.refusal.status);
      return h("section", { class: "card verdict bad" },
        h("h2", {}, isAboutList ? "The list cannot be used as it is" : "The list has not been read"),
        h("p", { class: "cause" }, inPageWords(this.refusal.message)),
        !isAboutList ? h("p", {}, button("read-again", "Try again"))
          : columns?.length > 0 &&
            h("p", { class: "quiet" }, "Say below what the columns mean, or correct the file and add it again."));
    }
    if (!groups) return h("section", { class: "card verdict plain" }, h("h2", {}, "Reading\u2026"));
    const rows = this.reading.pieces;
    const doubts = [otherUnit(unit, line), ...newDemands(rows, status.orders),
      ...hindrances(rows, plans).map(({ words }) => words)].filter(Boolean);
    const hasDoubts = warnings.length + doubts.length > 0;
    return h("section", { class: `card verdict ${hasDoubts ? "warn" : "good"}` },
      h("h2", {}, "The list was read", unit && `, with sizes in ${UNITS[unit] ?? unit}`,
        hasDoubts && ". Check these points:"),
      doubts,
      remarks(warnings, skipped),
      unit && !status.unit && !plans.some((plan) => plan.board) &&
        h("p", { class: "quiet" }, `The line has no unit set, so its scans have to be in ${UNITS[unit]} too.`),
      h("ul", { class: "groups" }, groups.map((group) =>
        h("li", {}, h("b", {}, isolated(stock(group) || "Any material")), `: ${amount(group)}`))));
  }
}

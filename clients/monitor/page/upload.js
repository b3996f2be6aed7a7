// A cut list on its way to the line: how it was understood, and the settings that correct that.
import { Failure } from "./api.js";
import { answer, ask, cancel, tell } from "./dialog.js";
import { address, button, card, field, h, isolated, longTable, select } from "./dom.js";
import { hindrances } from "./fit.js";
import { count, plural, size, stock } from "./format.js";
import { carryOut, send, session } from "./session.js";

const IGNORED = "ignore";
const ROLES = {
  id: "Name", length: "Length", width: "Width", size: "Whole size", quantity: "Quantity", material: "Material",
  thickness: "Thickness", grain: "Grain", rotate: "May turn", value: "Value", allow: "Defects allowed",
  allow_one_face: "Defects on one face", max_length: "Largest length", max_width: "Largest width", stack: "Stack",
  enabled: "Enabled", disabled: "Disabled", type: "Kind of row", [IGNORED]: "Ignore",
};
const UNITS = { mm: "millimetres", cm: "centimetres", m: "metres", in: "inches", ft: "feet" };
const MOST_REMARKS = 8;
const NAME_PATTERN = String.raw`(?=.*\S)[^\\:*?"<>\|]*`;

// The file's name, less its ending and what a list's name may not have.
const nameFor = (file) => file.replace(/\.[^.]*$/, "").replace(/[/\\:*?"<>|]/g, "-").replace(/^[.~\s]+/, "");

// The reader's advice on flags and side files is left out, since this page has fields for those settings.
const withoutAdvice = (message) => message.replace(/, unless default-\w+ is set$/, "")
  .replace(/; [^;]*\bmaterial-from\b[^]*$/, "; say below where the materials are")
  .replace(/; [^;]*(-column\b|\bdefault-\w+)[^]*$/, "");

function remark({ sheet, row, column, message }) {
  const place = [sheet && `sheet \u201c${sheet}\u201d`, row && `row ${row}`, column && `column \u201c${column}\u201d`]
    .filter(Boolean).join(", ");
  const sentence = `${place || "the list"} ${withoutAdvice(message)}.`;
  return sentence[0].toUpperCase() + sentence.slice(1);
}

function remarks(list) {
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

export class Upload {
  settings = new Map();
  roles = new Map(); // by a column's letter, those that the person has chosen
  reading = {}; // the monitor's latest answer
  refusal = null;
  asked = 0; // only the answer to the last request counts
  isReading = true;
  showsAll = false;

  constructor(file, redraw) {
    Object.assign(this, { file, redraw });
    this.read();
  }

  set(name, value) {
    if (name === "sheet" || name === "header-row") this.roles.clear();
    if (name === "sheet") this.settings.delete("header-row");
    if (name === "material-from" && value === "sheets") this.settings.delete("sheet");
    this.settings.set(name, value.trim());
    this.read();
  }

  // A role is taken from the column that had it.
  setColumn(letter, role) {
    for (const [other, its] of this.roles) {
      if (other === letter || (its === role && role !== IGNORED)) this.roles.delete(other);
    }
    if (role) this.roles.set(letter, role);
    this.read();
  }

  get query() {
    const query = { file: this.file.name, ...Object.fromEntries([...this.settings].filter(([, value]) => value)) };
    for (const [letter, role] of this.roles) {
      query[`${role}-column`] = [query[`${role}-column`], `$${letter}`].filter(Boolean).join();
    }
    return query;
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

  // Returns whether the list is on the line.
  async put(cutlist) {
    const query = { ...this.query, cutlist };
    const upload = async (more) => send(address("api/upload", { ...query, ...more }), await this.bytes());
    let isTaken = false, reply;
    const isAnswered = await carryOut("put the list on the line", async () => {
      reply = await upload().catch((failure) => {
        isTaken = failure.status === 409;
        if (!isTaken) throw failure;
      });
    });
    if (reply?.continues) {
      await tell([isolated(cutlist), " was on the line before"], "It goes on from where it was, so the pieces that " +
        "were made then are not made again. For a new order, withdraw it and add the file under another name.");
    }
    if (!isTaken) return isAnswered;
    const isSure = await ask(["Replace ", isolated(cutlist), "?"],
      h("p", {}, "An order of this name is on the line. If you replace its list, the pieces that are in both keep their " +
        "progress. For a new order, choose another name."),
      cancel(), answer("replace", "Replace", "stop"));
    return Boolean(isSure) && carryOut("replace the list", () => upload({ replace: "yes" }));
  }

  render(line) {
    const { reading, refusal } = this, isRead = !refusal && Boolean(reading.pieces);
    return h("div", { class: `upload ${this.isReading ? "reading" : ""}` },
      h("form", { class: "title", "data-action": "put" },
        h("div", {}, h("h1", {}, "Add a cut list"), h("p", { class: "quiet" }, isolated(this.file.name))),
        h("div", { class: "buttons" },
          field("Name of the order",
            h("input", { name: "name", value: nameFor(this.file.name), required: "", pattern: NAME_PATTERN,
              title: "A name for a file, with none of \\ : * ? \" < > |", autocomplete: "off" })),
          button("cancel-upload", "Cancel"),
          h("button", { class: "primary", disabled: (!isRead || this.isReading) && "" }, "Put it on the line"))),
      this.verdict(line),
      reading.columns?.length > 0 || reading.sheets?.length > 1
        ? card("columns", "What each column means", this.columns(), this.defaults()) : h("section", { hidden: "" }),
      isRead && pieces(reading, this.showsAll));
  }

  verdict({ status, plans }) {
    const { groups, unit, warnings = [], skipped = [], columns } = this.reading;
    if (this.refusal) {
      const isAboutList = !this.refusal.isUncertain && ![401, 403].includes(this.refusal.status);
      return h("section", { class: "card verdict bad" },
        h("h2", {}, isAboutList ? "The list cannot be used as it is" : "The list has not been read"),
        h("p", { class: "cause" }, withoutAdvice(this.refusal.message)),
        !isAboutList ? h("p", {}, button("read-again", "Try again"))
          : columns?.length > 0 &&
            h("p", { class: "quiet" }, "Say below what the columns mean, or correct the file and add it again."));
    }
    if (!groups) return h("section", { class: "card verdict plain" }, h("h2", {}, "Reading\u2026"));
    const rows = this.reading.pieces;
    const doubts = [...newDemands(rows, status.orders), ...hindrances(rows, plans).map(({ words }) => words)];
    const hasDoubts = warnings.length + doubts.length > 0;
    return h("section", { class: `card verdict ${hasDoubts ? "warn" : "good"}` },
      h("h2", {}, "The list was read", unit && `, with sizes in ${UNITS[unit] ?? unit}`,
        hasDoubts && ". Check these points:"),
      doubts,
      remarks([...warnings, ...skipped]),
      h("ul", { class: "groups" }, groups.map((group) =>
        h("li", {}, h("b", {}, isolated(stock(group) || "Any material")), `: ${amount(group)}`))));
  }

  columns() {
    const { columns, rows } = this.reading;
    const chooser = ({ letter, heading, role, ignored }) => {
      const chosen = this.roles.get(letter) ?? (ignored ? IGNORED : role ?? "");
      // A role that comes from the heading can be changed or ignored, but no setting takes it away.
      const mayClear = !role || this.roles.has(letter);
      const choices = { ...(role === "unit" && { unit: "Unit" }), ...ROLES, ...(mayClear && { "": "Label only" }) };
      const attributes = { name: letter, "data-action": "column", "aria-label": `Column ${heading || letter}` };
      return select({ ...attributes, class: chosen && chosen !== IGNORED && "used" }, Object.entries(choices), chosen);
    };
    return h("div", { class: "scroll" }, h("table", {},
      h("thead", {},
        h("tr", {}, columns.map((column) => h("th", {}, chooser(column)))),
        h("tr", { class: "headings" },
          columns.map(({ letter, heading }) => h("th", {}, isolated(heading || `Column ${letter}`))))),
      h("tbody", {}, rows.map(({ cells }) =>
        h("tr", {}, columns.map((_, index) => h("td", {}, isolated(cells[index] ?? ""))))))));
  }

  defaults() {
    const { sheet, sheets, header_row: headerRow } = this.reading;
    const choice = (name, choices, otherwise = "") =>
      select({ name, "data-action": "setting" }, choices, this.settings.get(name) ?? otherwise);
    const text = (name, attributes) => h("input", { name, "data-action": "setting", autocomplete: "off", ...attributes });
    return h("div", { class: "defaults" },
      sheets?.length > 1 && this.settings.get("material-from") !== "sheets" &&
        field("Sheet", choice("sheet", sheets.map((name) => [name, name]), sheet)),
      field("Materials are in", choice("material-from", [["", "columns"], ["captions", "captions above rows"],
        ...(sheets?.length > 1 ? [["sheets", "the sheets' names"]] : [])])),
      field("Headings in row", text("header-row", { type: "number", min: 0, placeholder: headerRow || "none" })),
      field("The line's unit", choice("unit", [["", "as in the file"], ...Object.entries(UNITS)])),
      field("If no quantity", choice("default-quantity", [["", "no limit"], ["1", "one of each"]])),
      field("Pieces may turn", choice("default-rotate", [["", "if marked"], ["yes", "unless marked"]])),
      field("If no material", text("default-material", { placeholder: "any" })),
      field("If no thickness", text("default-thickness", { placeholder: "any", inputmode: "decimal" })));
  }
}

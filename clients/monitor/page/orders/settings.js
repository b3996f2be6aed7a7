// The settings that correct how a cut list is read, and their controls.
import { button, card, field, h, isolated, select } from "../dom.js";

const IGNORED = "ignore", JOINED = "joined";
const ROLES = {
  id: "Name", length: "Length", width: "Width", size: "Whole size", quantity: "Quantity", material: "Material",
  [JOINED]: "Material, second part", thickness: "Thickness", grain: "Grain", rotate: "May turn", value: "Value",
  allow: "Defects allowed", allow_one_face: "Defects on one face", max_length: "Largest length",
  max_width: "Largest width", stack: "Stack", enabled: "Enabled", disabled: "Disabled", type: "Kind of row",
  [IGNORED]: "Ignore",
};
export const UNITS = { mm: "millimetres", cm: "centimetres", m: "metres", in: "inches", ft: "feet" };
const TITLES = {
  sheet: "Sheet", "material-from": "Materials are in", "header-row": "Headings in row", unit: "The line's unit",
  "bare-unit": "Sizes with no unit are in", "default-quantity": "If no quantity", "default-rotate": "Pieces may turn",
  "default-material": "If no material", "default-thickness": "If no thickness", cutlist: "Name of the order",
};

const keyOf = (role) => `${role.replaceAll("_", "-")}-column`;

// The reader's words for flags and side files, in those of this page.
export const inPageWords = (message) => message.replace(/, unless default-\w+ is set$/, "")
  .replace(/; [^;]*\bmaterial-from\b[^]*$/, "; say below where the materials are")
  .replace(/; [^;]*(-column\b|\bdefault-\w+)[^]*$/, "")
  .replace(/^(?:settings\.)?([\w-]+): /, (all, key) => (TITLES[key] ? `\u201c${TITLES[key]}\u201d ` : all))
  .replace(/\b(?:settings\.)?(header-row|bare-unit|material-from|default-\w+)\b/g, (all, key) => `\u201c${TITLES[key] ?? all}\u201d`)
  .replace(/\b(?:settings\.)?([\w-]+)-column\b/g, (all, role) => `the column for \u201c${ROLES[role.replaceAll("-", "_")] ?? role}\u201d`);

export class Settings {
  roles = new Map(); // by a column's letter, those that the person has chosen
  isTouched = false;

  // Takes those of an order.
  constructor(given = {}) {
    this.values = new Map(Object.entries(given).map(([name, value]) => [name, [value].flat().join()]));
  }

  get isEmpty() {
    return this.values.size + this.roles.size === 0;
  }

  set(name, value) {
    if (name === "sheet" || name === "header-row") this.roles.clear();
    if (name === "sheet") this.values.delete("header-row");
    if (name === "material-from" && value === "sheets") this.values.delete("sheet");
    this.values.set(name, value.trim());
    this.isTouched = true;
  }

  // A role is taken from the column that had it. Any that the order's settings gave become choices too.
  setColumn(letter, role, columns) {
    for (const column of columns) {
      const shown = this.roleOf(column, columns);
      const isKept = this.values.has(keyOf(shown === JOINED ? "material" : shown)) || (role === JOINED && shown === "material");
      if (isKept) this.roles.set(column.letter, shown);
    }
    for (const name of [...this.values.keys()].filter((one) => one.endsWith("-column"))) this.values.delete(name);
    for (const [other, its] of this.roles) {
      if (other === letter || (its === role && role !== IGNORED)) this.roles.delete(other);
    }
    if (role) this.roles.set(letter, role);
    this.isTouched = true;
  }

  roleOf({ letter, role, ignored }, columns) {
    const isSecond = role === "material" && columns.find((one) => one.role === role).letter !== letter;
    return this.roles.get(letter) ?? (ignored ? IGNORED : isSecond ? JOINED : role ?? "");
  }

  get query() {
    const query = Object.fromEntries([...this.values].filter(([, value]) => value));
    for (const [letter, role] of [...this.roles].sort(([, a], [, b]) => (a === JOINED) - (b === JOINED))) {
      const key = keyOf(role === JOINED ? "material" : role);
      query[key] = [query[key], `$${letter}`].filter(Boolean).join();
    }
    return query;
  }

  // They stay while the list cannot be read, since they may be why.
  render(reading, lineUnit) {
    const hasColumns = reading.columns?.length > 0;
    if (!hasColumns && !(reading.sheets?.length > 1) && this.isEmpty) return h("section", { hidden: "" });
    return card("columns", "What each column means", hasColumns ? this.columns(reading) : h("div", {}),
      this.defaults(reading, lineUnit));
  }

  columns({ columns, rows }) {
    const chooser = (column) => {
      const { letter, heading, role } = column, chosen = this.roleOf(column, columns);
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

  defaults({ sheet, sheets, header_row: headerRow }, lineUnit) {
    const choice = (name, choices, otherwise = "") => {
      const chosen = this.values.get(name) ?? otherwise, isOffered = choices.some(([value]) => value === chosen);
      return field(TITLES[name],
        select({ name, "data-action": "setting" }, isOffered ? choices : [...choices, [chosen, chosen]], chosen));
    };
    const text = (name, attributes) => field(TITLES[name],
      h("input", { name, "data-action": "setting", autocomplete: "off", value: this.values.get(name), ...attributes }));
    return h("div", { class: "defaults" },
      sheets?.length > 1 && this.values.get("material-from") !== "sheets" &&
        choice("sheet", sheets.map((name) => [name, name]), sheet ?? ""),
      choice("material-from", [["", "columns"], ["captions", "captions above rows"],
        ...(sheets?.length > 1 ? [["sheets", "the sheets' names"]] : [])]),
      text("header-row", { type: "number", min: 0, placeholder: headerRow || "none" }),
      lineUnit ? choice("bare-unit", Object.entries(UNITS), this.values.get("unit") || lineUnit)
        : choice("unit", [["", "as in the file"], ...Object.entries(UNITS)]),
      choice("default-quantity", [["", "no limit"], ["1", "one of each"]]),
      choice("default-rotate", [["", "if marked"], ["yes", "unless marked"]]),
      text("default-material", { placeholder: "any" }),
      text("default-thickness", { placeholder: "any", inputmode: "decimal" }),
      !this.isEmpty && button("forget-settings", "Reset all"));
  }
}

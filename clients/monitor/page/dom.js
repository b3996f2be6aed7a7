// Builds elements. Text only ever becomes text nodes and attribute values, never markup.
import { count } from "./format.js";

const SVG_TAGS = new Set(["svg", "g", "rect", "line", "polyline", "circle", "path", "text", "title"]);

// Attributes and children that are false, null or undefined are left out.
export function h(tag, attributes, ...children) {
  const isGiven = (value) => value !== false && value !== null && value !== undefined;
  const element = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (isGiven(value)) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity).filter(isGiven)) element.append(child);
  return element;
}

// Changes only what differs, so that an update takes away no focus, selection, scroll or half-made click.
export function show(parent, ...children) {
  patchChildren(parent, h("div", {}, children));
}

function patchChildren(old, fresh) {
  const wanted = [...fresh.childNodes];
  wanted.forEach((node, index) => {
    const present = old.childNodes[index];
    if (!present) old.append(node);
    else if (present.nodeName !== node.nodeName) present.replaceWith(node);
    else if (!present.isEqualNode(node)) patch(present, node);
  });
  while (old.childNodes.length > wanted.length) old.lastChild.remove();
}

function patch(old, fresh) {
  if (old.nodeType === Node.TEXT_NODE) {
    old.data = fresh.data;
    return;
  }
  // Once a person has typed, the `value` attribute no longer decides.
  const hasNewValue = old.nodeName === "INPUT" && old.defaultValue !== fresh.defaultValue;
  if (hasNewValue && old.value !== fresh.value) old.value = fresh.value;
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  const choice = fresh.nodeName === "SELECT" ? fresh.value : null;
  patchChildren(old, fresh);
  if (choice !== null) old.value = choice; // once a person has chosen, the `selected` attribute no longer decides
}

// A heading that begins with # is that of a column of numbers.
export function table(headings, rows, whenEmpty) {
  if (rows.length === 0) return h("p", { class: "quiet" }, whenEmpty);
  const align = (column) => ({ class: headings[column].startsWith("#") && "number" });
  return h("div", { class: "scroll" }, h("table", {},
    h("thead", {}, h("tr", {}, headings.map((text, column) => h("th", align(column), text.replace("#", ""))))),
    h("tbody", {}, rows.map((row) => h("tr", {}, row.map((cell, column) => h("td", align(column), cell)))))));
}

const MOST_ROWS = 100;

// A table of thousands of rows would keep a tablet busy, so it starts with the first few. The view has a "show-all".
export function longTable(headings, items, rowOf, { showsAll, data, whenEmpty }) {
  const shown = showsAll ? items : items.slice(0, MOST_ROWS);
  return [
    table(headings, shown.map(rowOf), whenEmpty),
    shown.length < items.length && h("p", { class: "quiet" }, `These are the first ${MOST_ROWS} rows. `,
      button("show-all", `Show all ${count(items.length)}`, { data })),
  ];
}

export const card = (name, heading, ...content) =>
  h("section", { class: `card ${name}` }, h("h2", {}, heading), content);

export const tag = (kind, text = kind) => h("span", { class: `tag ${kind}` }, text);

// One that `changes` the line is refused while the page is out of date. `data` reaches the action as its details.
export const button = (action, text, { enabled = true, kind, label, changes, data = {} } = {}) => h("button", {
  type: "button",
  class: kind,
  disabled: !enabled && "",
  title: label,
  "aria-label": label,
  "data-action": action,
  "data-changes": changes && "",
  ...Object.fromEntries(Object.entries(data).map(([name, value]) => [`data-${name}`, value])),
}, text);

export const field = (name, input) => h("label", {}, h("span", {}, name), input);

// The choices are [value, text].
export const select = (attributes, choices, chosen) =>
  h("select", attributes, choices.map(([value, text]) => h("option", { value, selected: value === chosen && "" }, text)));

export const headline = (figure, remark) => h("p", { class: "headline" }, h("b", {}, figure), " ", remark);

export const address = (path, query) => (query ? `${path}?${new URLSearchParams(query)}` : path);

// Left loose in a line, a right-to-left name would turn the size beside it round.
export const isolated = (text) => h("bdi", {}, text);

// To the board's latest plan, unless the attempt is given.
export const boardLink = (id, text = id, attempt = null) =>
  h("a", { href: address("board", attempt ? { id, attempt } : { id }) }, isolated(text));

// What the saw's screen and a board's page both do with a plan.
import { get } from "./api.js";
import { answer, ask, cancel } from "./dialog.js";
import { address, field, h, isolated, select, tag } from "./dom.js";
import { planQuery } from "./find.js";
import { abridged, size, unit } from "./format.js";
import { sizeOf } from "./steps.js";
import { recall, remember } from "./storage.js";

const OPTIONS = "export options";
const RESULTS = { cut: ["good", "cut"], rejected: ["bad", "rejected by the saw"] };

// The least and the most that the monitor takes, in mm.
const LABEL_SIDES = { width: [50, 200], height: [25, 200] };

// The longest name that a panel saw imports.
const MAX_FILE_NAME = 50;

export const resultTag = (result) => tag(...(RESULTS[result] ?? ["plain", "not cut yet"]));

// Takes the daemon's `lookup`. Such a board can be planned again.
export const isUncut = ({ result, plan }) => result === "rejected" || (result === "cut" && Boolean(plan.spare));

// A piece's name is given whole, since twins may differ anywhere in it.
export const describe = (product, copies = 1) => [
  h("b", {}, copies > 1 && `${copies} \u00d7 `, isolated(product.piece ?? "offcut")),
  " ", h("span", { class: "measures" }, size(sizeOf(product))),
  product.good_face && `, good face ${product.good_face}`,
  product.stack && [", for stack ", isolated(product.stack)],
  product.cutlist && [" ", tag("order-name", isolated(abridged(product.cutlist)))],
];

// A browser belongs to one printer or saw, so it keeps the options of their files.
export async function chooseOptions() {
  const options = recall(OPTIONS), sides = (options["label-size"] ?? "100x50").split("x");
  const choice = (name, choices) => select({ name }, choices, options[name]);
  const reply = await ask("Options for this browser", [
    field("Labels are printed on",
      choice("label-paper", [["a4", "A4 sheets"], ["letter", "Letter sheets"], ["roll", "a roll"]])),
    Object.entries(LABEL_SIDES).map(([name, [min, max]], index) =>
      field(`A label's ${name} on a roll and in ZPL, from ${min} to ${max} mm`,
        h("input", { name, type: "number", min, max, step: "any", required: "", value: sides[index] }))),
    field("The label printer's dots an inch, for ZPL",
      choice("label-dpi", ["203", "300", "600"].map((dpi) => [dpi, dpi]))),
    field("A font in the label printer, such as E:FONT.TTF, for letters that its own lacks",
      h("input", { name: "label-font", value: options["label-font"], pattern: "[A-Za-z0-9:._\\-]*", maxlength: 23 })),
    !unit && field("The line's unit, for PTX", choice("ptx-unit", [["mm", "millimetres"], ["in", "inches"]])),
  ], cancel(), answer("keep", "Keep", "primary"));
  if (!reply) return;
  const { width, height, answer: _, ...rest } = reply;
  remember(OPTIONS, { ...rest, "label-size": `${width}x${height}` });
}

// What the browser was once told yields to what the line knows. A plan from before the line had a unit does not name it.
const ptxOptions = (plan) => (plan.unit ? {} : { "ptx-unit": unit });

// Each format gets only its own options, so that a bad one stops no other.
function queryFor(plan, format) {
  if (format === "ptx" && (plan.unit || unit)) return { ...ptxOptions(plan), ...planQuery(plan) };
  const prefix = { labels: "label-", zpl: "label-", ptx: "ptx-" }[format];
  const options = Object.entries(recall(OPTIONS)).filter(([name, value]) => value && prefix && name.startsWith(prefix));
  return { ...Object.fromEntries(options), ...planQuery(plan) };
}

// Ids that begin alike differ at the end, so a long one keeps that.
function fileName({ id, station, seq }, format) {
  const end = `-${station.slice(0, 12)}-${seq}.${format}`;
  return [...id].slice(format === "ptx" ? end.length - MAX_FILE_NAME : 0).join("") + end;
}

// The browser would not show why a format refuses a plan, so the file is asked for first.
export async function save(plan, format) {
  const query = queryFor(plan, format);
  await get(`plan.${format}`, query);
  h("a", { href: address(`plan.${format}`, query), download: fileName(plan, format) }).click();
}

// A refusal comes as plain text, which is for reading and not for printing.
export function printLabels(plan) {
  const sheet = window.open(address("plan.labels", queryFor(plan, "labels")));
  sheet?.addEventListener("load", () => sheet.document.contentType === "text/html" && sheet.print());
}

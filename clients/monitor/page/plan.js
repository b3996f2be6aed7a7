// What the saw's screen and a board's page both do with a plan.
import { get } from "./api.js";
import { answer, ask, cancel } from "./dialog.js";
import { address, field, h, select, tag } from "./dom.js";
import { recall, remember } from "./storage.js";

const OPTIONS = "export options";
const RESULTS = { cut: ["good", "cut"], rejected: ["bad", "rejected by the saw"] };

export const resultTag = (result) => tag(...(RESULTS[result] ?? ["plain", "not cut yet"]));

// A browser belongs to one printer or saw, so it keeps the options of their files.
export async function chooseOptions() {
  const options = recall(OPTIONS);
  const choice = (name, choices) => select({ name }, choices, options[name]);
  const reply = await ask("Options for this browser", [
    field("Labels are printed on",
      choice("label-paper", [["a4", "A4 sheets"], ["letter", "Letter sheets"], ["roll", "a roll"]])),
    field("A label's width and height in mm, on a roll and in ZPL",
      h("input", { name: "label-size", value: options["label-size"], pattern: "[0-9.]+x[0-9.]+",
        placeholder: "100x50" })),
    field("The label printer's dots an inch, for ZPL",
      choice("label-dpi", ["203", "300", "600"].map((dpi) => [dpi, dpi]))),
    field("The line's unit, for PTX", choice("ptx-unit", [["mm", "millimetres"], ["in", "inches"]])),
  ], cancel(), answer("keep", "Keep", "primary"));
  if (reply) remember(OPTIONS,
    Object.fromEntries(Object.entries(reply).filter(([name, value]) => value && name !== "answer")));
}

// The browser would not show why a format refuses a plan, so the file is asked for first.
export async function save({ id, station, seq }, format) {
  const query = { ...recall(OPTIONS), id };
  await get(`plan.${format}`, query);
  h("a", { href: address(`plan.${format}`, query), download: `${station}-${seq}.${format}` }).click();
}

// A refusal comes as plain text, which is for reading and not for printing.
export function printLabels(id) {
  const sheet = window.open(address("plan.labels", { ...recall(OPTIONS), id }));
  sheet?.addEventListener("load", () => sheet.document.contentType === "text/html" && sheet.print());
}

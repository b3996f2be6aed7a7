// What the saw's screen and a board's page both do with a plan.
import { get } from "./api.js";
import { address, h, tag } from "./dom.js";

const RESULTS = { cut: ["good", "cut"], rejected: ["bad", "rejected by the saw"] };

export const resultTag = (result) => tag(...(RESULTS[result] ?? ["plain", "not cut yet"]));

// The browser would not show why a format refuses a plan, so the file is asked for first.
export async function save({ id, station, seq }, format) {
  await get(`plan.${format}`, { id });
  h("a", { href: address(`plan.${format}`, { id }), download: `${station}-${seq}.${format}` }).click();
}

// A refusal comes as plain text, which is for reading and not for printing.
export function printLabels(id) {
  const sheet = window.open(address("plan.labels", { id }));
  sheet?.addEventListener("load", () => sheet.document.contentType === "text/html" && sheet.print());
}

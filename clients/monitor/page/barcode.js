// A barcode reader types wherever the focus is, and ends with Enter.
import { h, isolated } from "./dom.js";
import { findBoard } from "./find.js";
import { abridged } from "./format.js";

const LONGEST_PAUSE_MS = 2000;
const READER_PAUSE_MS = 50; // nobody types so fast

const openDialog = () => document.querySelector("dialog[open]");

// A dialog that only tells gives way to a scan. One that asks has to be answered first.
function holdOver(dialog, text) {
  if (dialog.querySelectorAll("button").length === 1) return dialog.close();
  dialog.querySelector(".buttons:last-child").before(
    h("p", { class: "held", role: "status" }, isolated(abridged(text)), " will open when you have answered this."));
}

// In a dialog's field, a scan is known by its speed and by naming a board. It must not become the answer.
function guardFields(searchLater) {
  let burst = {};
  document.addEventListener("keydown", async (event) => {
    const { key, target, timeStamp } = event;
    if (!event.isTrusted || !target.matches("dialog input:not([type=password])")) return;
    if (target !== burst.target || timeStamp - burst.at > READER_PAUSE_MS) burst = { target, before: target.value, text: "" };
    burst.at = timeStamp;
    if (/^.$/u.test(key) && !event.ctrlKey) burst.text += key;
    if (key !== "Enter" || burst.text.length < 2) return;
    const { before, text } = burst;
    event.preventDefault();
    event.stopPropagation();
    const { fate } = await findBoard(text).catch(() => ({}));
    if (!fate) return target.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    target.value = before;
    target.dispatchEvent(new Event("input", { bubbles: true }));
    holdOver(target.closest("dialog"), text);
    searchLater(text);
  }, true);
}

// Typing outside a field goes to the search. `whenIdle` resolves once the page has no action under way.
export function listenForScans(whenIdle) {
  const search = document.querySelector("[role=search] input");
  let typed = "", typedAt = -Infinity;

  async function searchLater(text) {
    do {
      if (openDialog()) await new Promise((resolve) => openDialog().addEventListener("close", resolve));
      await whenIdle();
    } while (openDialog());
    search.value = text;
    search.form.requestSubmit();
  }

  guardFields(searchLater);
  document.addEventListener("keydown", (event) => {
    const { key, target, timeStamp } = event, dialog = openDialog();
    if (event.altKey || event.ctrlKey || event.metaKey || target.matches(dialog ? "input" : "input, select")) return;
    if (timeStamp - typedAt > LONGEST_PAUSE_MS) typed = "";
    if (key === "Enter" && typed) {
      if (dialog) holdOver(dialog, typed);
      searchLater(typed);
      typed = "";
    } else if (typed ? /^.$/u.test(key) : dialog && /^\S$/u.test(key)) {
      [typed, typedAt] = [typed + key, timeStamp];
    } else {
      if (/^\S$/u.test(key)) search.select();
      return;
    }
    event.preventDefault();
  });
}

// Questions and news that lie over the page. The refresh of each second leaves them alone.
import { h } from "./dom.js";

const NEWS_MS = 5000;
let newsTimer;

export const answer = (value, text, kind) => h("button", { value, class: kind }, text);

export const cancel = (text = "Cancel") => h("button", { value: "", formnovalidate: "" }, text);

// Resolves to the form's fields, with the button's value as `answer`, or to null if it was cancelled.
export function ask(heading, content, ...buttons) {
  const form = h("form", { method: "dialog" },
    h("h2", { tabindex: -1, autofocus: "" }, heading), content, h("div", { class: "buttons" }, buttons));
  const dialog = h("dialog", {}, form);
  document.body.append(dialog);
  dialog.showModal();
  // Enter in a field would press the form's first button, which may be Cancel.
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input")) return;
    event.preventDefault();
    form.requestSubmit(form.querySelector("button:not([formnovalidate])"));
  });
  return new Promise((resolve) => dialog.addEventListener("close", () => {
    dialog.remove();
    resolve(dialog.returnValue ? { ...Object.fromEntries(new FormData(form)), answer: dialog.returnValue } : null);
  }));
}

export const tell = (heading, text) => ask(heading, h("p", {}, text), cancel("Close"));

// Says for a moment that something has worked.
export function announce(...text) {
  const news = document.querySelector("#news");
  news.replaceChildren(h("p", {}, text));
  clearTimeout(newsTimer);
  newsTimer = setTimeout(() => news.replaceChildren(), NEWS_MS);
}

// What a saw's screen says beside the whole board: what became of it, and which of its pieces are spoilt.
import { button, h } from "../dom.js";
import { moment, plural } from "../format.js";
import { describe, isUncut } from "../plan.js";

const when = ({ acknowledged_unix_ms: ms }) => (ms ? ` on ${moment(ms)}` : "");

function uncut(fate, mayAct) {
  return [
    h("div", {},
      h("p", { class: "kind" }, fate.result === "rejected" ? "Rejected" : "Put back whole", when(fate)),
      h("p", {}, fate.replanned && "This board has a newer plan. ", "Do not cut it by this plan.")),
    h("div", { class: "buttons" }, fate.replanned
      ? button("newer", "Show the new plan", { kind: "primary" })
      : mayAct && button("replan", "Plan it again", { kind: "primary", changes: true })),
  ];
}

// A piece of a board that is already cut is made again at once, so that cannot be taken back.
function choice({ spoilt, products }, chosen, isCut) {
  if (!("piece" in (products[chosen] ?? {}))) return false;
  if (!spoilt.includes(chosen)) return button("spoil", "It is spoilt", { kind: "stop", changes: isCut });
  return !isCut && button("unspoil", "It is good after all");
}

// The fate is null until the board is answered. `chosen` is a place among the products, or null.
export function aboutBoard(layout, fate, chosen, mayAct) {
  if (fate && isUncut(fate)) return h("div", { class: "about" }, uncut(fate, mayAct));
  const { spoilt, products } = layout, product = products[chosen];
  return h("div", { class: "about" },
    h("div", {},
      h("p", { class: "kind" }, fate ? `Cut${when(fate)}` : "Is a piece spoilt?"),
      product
        ? h("p", { class: "product" }, describe(product), spoilt.includes(chosen) && h("b", { class: "error" }, " spoilt"))
        : mayAct && products.length > 0 && h("p", {}, fate ? "If a piece is spoilt, tap" : "Tap", " it or scan its label."),
      spoilt.length > 0 && h("p", { class: "quiet" },
        `${plural(spoilt.length, "piece")} marked as spoilt.`, !fate && " Done counts only the others.")),
    h("div", { class: "buttons" },
      mayAct && choice(layout, chosen, Boolean(fate)),
      !fate && button("show-cuts", "Back to the cuts")));
}

// A step of a plan, in words.
import { h, isolated, tag } from "./dom.js";
import { abridged, length, size } from "./format.js";
import { sizeOf } from "./steps.js";

const TITLES = { cross: "Cross-cut", rip: "Rip" };
const LENGTHS = [[4, "short"], [6, "long"], [8, "longer"], [Infinity, "longest"]]; // of the fence's figure, for its type

// An offset below 0 puts the first pocket's edge off the board.
const feed = ({ arbor_at: at }) => at !== undefined && h("p", { class: "feed" },
  "Feed with the first pocket starting ",
  at === 0 ? "at" : [h("b", {}, length(Math.abs(at))), at < 0 ? " outside" : " inside"], " the board's lower edge");

// Alike pieces share a line.
function products(list) {
  const kinds = new Map();
  for (const product of list) {
    const { piece, cutlist, good_face: face, stack } = product;
    const key = JSON.stringify([piece, cutlist, face, stack, sizeOf(product)]);
    kinds.set(key, { product, copies: (kinds.get(key)?.copies ?? 0) + 1 });
  }
  return h("ul", { class: "frees" }, [...kinds.values()].map(({ product, copies }) => h("li", {},
    h("b", {}, copies > 1 && `${copies} \u00d7 `, isolated(abridged(product.piece ?? "offcut"))),
    " ", h("span", { class: "measures" }, size(sizeOf(product))),
    product.good_face && `, good face ${product.good_face}`,
    product.stack && [", for stack ", isolated(abridged(product.stack))],
    product.cutlist && [" ", tag("order-name", isolated(abridged(product.cutlist)))])));
}

function waste({ cuts, panels }) {
  const { rest, leavesWaste } = cuts.at(-1);
  if (!leavesWaste || panels.length > 1) return false;
  return h("p", { class: "quiet" },
    rest.size > 0 ? `The other ${length(rest.size)} is waste.` : "The blade takes the rest.");
}

function withoutCuts(plan, layout, isToAnswer) {
  const isWhole = layout.products.length > 0;
  return [
    h("p", { class: "kind" }, isWhole ? "No cut is needed" : "Nothing to cut"),
    isWhole ? products(layout.products) : plan.note && h("p", { class: "cause" }, `${plan.note}.`),
    isToAnswer && h("p", { class: "quiet" }, "Put the board aside, and press Done."),
  ];
}

export function instruction(plan, layout, index, isToAnswer) {
  const { steps } = layout, step = steps[index];
  if (!step) return h("div", { class: "instruction" }, h("div", {}, withoutCuts(plan, layout, isToAnswer)));
  const { cuts, panels } = step, freed = cuts.flatMap((cut) => cut.freed), figure = length(step.fence);
  const panel = h("span", { class: "measures" }, size(sizeOf(panels[0])));
  return h("div", { class: "instruction" },
    h("div", { class: "setting" },
      h("p", { class: "step" }, `Step ${index + 1} of ${steps.length}`),
      h("p", { class: "kind" }, TITLES[step.kind], step.isTrim && h("small", {}, " (trim)")),
      h("p", { class: "times" }, cuts.length > 1
        ? [h("b", {}, `${cuts.length} times`), panels.length > 1 ? " in all, at" : " at"] : "with the fence at"),
      h("p", { class: `fence ${LENGTHS.find(([most]) => figure.length <= most)[1]}` }, figure)),
    h("div", { class: "details" },
      h("p", { class: "edge" }, "From the ", h("b", {}, `${step.edge} edge`), " of ",
        panels.length > 1 ? [h("b", {}, `${panels.length} panels`), " of ", panel] : ["the ", panel, " panel"], "."),
      waste(step),
      feed(plan),
      freed.length > 0 && [h("h2", {}, "Finishes"), products(freed)]));
}

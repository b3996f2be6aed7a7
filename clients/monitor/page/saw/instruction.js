// A step of a plan, in words.
import { h } from "../dom.js";
import { distance, length, size, unit } from "../format.js";
import { describe } from "../plan.js";
import { isPass, sizeOf } from "../steps.js";

const TITLES = { cross: "Cross-cut", rip: "Rip" };
const LENGTHS = [[4, "short"], [6, "long"], [8, "longer"], [Infinity, "longest"]]; // of the fence's figure, for its type
const FRACTION_SCALE = 0.6, UNIT_DIGITS = 1; // the room that these take, in digits

// An offset below 0 puts the first pocket's edge off the board.
const feed = (offset) => h("p", { class: "feed" },
  "Feed with the first pocket starting ",
  offset === 0 ? "at" : h("b", {}, distance(Math.abs(offset)), offset < 0 ? " outside" : " inside"),
  " the board's lower edge.");

// Alike pieces share a line.
function products(list) {
  const kinds = new Map();
  for (const product of list) {
    const { piece, cutlist, good_face: face, stack } = product;
    const key = JSON.stringify([piece, cutlist, face, stack, sizeOf(product)]);
    kinds.set(key, { product, copies: (kinds.get(key)?.copies ?? 0) + 1 });
  }
  return h("ul", { class: "frees" },
    [...kinds.values()].map(({ product, copies }) => h("li", {}, describe(product, copies))));
}

function waste({ cuts, panels }) {
  const { rest, leavesWaste } = cuts.at(-1);
  if (!leavesWaste || panels.length > 1) return false;
  return h("p", { class: "quiet" },
    rest.size > 0 ? `The other ${distance(rest.size)} is waste.` : "The blade takes the rest.");
}

function withoutCuts(plan, layout, isToAnswer) {
  const isWhole = layout.products.length > 0;
  return [
    h("p", { class: "kind" }, isWhole ? "No cut is needed" : "Nothing to cut"),
    isWhole ? products(layout.products) : plan.note && h("p", { class: "cause" }, `${plan.note}.`),
    isToAnswer && h("p", { class: "quiet" }, plan.spare
      ? "No order needs this board. Put it back whole, and press Done." : "Put the board aside, and press Done."),
  ];
}

// A fraction is set smaller than its whole inches, so that 22 7/16 cannot be read as 227/16, and the unit smaller still.
function figure(value) {
  const [whole, fraction] = length(value).split(" ");
  const digits = whole.length + (fraction ? FRACTION_SCALE * fraction.length : 0) + (unit ? UNIT_DIGITS : 0);
  return h("p", { class: `fence ${LENGTHS.find(([most]) => digits <= most)[1]}` },
    whole, fraction && h("span", { class: "fraction" }, ` ${fraction}`), unit && h("small", {}, ` ${unit}`));
}

function pass(step) {
  const side = step.feed < 0 ? "outside" : step.feed > 0 ? "inside" : "at";
  return {
    setting: [
      h("p", { class: "kind" }, "Gang rip"),
      h("p", { class: "times" }, h("b", {}, "One pass"), ` with the feed ${side}`, step.feed !== 0 && " by"),
      figure(Math.abs(step.feed)),
    ],
    details: feed(step.feed),
  };
}

function fenceSetting(step) {
  const { cuts, panels } = step, each = cuts.length / panels.length;
  const panel = h("span", { class: "measures" }, size(sizeOf(panels[0])));
  return {
    setting: [
      h("p", { class: "kind" }, TITLES[step.kind], step.isTrim && h("small", {}, " (trim)")),
      h("p", { class: "times" }, cuts.length > 1
        ? [h("b", {}, each > 1 ? `${each} times` : "Once"), panels.length > 1 ? " in each panel, at" : " at"]
        : "with the fence at"),
      figure(step.fence),
    ],
    details: [
      h("p", { class: "edge" }, "From the ", h("b", {}, `${step.edge} edge`), " of ",
        panels.length > 1 ? [h("b", {}, `${panels.length} panels`), " of ", panel] : ["the ", panel, " panel"], "."),
      waste(step),
    ],
  };
}

export function instruction(plan, layout, index, isToAnswer) {
  const { steps } = layout, step = steps[index];
  if (!step) return h("div", { class: "instruction" }, h("div", {}, withoutCuts(plan, layout, isToAnswer)));
  const { setting, details } = (isPass(step) ? pass : fenceSetting)(step), freed = step.cuts.flatMap((cut) => cut.freed);
  return h("div", { class: "instruction" },
    h("div", { class: "setting" }, h("p", { class: "step" }, `Step ${index + 1} of ${steps.length}`), setting),
    h("div", { class: "details" },
      details,
      // A board that just fills its pocket has no pass among its steps, but must be fed rightly all the same.
      index === 0 && plan.arbor_at !== undefined && !steps.some(isPass) && feed(plan.arbor_at),
      freed.length > 0 && [h("h2", {}, "Finishes"), products(freed)]));
}

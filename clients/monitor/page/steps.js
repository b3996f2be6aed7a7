// A plan's cuts as a person makes them: one step for each setting of the fence.
import { kerfOf } from "./format.js";

export const AXES = {
  cross: { low: "x1", high: "x2", edges: ["left", "right"] },
  rip: { low: "y1", high: "y2", edges: ["lower", "upper"] },
};

const WASTE = 0, OFFCUT = 1, PIECE = 2;

// Sizes are exact to six decimals, and their sums in floating point are not.
const exact = (value) => Math.round(value * 1e6) / 1e6;

const keyOf = ({ x1, y1, x2, y2 }) => [x1, y1, x2, y2].map(exact).join();

export const sizeOf = (rect) => ({ length: exact(rect.x2 - rect.x1), width: exact(rect.y2 - rect.y1) });

// The pieces and offcuts, each with its corners. An offcut has no `piece`.
const productsOf = (plan) => [
  ...plan.placements.map((p) => ({ ...p, x1: p.x, y1: p.y, x2: exact(p.x + p.length), y2: exact(p.y + p.width) })),
  ...(plan.offcuts ?? []),
];

// The two parts that a cut leaves. Where the blade overhangs the panel, one has a size of 0.
function partsOf({ kind, at, panel }, saw) {
  const { low, high, edges } = AXES[kind];
  const within = (place) => Math.min(Math.max(place, panel[low]), panel[high]);
  return [{ ...panel, [high]: within(at) }, { ...panel, [low]: within(exact(at + kerfOf(saw, kind))) }]
    .map((rect, side) => ({ rect, key: keyOf(rect), size: exact(rect[high] - rect[low]), edge: edges[side] }));
}

// The fence measures the part that matters more, since a wrong kerf or board size then falls on the other. Of two that
// hold pieces, that is one which this cut brings to its final size, and otherwise the first to leave the saw.
function measure(plan) {
  const products = new Map(productsOf(plan).map((product) => [keyOf(product), product]));
  const panels = new Map([...products].map(([key, product]) => [key, { holds: "piece" in product ? PIECE : OFFCUT }]));
  const holds = (part) => panels.get(part.key)?.holds ?? WASTE;
  // Last cut first, so that what each part holds is known.
  return [...plan.cuts].reverse().map((cut) => {
    const parts = partsOf(cut, plan.saw);
    const rank = (part) => 2 * holds(part) + (panels.get(part.key)?.cutBy !== cut.kind);
    const [kept, rest] = rank(parts[1]) > rank(parts[0]) ? [parts[1], parts[0]] : parts;
    panels.set(keyOf(cut.panel), { holds: holds(kept), cutBy: cut.kind });
    const freed = parts.map((part) => products.get(part.key)).filter(Boolean);
    return { ...cut, kept, rest, leavesWaste: holds(rest) === WASTE, freed };
  }).reverse();
}

// A plan may take the waste off first and then divide the rest into equal parts: 115, then 56. With that waste cut
// last, the blade goes to the same places and the parts leave in the same order, and one setting does: 2 times at 56.
function wasteLast(cuts) {
  const result = [...cuts];
  for (let index = 0; index < cuts.length; index++) {
    const first = cuts[index], { low, high, edges: [edge] } = AXES[first.kind], run = [];
    if (first.stage === 0 || !first.leavesWaste || first.kept.edge !== edge) continue;
    const { size } = cuts[index + 1]?.kept ?? {};
    const divides = (cut, part) =>
      cut?.kind === first.kind && keyOf(cut.panel) === part.key && cut.kept.edge === edge && cut.kept.size === size;
    let rest = first.kept;
    while (divides(cuts[index + 1 + run.length], rest)) {
      run.push(cuts[index + 1 + run.length]);
      rest = run.at(-1).rest;
    }
    if (run.length === 0 || rest.size !== size) continue;
    for (const cut of run) result[index++] = { ...cut, panel: { ...cut.panel, [high]: first.panel[high] } };
    result[index] = { ...first, panel: { ...first.panel, [low]: rest.rect[low] } };
  }
  return result;
}

const isSameSetting = (a, b) => ["kind", "fence", "edge", "isTrim"].every((key) => a[key] === b[key]);

const isSameSize = (a, b) => JSON.stringify(sizeOf(a)) === JSON.stringify(sizeOf(b));

// Cuts that follow each other at one setting are one step, if each is made in what the last one left.
function runsOf(cuts) {
  const runs = [];
  for (const cut of cuts) {
    const { kind, panel, kept: { size: fence, edge } } = cut;
    const next = { kind, fence, edge, isTrim: cut.stage === 0, cuts: [cut], panels: [panel] }, run = runs.at(-1);
    if (run && isSameSetting(run, next) && keyOf(panel) === run.cuts.at(-1).rest.key) run.cuts.push(cut);
    else runs.push(next);
  }
  return runs;
}

// So are such runs in panels of one size, but only if each panel gets as many cuts.
function joinTwins(runs) {
  const steps = [];
  for (const run of runs) {
    const step = steps.at(-1);
    if (step && isSameSetting(step, run) && isSameSize(step.panels[0], run.panels[0]) &&
      step.cuts.length === run.cuts.length * step.panels.length) {
      step.cuts.push(...run.cuts);
      step.panels.push(...run.panels);
    } else {
      steps.push(run);
    }
  }
  return steps;
}

// An arbor makes all the cuts of stage 1 in one pass. Its `feed` is from the panel's lower edge to the first pocket.
export function stepsOf(plan) {
  const cuts = measure({ ...plan, cuts: wasteLast(measure(plan)) });
  const isOnArbor = (cut) => plan.arbor_at !== undefined && cut.stage === 1, first = cuts.findIndex(isOnArbor);
  if (first < 0) return joinTwins(runsOf(cuts));
  const { panel } = cuts[first], feed = exact(plan.arbor_at - panel.y1);
  return [
    ...joinTwins(runsOf(cuts.slice(0, first))),
    { kind: "rip", feed, cuts: cuts.filter(isOnArbor), panels: [panel] },
    ...joinTwins(runsOf(cuts.slice(first).filter((cut) => !isOnArbor(cut)))),
  ];
}

export const isPass = (step) => "feed" in step;

// What a plan's pictures and instructions are made from.
export const layoutOf = (plan) =>
  ({ board: plan.board, defects: plan.defects, products: productsOf(plan), steps: stepsOf(plan) });

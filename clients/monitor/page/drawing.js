// Pictures of a board. They are drawn to the pixels of their frames, so that text keeps its size at any zoom.
import { h } from "./dom.js";
import { distance, size } from "./format.js";
import { AXES, isPass, sizeOf } from "./steps.js";

const COLOURS = 7; // as many as drawing.css has
const MAX_STRETCH = 5, SLENDER = 3;
const FENCE = 20, RULER = 22; // a fence's thickness, and a dimension line's distance from the panel
const LARGEST_TYPE = 26, SMALLEST_TYPE = 12, EMS_A_CHARACTER = 0.62;

const hull = (rects) => rects.reduce((a, b) =>
  ({ x1: Math.min(a.x1, b.x1), y1: Math.min(a.y1, b.y1), x2: Math.max(a.x2, b.x2), y2: Math.max(a.y2, b.y2) }));

const enters = (a, b) => a.x1 < b.x2 && b.x1 < a.x2 && a.y1 < b.y2 && b.y1 < a.y2;

const overlap = (a, b) =>
  ({ ...a, x1: Math.max(a.x1, b.x1), y1: Math.max(a.y1, b.y1), x2: Math.min(a.x2, b.x2), y2: Math.min(a.y2, b.y2) });

// Maps the wood to boxes of pixels. A long strip would be a hairline, so its short side is stretched.
function projection(area, frame, margin) {
  const { length: along, width: across } = sizeOf(area);
  const roomX = Math.max(frame.width - 2 * margin.x, 1), roomY = Math.max(frame.height - 2 * margin.y, 1);
  const scale = Math.min(roomX / along, roomY / across);
  const stretch = (short, long, room) =>
    Math.max(1, Math.min(long / short / SLENDER, MAX_STRETCH, room / (short * scale)));
  const scaleX = scale * stretch(along, across, roomX), scaleY = scale * stretch(across, along, roomY);
  const left = (frame.width - along * scaleX) / 2, top = (frame.height - across * scaleY) / 2;
  const boxOf = (rect) => ({
    x: left + (rect.x1 - area.x1) * scaleX,
    y: top + (area.y2 - rect.y2) * scaleY,
    width: (rect.x2 - rect.x1) * scaleX,
    height: (rect.y2 - rect.y1) * scaleY,
  });
  return { boxOf, isStretched: Math.max(scaleX, scaleY) > 1.1 * scale };
}

// One path for all, since a plan may have tens of thousands of pieces.
const shapes = (name, boxes) => boxes.length > 0 && h("path", {
  class: name,
  d: boxes.map(({ x, y, width, height }) => `M${x} ${y}h${width}v${height}h${-width}z`).join(""),
});

const grown = ({ x, y, width, height }, least) => ({
  x: x - Math.max(least - width, 0) / 2,
  y: y - Math.max(least - height, 0) / 2,
  width: Math.max(width, least),
  height: Math.max(height, least),
});

// What lies in these panels. Each kind of piece has the same colour throughout the plan.
function wood({ products, defects, spoilt = [] }, panels, boxOf) {
  const colours = new Map(), byLook = new Map();
  for (const product of products) {
    const kind = JSON.stringify([product.cutlist, product.piece]);
    if (!colours.has(kind)) colours.set(kind, "piece" in product ? `colour-${colours.size % COLOURS}` : "offcut");
    const look = colours.get(kind);
    if (!byLook.has(look)) byLook.set(look, []);
    if (liesIn(product, panels)) byLook.get(look).push(boxOf(product));
  }
  const marks = panels.flatMap((panel) => defects.filter((one) => enters(one, panel)).map((one) => overlap(one, panel)));
  return [
    shapes("waste", panels.map(boxOf)),
    [...byLook].map(([look, boxes]) => shapes(`product ${look}`, boxes)),
    shapes("defect", marks.map((rect) => grown(boxOf(rect), 3))),
    crosses(spoilt.map((place) => products[place]).filter((product) => liesIn(product, panels)).map(boxOf)),
  ];
}

const liesIn = (rect, panels) =>
  panels.some(({ x1, y1, x2, y2 }) => rect.x1 >= x1 && rect.x2 <= x2 && rect.y1 >= y1 && rect.y2 <= y2);

const middleOf = ({ x, y, width, height }, turn) => `translate(${x + width / 2} ${y + height / 2}) rotate(${turn})`;

// The fullest wording that fits, level if it can be and otherwise upright.
function caption(product, box) {
  if (Math.min(box.width, box.height) < SMALLEST_TYPE) return false;
  const name = `\u2068${product.piece ?? "offcut"}\u2069`, measures = size(sizeOf(product));
  for (const lines of [[name, measures], [`${name}\u2002${measures}`], [name], [measures]]) {
    const longest = Math.max(...lines.map((line) => line.length));
    for (const [along, across, turn] of [[box.width, box.height, 0], [box.height, box.width, -90]]) {
      const type = Math.min(along / (EMS_A_CHARACTER * longest + 1), across / (1.35 * lines.length), LARGEST_TYPE);
      if (type < SMALLEST_TYPE) continue;
      return h("g", { class: "caption", "font-size": Math.floor(type), transform: middleOf(box, turn) },
        lines.map((line, row) => h("text", { y: 1.2 * type * (row - (lines.length - 1) / 2) }, line)));
    }
  }
  return false;
}

const spanOf = (kind, box) => (kind === "cross" ? box.width : box.height);

// Thinner where the cuts are close, or they would hide the wood.
function blades({ kind, cuts }, boxOf, widest) {
  const { low, high } = AXES[kind];
  const thickness = cuts.length > 1 ? Math.min(widest, spanOf(kind, boxOf(cuts[0].kept.rect)) / 4) : widest;
  const marks = cuts.map(({ panel, kept, rest }) => {
    const [from, to] = [Math.min(kept.rect[high], rest.rect[high]), Math.max(kept.rect[low], rest.rect[low])];
    return grown(boxOf({ ...panel, [low]: from, [high]: to }), thickness);
  });
  return h("g", { "stroke-width": thickness / 2 }, shapes("blade", marks));
}

function fence(edge, { x, y, width, height }) {
  const box = {
    left: { x: x - FENCE, y, width: FENCE, height },
    right: { x: x + width, y, width: FENCE, height },
    upper: { x, y: y - FENCE, width, height: FENCE },
    lower: { x, y: y + height, width, height: FENCE },
  }[edge];
  const place = middleOf(box, box.height > box.width ? -90 : 0);
  return h("g", { class: "fence-bar" },
    h("rect", { ...box, rx: 3 }),
    Math.max(box.width, box.height) > 3 * FENCE && h("text", { transform: place }, "fence"));
}

// A dimension line for a kept part: above the picture for a cross cut, and to its left for a rip cut.
function ruler({ kind, fence: figure }, part, whole, isFirst) {
  const text = distance(figure), isCross = kind === "cross", span = spanOf(kind, part);
  if (!isFirst && span < SMALLEST_TYPE) return false;
  const x = isCross ? part.x : whole.x - RULER, y = isCross ? whole.y - RULER : part.y;
  const d = isCross ? `M${x} ${y - 7}v14m0 -7h${span}m0 -7v14` : `M${x - 7} ${y}h14m-7 0v${span}m-7 0h14`;
  const place = isCross ? `translate(${x + span / 2} ${y - 20})` : `translate(${x - 20} ${y + span / 2}) rotate(-90)`;
  return h("g", { class: "ruler" },
    h("path", { d }),
    (isFirst || span > 15 * (text.length + 1)) && h("text", { transform: place }, text));
}

// It notes where its area of wood lies, for woodAt.
const picture = (frame, area, boxOf, description, ...content) => h("svg", {
  class: "picture-of-wood",
  viewBox: `0 0 ${frame.width} ${frame.height}`,
  role: "img",
  "aria-label": description,
  "data-mapping": JSON.stringify({ area, box: boxOf(area) }),
}, content);

// The point of the board that is under a pointer, and how much wood a pixel covers there.
export function woodAt(svg, { clientX, clientY }) {
  const { area, box } = JSON.parse(svg.dataset.mapping);
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse());
  const pixel = { x: (area.x2 - area.x1) / box.width, y: (area.y2 - area.y1) / box.height };
  return { x: area.x1 + (x - box.x) * pixel.x, y: area.y2 - (y - box.y) * pixel.y, pixel };
}

const crosses = (boxes) => boxes.length > 0 && h("path", {
  class: "spoilt",
  d: boxes.map(({ x, y, width, height }) => `M${x} ${y}l${width} ${height}m0 ${-height}l${-width} ${height}`).join(""),
});

const remark = (frame) => h("text", { class: "remark", x: frame.width - 10, y: frame.height - 4 }, "not to scale");

const wholeOf = (board) => ({ x1: 0, y1: 0, x2: board.length, y2: board.width });

// The whole board, with all but the step's panels faded.
export function overview(layout, step, frame) {
  const whole = wholeOf(layout.board), { boxOf } = projection(whole, frame, { x: 6, y: 6 });
  const panels = (step?.panels ?? [whole]).map(boxOf);
  return picture(frame, whole, boxOf, "The whole board, with the panel in hand marked",
    wood(layout, [whole], boxOf),
    shapes("veil", [boxOf(whole), ...panels]),
    shapes("in-hand", panels),
    step && blades(step, boxOf, 3));
}

// The step's panels alone, with the fence and the blade.
export function closeUp(layout, step, frame) {
  const panels = step?.panels ?? [wholeOf(layout.board)], area = hull(panels);
  const margin = step?.kind === "rip" ? { x: 62, y: 36 } : { x: 36, y: 62 };
  const { boxOf, isStretched } = projection(area, frame, margin);
  // Panels that lie side by side share their dimension lines.
  const parts = [...new Map(step?.cuts.map(({ kept }) => [kept.rect[AXES[step.kind].low], kept.rect])).values()];
  return picture(frame, area, boxOf, "The panel in hand, with the fence and the cut",
    wood(layout, panels, boxOf),
    layout.products.filter((product) => liesIn(product, panels)).map((product) => caption(product, boxOf(product))),
    shapes("in-hand", panels.map(boxOf)),
    step && isPass(step) && blades(step, boxOf, 6),
    step && !isPass(step) && [
      panels.map((panel) => fence(step.edge, boxOf(panel))),
      blades(step, boxOf, 6),
      parts.map((part, index) => ruler(step, boxOf(part), boxOf(area), index === 0)),
    ],
    isStretched && remark(frame));
}

// The whole board at its largest, with any `chosen` product and `missed` defects brought out.
export function wholeBoard(layout, frame, { chosen, missed = [] }) {
  const whole = wholeOf(layout.board), { boxOf, isStretched } = projection(whole, frame, { x: 20, y: 20 });
  return picture(frame, whole, boxOf, "The whole board",
    wood(layout, [whole], boxOf),
    layout.products.map((product) => caption(product, boxOf(product))),
    chosen && [shapes("veil", [boxOf(whole), boxOf(chosen)]), shapes("chosen", [boxOf(chosen)])],
    shapes("in-hand", [boxOf(whole)]),
    shapes("missed", missed.map((rect) => grown(boxOf(rect), 3))),
    isStretched && remark(frame));
}

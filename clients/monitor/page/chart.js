// Charts of equal periods, oldest first. Series differ in colour and also in lightness or dash.
import { h } from "./dom.js";

const WIDTH = 420, HEIGHT = 170, LEFT = 44, RIGHT = 6, TOP = 10, BOTTOM = 24, NAME_WIDTH = 42;

// The span is how long ago the first period was, or else each period's name, of which those that fit are written.
function axis(span, x, step) {
  const text = (at, anchor, words) => h("text", { x: at, y: HEIGHT - 5, "text-anchor": anchor }, words);
  if (!Array.isArray(span)) return [text(LEFT, "start", `${span} ago`), text(WIDTH - RIGHT, "end", "now")];
  let freeFrom = 0;
  return span.map((name, index) => {
    const at = x(index) + step / 2;
    if (!name || at < freeFrom || at > WIDTH - NAME_WIDTH / 2.5) return false;
    freeFrom = at + NAME_WIDTH;
    return text(at, "middle", name);
  });
}

function frame(description, points, { top, ticks, label, span }, draw) {
  const step = (WIDTH - LEFT - RIGHT) / points.length;
  const x = (index) => LEFT + index * step;
  const y = (value) => TOP + (1 - Math.min(value / top, 1)) * (HEIGHT - TOP - BOTTOM);
  return h("svg", { class: "chart", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": description },
    ticks.map((value) => [
      h("line", { class: "grid", x1: LEFT, x2: WIDTH - RIGHT, y1: y(value), y2: y(value) }),
      h("text", { x: LEFT - 6, y: y(value) + 4, "text-anchor": "end" }, label(value)),
    ]),
    axis(span, x, step),
    draw({ x, y, step }));
}

// The least of 2, 4, 6, 8, 10, 20, 30, 40... that is no lower than the value; half of each is whole.
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(Math.max(value, 2)));
  return [2, 3, 4, 6, 8, 10].map((digit) => digit * power).find((top) => top >= value && top % 2 === 0);
}

// Each point holds a height for each key.
export function barChart(description, points, keys, span) {
  const total = (point) => keys.reduce((sum, key) => sum + point[key], 0);
  const top = roundUp(Math.max(...points.map(total)));
  return frame(description, points, { top, ticks: [0, top / 2, top], label: String, span }, ({ x, y, step }) =>
    points.map((point, index) => {
      let base = 0;
      return keys.filter((key) => point[key] > 0).map((key) => {
        const foot = y(base);
        base += point[key];
        return h("rect", { class: key, x: x(index) + 0.1 * step, y: y(base), width: 0.8 * step, height: foot - y(base) });
      });
    }));
}

// Each point holds a share for each key, or null where there was no board. A limit is drawn at 100%.
export function shareChart(description, points, keys, span, limit) {
  const highest = Math.max(...points.flatMap((point) => keys.map((key) => point[key] ?? 0)));
  const top = limit ? Math.max(1.2, Math.ceil(highest)) : 1;
  const ticks = top < 2 ? [0, 0.5, 1] : [0, top / 2, top];
  const label = (share) => `${Math.round(100 * share)}%`;
  return frame(description, points, { top, ticks, label, span }, ({ x, y, step }) => [
    limit && h("line", { class: "limit", x1: x(0), x2: x(points.length), y1: y(1), y2: y(1) }),
    limit && h("text", { x: x(0) + 4, y: y(1) - 5 }, limit),
    keys.map((key) => {
      const known = points.flatMap((point, i) => (point[key] === null ? [] : [[x(i) + step / 2, y(point[key])]]));
      return h("g", { class: key },
        h("polyline", { points: known.join(" ") }),
        known.map(([cx, cy]) => h("circle", { cx, cy, r: 2 })));
    }),
  ]);
}

// Parts of a whole, side by side, as [class, amount].
export function meter(parts, whole) {
  let x = 0;
  return h("svg", { class: "meter", viewBox: "0 0 1 1", preserveAspectRatio: "none", "aria-hidden": true },
    parts.map(([name, amount]) => {
      const width = whole > 0 ? amount / whole : 0;
      x += width;
      return h("rect", { class: name, x: x - width, width, height: 1 });
    }));
}

export const legend = (entries) =>
  h("ul", { class: "legend" }, entries.map(([name, text]) => h("li", {}, h("i", { class: name }), text)));

// Asks for a new plan for a rejected board, with the defects that its scan missed marked on its picture.
import { announce, answer, ask, cancel } from "./dialog.js";
import { field, h, isolated, select, show } from "./dom.js";
import { wholeBoard, woodAt } from "./drawing.js";
import { abridged, decimal, unit } from "./format.js";
import { carryOut, send } from "./session.js";
import { layoutOf } from "./steps.js";

const MOST_MARKS = 30; // which fit into a form of the monitor's
const FINGER = 16; // the pixels that a mark reaches past where it was touched

const CORNERS = { x1: "From the left edge", x2: "to", y1: "From the lower edge", y2: "to" };

// Rounded outwards to about a thousandth of the board, so that its figures can be read and checked with a tape.
function markBetween(from, to, board) {
  const grain = 10 ** Math.floor(Math.log10(Math.max(board.length, board.width) / 1000));
  const span = (axis, most) => [
    Math.floor((Math.min(from[axis], to[axis]) - FINGER * to.pixel[axis]) / grain),
    Math.ceil((Math.max(from[axis], to[axis]) + FINGER * to.pixel[axis]) / grain),
  ].map((grains) => Number(decimal(Math.min(Math.max(grains * grain, 0), most))));
  const [[x1, x2], [y1, y2]] = [span("x", board.length), span("y", board.width)];
  return { x1, y1, x2, y2 };
}

const ordered = ({ x1, y1, x2, y2 }) =>
  ({ x1: Math.min(x1, x2), y1: Math.min(y1, y2), x2: Math.max(x1, x2), y2: Math.max(y1, y2) });

// A picture on which a tap or a drag adds to the marks, and fields for the figures of the last one.
function marker(plan, marks) {
  const layout = layoutOf(plan), frame = h("div", { class: "marking" }), fields = h("div", { class: "mark-fields" });
  const drawPicture = () => show(frame,
    wholeBoard(layout, { width: frame.clientWidth, height: frame.clientHeight }, { missed: marks.map(ordered) }));
  function draw() {
    const last = marks.at(-1), off = !last && "";
    drawPicture();
    show(fields,
      Object.entries(CORNERS).map(([name, text]) =>
        field(unit ? `${text} (${unit})` : text,
          h("input", { name, type: "number", step: "any", required: "", disabled: off, value: last?.[name] }))),
      h("button", { type: "button", disabled: off }, "Remove mark"));
  }

  let from = null;
  const reach = (event) => {
    marks[marks.length - 1] = markBetween(from, woodAt(frame.firstChild, event), plan.board);
    draw();
  };
  frame.addEventListener("pointerdown", (event) => {
    if (from || marks.length === MOST_MARKS) return;
    frame.setPointerCapture(event.pointerId);
    from = woodAt(frame.firstChild, event);
    marks.push(null);
    reach(event);
  });
  frame.addEventListener("pointermove", (event) => from && reach(event));
  frame.addEventListener("lostpointercapture", () => {
    const { x1, y1, x2, y2 } = marks.at(-1);
    if (x1 === x2 || y1 === y2) marks.pop(); // beside the board
    from = null;
    draw();
  });
  fields.addEventListener("input", ({ target }) => {
    if (!Number.isNaN(target.valueAsNumber)) marks.at(-1)[target.name] = target.valueAsNumber;
    drawPicture();
  });
  fields.addEventListener("click", ({ target }) => target.matches("button") && marks.pop() && draw());
  new ResizeObserver(() => frame.isConnected && draw()).observe(frame);
  return [frame, fields];
}

// Resolves to whether the board gets a new plan. The marks outlast a refusal.
export async function planAgain(plan, stations) {
  const marks = [], name = abridged(plan.id);
  const saws = Object.entries(stations).map(([saw, { paused }]) => [saw, paused ? `${saw} (paused)` : saw]);
  for (let { station } = plan; ;) {
    const reply = await ask(["Plan ", isolated(name), " again"], [
      h("p", {}, "Tap each defect that the scan missed, or drag across it. The new plan keeps clear of the red marks."),
      marker(plan, marks),
      field("For the saw", select({ name: "station" }, saws, station)),
    ], cancel("Not now"), answer("replan", "Plan it again", "primary"));
    if (!reply) return false;
    ({ station } = reply);
    const request = { id: plan.id, station, missed_defects: marks };
    if (await carryOut(`plan ${name} again`, () => send("api/replan", request))) {
      announce(isolated(name), ` has joined the end of the queue of ${station}.`);
      return true;
    }
  }
}

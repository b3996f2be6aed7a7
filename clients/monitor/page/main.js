// Asks the monitor for the line each second, and hands it to the view that the address names.
//
// A view is made from the query. `refresh(line)` may fetch what else it needs, `render(line)` gives its elements, and
// `act(name)` serves a button's data-action or one of its `keys`.
import { alarm, alarms } from "./alarms.js";
import { get } from "./api.js";
import { BoardView } from "./board.js";
import { address, h, show } from "./dom.js";
import { LineView } from "./line.js";
import { SawView } from "./saw.js";

const PERIOD_MS = 1000;

const query = new URLSearchParams(location.search);
const View = { saw: SawView, board: BoardView }[location.pathname.split("/").pop()] ?? LineView;
const view = new View(query);
let line = null; // the last that had a status
let turn = Promise.resolve();

function render() {
  if (!line) return;
  show(document.querySelector("nav"), Object.keys(line.status.stations).map((station) => h("a", {
    href: address("saw", { station }),
    "aria-current": station === query.get("station") && "page",
  }, station)));
  show(document.querySelector("main"), view.render(line));
}

async function refresh() {
  let notices, isLive = false;
  try {
    const fresh = await get("api/line", { minutes: view.minutes ?? 1 });
    notices = alarms(fresh);
    if (fresh.status) {
      await view.refresh?.(fresh);
      [line, isLive] = [fresh, true];
    }
  } catch (error) {
    notices = error.name === "Error"
      ? alarm("bad", "The daemon did not serve this page.", error.message)
      : alarm("bad", "The monitor is unreachable.", "Trying again.");
  }
  show(document.querySelector("#alarms"), notices);
  document.body.classList.toggle("stale", !isLive);
  render();
}

// One at a time, so that a slow answer never overwrites a newer one.
const refreshInTurn = () => (turn = turn.then(refresh).catch(reportError));

function act(name) {
  const needsData = view.act(name);
  if (needsData) refreshInTurn();
  else render();
}

document.title = view.title ? `${view.title} \u00b7 Sawline` : "Sawline";
document.body.classList.add(view.name);
document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-action]");
  if (button) act(button.dataset.action);
});
document.addEventListener("keydown", (event) => {
  const name = view.keys?.[event.key];
  if (name && !event.altKey && !event.target.closest("input")) act(name);
});

// A picture that failed to load is asked for again, by being put in anew at the next refresh.
document.querySelector("main").addEventListener("error", (event) => event.target.replaceWith(""), true);

for (;;) {
  await refreshInTurn();
  await new Promise((resolve) => setTimeout(resolve, PERIOD_MS));
}

// Asks the monitor for the line each second, and hands it to the view that the address names.
//
// A view is made from the query. `refresh(line)` may fetch what else it needs, and `render(line)` gives its elements.
// `afterRender()` sees them on the page, and returns true to have them made again.
// A data-action on a button, form or field, or one of the view's `keys`, names one of its `moves`, which only change
// what is shown, or one of its `actions`, which run one at a time and are followed by a refresh. A tap on a picture of
// wood is the move "tap".
import { alarm, alarms, lapsedLogin } from "./alarms.js";
import { Failure, get } from "./api.js";
import { listenForScans } from "./barcode.js";
import { BoardView } from "./board.js";
import { tell } from "./dialog.js";
import { address, button, h, isolated, show } from "./dom.js";
import { woodAt } from "./drawing.js";
import { setUnit } from "./format.js";
import { LineView } from "./line.js";
import { LoginView } from "./login.js";
import { OrdersView } from "./orders.js";
import { ReportView } from "./report.js";
import { SawView } from "./saw/saw.js";
import { carryOut, logInAgain, loginAddress, logOut, mayWork, refreshSession, session } from "./session.js";

const PERIOD_MS = 1000, SESSION_PERIOD_MS = 5000, DOUBLE_TAP_MS = 350, MOST_RENDERS = 3;
const VIEWS = { saw: SawView, board: BoardView, orders: OrdersView, report: ReportView, login: LoginView };

const page = location.pathname.split("/").pop(), query = new URLSearchParams(location.search);
const view = new (VIEWS[page] ?? LineView)(query, render);
const actions = { "log-out": () => carryOut("log out", logOut), "log-in-again": logInAgain, ...view.actions };
let line = null; // the last that had a status
let turn = Promise.resolve(), acting = null;
let sessionAt = -Infinity, tappedAt = -Infinity, isLive = false;

function navigation() {
  const link = (href, text, isHere) => h("a", { href, "aria-current": isHere && "page" }, text);
  // One's own saw comes first, since a long list scrolls.
  const stations = Object.keys(line?.status.stations ?? {}).sort((a, b) => mayWork(b) - mayWork(a));
  return [
    link("./", "Line", page === ""),
    link("orders", "Orders", page === "orders"),
    link("report", "Report", page === "report"),
    stations.map((station) =>
      link(address("saw", { station }), station, page === "saw" && station === query.get("station"))),
  ];
}

function account() {
  if (session.user) return [isolated(session.user.name), button("log-out", "Log out")];
  return session.logins && page !== "login" && h("a", { href: loginAddress() }, "Log in");
}

function render() {
  show(document.querySelector("nav"), navigation());
  show(document.querySelector("#account"), account());
  if (!line && (view.needsLine ?? true)) return;
  for (let rounds = 0; rounds < MOST_RENDERS; rounds++) {
    show(document.querySelector("main"), view.render(line));
    if (!view.afterRender?.()) break;
  }
}

async function refresh() {
  let notices;
  try {
    if (performance.now() - sessionAt > SESSION_PERIOD_MS) {
      await refreshSession();
      sessionAt = performance.now();
    }
    const fresh = await get("api/line", { minutes: view.minutes ?? 1, brief: 1 });
    notices = [view.needsLogin && session.lapsed && lapsedLogin(session.lapsed), alarms(fresh)];
    if (fresh.status) {
      setUnit(fresh.status.unit);
      await view.refresh?.(fresh);
      line = fresh;
    }
    isLive = Boolean(fresh.status);
  } catch (failure) {
    if (!(failure instanceof Failure)) throw failure;
    isLive = false;
    notices = failure.status
      ? alarm("bad", "The daemon did not serve this page.", failure.message)
      : alarm("bad", "The monitor is unreachable.", "Check the network. This page is out of date, and keeps trying.");
  }
  show(document.querySelector("#alarms"), notices);
  document.body.classList.toggle("stale", !isLive && (view.needsLine ?? true));
  render();
}

// One at a time, so that a slow answer never overwrites a newer one.
const refreshInTurn = () => (turn = turn.then(refresh).catch(reportError));

async function run(action, details) {
  try {
    await action(details);
  } catch (failure) {
    if (!(failure instanceof Failure)) throw failure;
    await tell("That did not work", failure.message);
  } finally {
    await refreshInTurn();
  }
}

// A tap during another action is dropped. A scan waits its turn, or the screen would show a board that is not in hand.
async function act(name, details) {
  if (view.moves?.[name]) {
    view.moves[name](details);
    render();
    return;
  }
  while (acting && name === "find") await acting;
  if (acting) return;
  document.body.classList.add("acting");
  acting = run(actions[name], details).catch(reportError).then(() => {
    acting = null;
    document.body.classList.remove("acting");
  });
}

document.title = view.title ? `${view.title} \u00b7 Sawline` : "Sawline";
document.body.classList.add(view.name);
addEventListener("resize", render);

// The second tap of a double tap is dropped, whatever has come to lie under the finger.
document.addEventListener("click", (event) => {
  const pressed = event.target.closest(view.moves?.tap ? "button, main .picture-of-wood" : "button");
  if (!pressed) return;
  const isByPointer = event.detail > 0;
  if (isByPointer && event.timeStamp - tappedAt < DOUBLE_TAP_MS) return event.preventDefault();
  if (isByPointer) tappedAt = event.timeStamp;
  if (pressed.matches("svg")) return act("tap", woodAt(pressed, event));
  if (!pressed.dataset.action) return;
  if (isLive || !("changes" in pressed.dataset)) act(pressed.dataset.action, pressed.dataset);
  else tell("There is no connection to the line", "Nothing was changed. Try again when the red notice has gone.");
});

// A search follows each key, and any other field waits until its value is whole.
for (const type of ["input", "change"]) {
  document.addEventListener(type, ({ target }) => {
    if (target.dataset.action && (type === "input") === (target.type === "search")) act(target.dataset.action, target);
  });
}

// A form whose action this view does not have is left to the browser.
document.addEventListener("submit", (event) => {
  const form = event.target, name = form.dataset.action;
  if (!actions[name]) return;
  event.preventDefault();
  act(name, Object.fromEntries(new FormData(form)));
  if (name !== "find") return;
  form.reset();
  document.activeElement.blur();
});

document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || event.target.closest("dialog[open], input, select")) return;
  if (view.keys?.[event.key]) act(view.keys[event.key]);
});

listenForScans(async () => {
  while (acting) await acting;
});

if (view.drop) {
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    view.drop([...event.dataTransfer.files]);
    render();
  });
}

// A picture that failed to load is asked for again, by being put in anew at the next refresh.
document.querySelector("main").addEventListener("error", (event) => event.target.replaceWith(""), true);

for (;;) {
  await refreshInTurn();
  await new Promise((resolve) => setTimeout(resolve, PERIOD_MS));
}

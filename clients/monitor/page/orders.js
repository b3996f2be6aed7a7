// The orders, in the order in which they are served.
import { addPieces, newRequestId } from "./api.js";
import { legend } from "./chart.js";
import { announce, answer, ask, cancel } from "./dialog.js";
import { button, field, h, isolated, longTable, tag } from "./dom.js";
import { abridged, count, decimal, plural, size, stock } from "./format.js";
import { lastChange } from "./orders/questions.js";
import { Upload } from "./orders/upload.js";
import { byRank, isActive, isTotal, pieceMeter, progress } from "./progress.js";
import { carryOut, howToAct, mayManage, send } from "./session.js";

const MOST_REMADE = 100000, MOST_STOCKS = 3, ROWS_AT_A_GLANCE = 10;

// For this long after a card has moved, a click was meant for the one that lay there before.
const SETTLE_MS = 900;

// The [name, priority] changes, from the top down, that move one of the ranked orders up to this place. Priorities only
// rise, so that a new order, which has 0, still comes last.
export function promotion(ranked, from, to) {
  const changes = [];
  let below = ranked[to][1].priority;
  for (const [name, { priority }] of [ranked[from], ...ranked.slice(0, to).reverse()]) {
    if (priority > below) break;
    changes.unshift([name, ++below]);
  }
  return changes;
}

// The remade pieces that no plan has yet. Those of a variable part are counted at its largest size, which the status lacks.
const remakesToCome = (piece) => (isTotal(piece) ? 0 : Math.min(piece.remade ?? 0, piece.left));

function stocksOf({ pieces: rows }) {
  const stocks = [...new Set(rows.map(stock))].filter(Boolean), more = stocks.length - MOST_STOCKS;
  return more > 0 ? [...stocks.slice(0, MOST_STOCKS), `${more} more`] : stocks;
}

// Nothing is said of an order that every saw may cut.
function whereOpen(name, stations) {
  const all = Object.keys(stations), saws = all.filter((station) => stations[station].cutlists.includes(name));
  return saws.length < all.length && `open at ${saws.join(", ") || "no saw"}`;
}

// A size may be typed with an x, and inches as decimals.
const matches = (piece, words) => {
  const figures = [size(piece).replace(" \u00d7 ", "x"), `${decimal(piece.length)}x${decimal(piece.width)}`];
  const text = [piece.id, size(piece), stock(piece), ...figures].join(" ").toLowerCase();
  return words.every((word) => text.includes(word));
};

function pieces(name, order, { sought = "", showsAll }, enabled) {
  const hasStock = new Set(order.pieces.map(stock)).size > 1;
  const words = sought.toLowerCase().split(/\s+/).filter((word) => word !== "x");
  const rowOf = (piece) => [
    [isolated(piece.id), isTotal(piece) && [" ", tag("plain", `total ${piece.counts}`)]],
    size(piece),
    ...(hasStock ? [isolated(stock(piece))] : []),
    pieceMeter(piece),
    ...[piece.ordered, piece.remade ?? 0, piece.cut, piece.reserved, piece.left].map((amount) => count(amount)),
    mayManage() && piece.ordered !== null && [["remake", "Remake"], remakesToCome(piece) > 0 && ["take-back", "Take back"]]
      .filter(Boolean).map(([action, text]) => button(action, text, { enabled, changes: true, data: { order: name, piece: piece.id } })),
  ];
  const headings = ["Piece", "#Size", ...(hasStock ? ["Material"] : []), "Progress", "#Ordered", "#Remade", "#Cut",
    "#Reserved", "#Left", "#"];
  return [
    (sought !== "" || order.pieces.length > ROWS_AT_A_GLANCE) && h("input", { type: "search", value: sought,
      "data-action": "seek", "data-order": name, placeholder: "Find a piece by its name or size",
      "aria-label": "Find a piece" }),
    longTable(headings, order.pieces.filter((piece) => matches(piece, words)), rowOf,
      { showsAll, data: { order: name }, whenEmpty: "It has no such piece." }),
  ];
}

export class OrdersView {
  name = "orders-view";
  title = "Orders";
  needsLogin = true;
  ranked = [];
  upload = null;
  waiting = []; // files, behind that one
  places = new Map(); // by an order's name, where its card lies and since when

  constructor(query, redraw) {
    this.opened = new Map(query.getAll("open").map((name) => [name, {}])); // to which of its rows are shown
    this.wanted = query.get("open"); // an order to scroll to, once it is there
    this.redraw = redraw;
  }

  async refresh({ status }) {
    await addPieces(status.orders);
    Object.assign(this, { orders: status.orders, version: status.orders_version });
    this.ranked = byRank(status.orders).filter(([, order]) => isActive(order));
  }

  moves = {
    toggle: ({ order }) => this.opened.delete(order) || this.opened.set(order, {}),
    seek: ({ dataset, value }) => (this.opened.get(dataset.order).sought = value),
    "show-all": ({ order }) => ((this.upload ?? this.opened.get(order)).showsAll = true),
    browse: () => document.querySelector("[type=file]").click(),
    choose: (input) => {
      this.drop([...input.files]);
      input.value = ""; // so that the same file can be chosen again
    },
    setting: ({ name, value }) => this.upload.set(name, value),
    column: ({ name, value }) => this.upload.setColumn(name, value),
    "read-again": () => this.upload.read(),
    "forget-settings": () => this.upload.forgetSettings(),
    "cancel-upload": () => this.openNext(),
  };

  actions = {
    first: ({ order }) => this.promote(this.placeOf(order), 0),
    earlier: ({ order }) => this.promote(this.placeOf(order), this.placeOf(order) - 1),
    later: ({ order }) => this.promote(this.placeOf(order) + 1, this.placeOf(order)),
    withdraw: ({ order }) => this.withdraw(order),
    remake: ({ order, piece }) => this.remake(order, piece),
    "take-back": ({ order, piece }) => this.takeBack(order, piece),
    put: async ({ name }) => {
      const { upload } = this;
      if (!await upload.put(name.trim(), this.orders)) return;
      this.openNext();
      this.wanted = upload.name;
      announce(isolated(upload.name), " is on the line.");
    },
  };

  drop(files) {
    if (!mayManage()) return;
    this.waiting.push(...files);
    if (!this.upload) this.openNext();
  }

  openNext() {
    const file = this.waiting.shift();
    this.upload = file ? new Upload(file, this.redraw) : null;
  }

  placeOf(name) {
    return this.ranked.findIndex(([other]) => other === name);
  }

  async promote(from, to) {
    if (!(from > to && this.ranked[from] && this.ranked[to])) return;
    const [name] = this.ranked[from], changes = promotion(this.ranked, from, to);
    let { version } = this;
    const isDone = await carryOut("change the priority", async () => {
      for (; changes.length > 0; changes.shift()) {
        const [cutlist, priority] = changes[0];
        ({ version } = await send("api/priority", { cutlist, priority, version }));
      }
    });
    if (isDone) announce(isolated(name), to === 0 ? " goes first." : ` is now no. ${to + 1}.`);
  }

  async withdraw(cutlist) {
    const { version } = this;
    const isSure = await ask(["Withdraw ", isolated(cutlist), "?"],
      h("p", {}, "No new board will be planned for it. Plans that already wait at a saw stand. A list that is " +
        "added under this name again can go on from where this one is."),
      cancel("Keep it"), answer("withdraw", "Withdraw", "stop"));
    if (isSure && await carryOut("withdraw the order", () => send("api/withdraw", { cutlist, version }))) {
      announce(isolated(cutlist), " is withdrawn.");
    }
  }

  async remake(cutlist, id) {
    const { version } = this, piece = this.orders[cutlist].pieces.find((one) => one.id === id);
    const reply = await ask(["Remake ", isolated(abridged(id))], [
      h("p", {}, size(piece), stock(piece) && [", ", isolated(stock(piece))], ", for ", isolated(cutlist), "."),
      field("How many pieces",
        h("input", { name: "count", type: "number", min: 1, max: MOST_REMADE, value: 1, required: "" })),
    ], cancel(), answer("remake", "Remake", "primary"));
    if (!reply) return;
    const request = { cutlist, piece: id, count: Number(reply.count), request_id: newRequestId(), version };
    const isSure = request.count <= Math.max(piece.cut, 1) || await ask(`Make ${count(request.count)} more?`,
      h("p", {}, `Only ${count(piece.cut)} of `, isolated(abridged(id)), " have been cut."),
      cancel(), answer("more", `Yes, ${count(request.count)} more`, "stop"));
    if (isSure && await carryOut("ask for the remake", () => send("api/remake", request))) {
      announce(`${plural(request.count, "piece")} will be made again.`);
    }
  }

  async takeBack(cutlist, id) {
    const { version } = this, most = remakesToCome(this.orders[cutlist].pieces.find((one) => one.id === id));
    const reply = await ask(["Take back remakes of ", isolated(abridged(id))],
      field(`How many, of the ${count(most)} that are not planned yet`,
        h("input", { name: "count", type: "number", min: 1, max: most, value: most, required: "" })),
      cancel(), answer("take-back", "Take back", "primary"));
    const request = reply && { cutlist, piece: id, count: -reply.count, request_id: newRequestId(), version };
    if (reply && await carryOut("take the remakes back", () => send("api/remake", request))) {
      announce(`${plural(-request.count, "remake")} taken back.`);
    }
  }

  isSettled(name) {
    return !(performance.now() - this.places.get(name)?.since < SETTLE_MS);
  }

  // Returns true if a card has moved, which disables its buttons for a moment.
  afterRender() {
    const cards = [...document.querySelectorAll(".order")], before = this.places, now = performance.now();
    this.places = new Map(cards.map(({ dataset: { name }, offsetTop: top }) =>
      [name, before.get(name)?.top === top ? before.get(name) : { top, since: before.size > 0 ? now : -Infinity }]));
    const wanted = cards.find(({ dataset }) => dataset.name === this.wanted);
    wanted?.scrollIntoView({ block: "nearest" });
    if (wanted) this.wanted = null;
    const hasMoved = [...this.places].some(([name, place]) => place !== before.get(name) && place.since === now);
    if (hasMoved) setTimeout(this.redraw, SETTLE_MS + 20);
    return hasMoved;
  }

  render(line) {
    const chooser =
      h("input", { type: "file", hidden: "", multiple: "", accept: ".csv,.tsv,.txt,.xlsx,.xls", "data-action": "choose" });
    if (this.upload) return [chooser, this.upload.render(line, this.waiting)];
    const orders = byRank(line.status.orders);
    return [
      chooser,
      h("div", { class: "title" },
        h("div", {}, h("h1", {}, "Orders"),
          h("p", { class: "quiet" }, "The first takes what it can from each board, and the next ones fill the rest.")),
        mayManage() ? button("browse", "Add a cut list", { kind: "primary large" })
          : howToAct("change the orders", "as a manager")),
      orders.length === 0 && h("p", { class: "notice" }, "No order is on the line.",
        mayManage() && " Add a cut list, or drop a CSV file or a workbook here."),
      h("div", { class: "order-list" }, orders.map(([name, order], place) => this.order(name, order, place, line))),
      orders.length > 0 && legend([["cut", "cut"], ["reserved", "reserved by a plan that waits at a saw"]]),
    ];
  }

  order(name, order, place, { status, plans }) {
    const { meter, text, state, hindrances, isEndless } = progress(order, plans);
    const isRanked = isActive(order), isOpen = isRanked && this.opened.has(name);
    const about = [...stocksOf(order), isRanked && !order.complete && whereOpen(name, status.stations)].filter(Boolean);
    const isLast = place + 1 >= this.ranked.length, isSettled = this.isSettled(name);
    const change = (enabled) => ({ changes: true, data: { order: name }, enabled: enabled && isSettled });
    return h("section", { class: "card order", "data-name": name },
      h("div", { class: "summary" },
        h("p", { class: "rank" }, isRanked ? place + 1 : "\u2013"),
        h("div", {},
          h("h2", {}, isolated(name), " ", state),
          h("p", { class: "quiet" }, about.map((part, index) => [index > 0 && " \u00b7 ", isolated(part)])),
          order.changed && h("p", { class: "quiet changed" }, lastChange(order.changed))),
        h("div", { class: "done" }, meter, h("p", { class: "quiet" }, text)),
        h("div", { class: "buttons" },
          button("toggle", isOpen ? "Pieces \u25b4" : "Pieces \u25be", { enabled: isRanked, data: { order: name } }),
          mayManage() && [
            button("first", "Put first", change(isRanked && place > 0)),
            button("earlier", "\u2191", { ...change(isRanked && place > 0), label: "Move up" }),
            button("later", "\u2193", { ...change(!isLast), label: "Move down" }),
            button("withdraw", "Withdraw", { ...change(true), kind: "wary" }),
          ])),
      order.error && h("p", { class: "error" }, order.error),
      h("div", { class: "hindrances" }, hindrances,
        isEndless && !isLast && h("p", { class: "hindrance" }, h("b", {}, "This order never ends, "),
          "so those below it get only the wood that it cannot use.")),
      isOpen && pieces(name, order, this.opened.get(name), isSettled));
  }
}

// What is asked before a list goes under the name of an order. Each takes the daemon's `compare_cutlist`.
import { answer, ask, cancel, tell } from "../dialog.js";
import { h, isolated } from "../dom.js";
import { abridged, count, moment, plural, size, stock } from "../format.js";

const MOST_NAMED = 6;

export const lastChange = ({ what, by, unix_ms: ms }) =>
  [what[0].toUpperCase() + what.slice(1), by && [" by ", isolated(by)], ` on ${moment(ms)}`];

const stem = ({ id }) => id.replace(/ \(\d+\)$/, "");

function group(kind, title, rows, remark) {
  const more = rows.length - MOST_NAMED;
  return rows.length > 0 && h("div", { class: `fate ${kind}` },
    h("b", {}, `${title}: ${plural(rows.length, "row")}`),
    h("ul", {},
      rows.slice(0, MOST_NAMED).map((row) => h("li", {},
        isolated(abridged(row.id)), `, ${size(row)}`, stock(row) && [", ", isolated(stock(row))], remark(row))),
      more > 0 && h("li", {}, `and ${count(more)} more`)));
}

// A row that goes and a new one of its name are one row that starts again.
function fates({ rows }) {
  const of = (fate) => rows.filter((row) => row.fate === fate).sort((a, b) => b.planned - a.planned);
  const gone = of("gone"), added = [], again = [];
  for (const row of of("new")) {
    const place = gone.findIndex((old) => stem(old) === stem(row));
    if (place < 0) added.push(row);
    else again.push({ ...row, was: gone.splice(place, 1)[0] });
  }
  const made = ({ planned }) => planned > 0 && `: ${count(planned)} cut or planned`;
  return [
    group("again", "Start again from 0", again, ({ was }) => [" (was ", size(was), stock(was) && [", ", isolated(stock(was))], made(was), ")"]),
    group("gone", "Removed", gone, made),
    group("kept", "Keep their progress", of("kept"),
      ({ planned, ordered }) => `: ${count(planned)}${ordered === null ? "" : ` of ${count(ordered)}`} cut or planned`),
    group("added", "New", added, () => false),
  ];
}

// Resolves to "afresh" or "replace", or to null if the list is not to go on the line.
export async function howToPut(name, order) {
  const { state, same, changed } = order, about = changed && h("p", { class: "quiet" }, lastChange(changed), ".");
  const asAnswer = async (...question) => (await ask(...question))?.answer ?? null;
  if (state === "withdrawn" && !order.rows.some(({ planned }) => planned > 0)) return "afresh";
  if (state === "open" && same) {
    await tell([isolated(name), " is on the line already"], "It has this very list. For a repeat order, give it another name.");
    return null;
  }
  if (state === "open") {
    return asAnswer(["Replace ", isolated(name), "?"],
      [h("p", {}, "An order of this name is on the line. For a new order, choose another name."), about, fates(order)],
      cancel(), answer("replace", "Replace", "stop"));
  }
  const past = state === "withdrawn" ? "was on the line before" : "is finished";
  return asAnswer("A new order, or go on?", [
    h("p", {}, isolated(name), ` ${past}. A new order makes the whole list, behind the other orders. `,
      same ? "Going on would make nothing." : "Going on makes only what is missing, in the order's old place:"),
    about, !same && fates(order),
  ], cancel(), !same && answer("replace", "Go on"), answer("afresh", "New order", "primary"));
}

// A browser or a file manager names a second copy `two (1)` or `two - Copy`.
export const originalOf = (name) => name.replace(/( ?\(\d+\)|( -)? (copy|kopie|copie|copia)( \d+)?)+$/i, "");

export const isChangeOf = async (name, original) => (await ask(["A new order, or a change to ", isolated(original), "?"],
  h("p", {}, "As a new order, all of ", isolated(name), " is made as well as ", isolated(original), "."),
  cancel(), answer("change", "Change it"), answer("new", "New order", "primary")))?.answer;

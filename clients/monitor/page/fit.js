// Why rows of a cut list are not being cut, as far as the line's latest boards tell.
import { h, isolated } from "./dom.js";
import { abridged, count, decimal, plural, size, stock } from "./format.js";

const FEWEST_BOARDS = 5; // fewer say little of those to come
const MOST_NAMED = 3;

const agree = (a, b) => a == null || b == null || a === b;

const folded = (material) => material?.trim().toLowerCase();

function insideTrim({ board, saw }) {
  const { left = 0, right = 0, bottom = 0, top = 0 } = saw?.trim ?? {};
  return {
    length: Number(decimal(board.length - left - right)),
    width: Number(decimal(board.width - bottom - top)),
    material: folded(board.material),
    thickness: board.thickness,
  };
}

// The status does not say whether a row may turn. One that has been planned before needs no such doubt.
function obstacle(row, boards) {
  const material = folded(row.material);
  const own = boards.filter((board) => agree(board.material, material) && agree(board.thickness, row.thickness));
  const fit = (along, across) => own.some((board) => along <= board.length && across <= board.width);
  if (own.length === 0) return "stock";
  if (own.length < FEWEST_BOARDS || fit(row.length, row.width)) return null;
  if (!fit(row.width, row.length)) return "size";
  return row.rotate || row.cut + row.reserved > 0 ? null : "turn";
}

function listed(items) {
  const more = items.length - MOST_NAMED;
  return [items.slice(0, MOST_NAMED).map((item, index) => [index > 0 && "; ", item]),
    more > 0 && `; and ${count(more)} more`, "."];
}

const named = (rows) => listed(rows.map((row) => [isolated(abridged(row.id)), `, ${size(row)}`]));

const WORDS = {
  size: (rows, latest) => [h("b", {}, `Too large for ${latest}: `), named(rows)],
  turn: (rows, latest) => [h("b", {}, `Too large for ${latest}, unless turned: `), named(rows)],
  stock: (rows, latest) => [h("b", {}, `Waits for a material that was not among ${latest}: `),
    listed([...new Set(rows.map(stock))].map(isolated))],
};

// The kind of each hindrance, and a paragraph that names the rows.
export function hindrances(rows, plans) {
  const boards = plans.filter((plan) => plan.board).map(insideTrim), found = { size: [], turn: [], stock: [] };
  if (boards.length < FEWEST_BOARDS) return [];
  for (const row of rows) found[obstacle(row, boards)]?.push(row);
  return Object.entries(found).filter(([, some]) => some.length > 0).map(([kind, some]) =>
    ({ kind, words: h("p", { class: "hindrance" }, WORDS[kind](some, `the last ${plural(boards.length, "board")}`)) }));
}

const MILLIMETRES = { mm: 1, cm: 10, m: 1000, in: 25.4, ft: 304.8 };

// Whether a board of that size in the unit would be absurd. The daemon judges alike.
export function isAtOdds(unit, board) {
  const longest = Math.max(board.length, board.width) * MILLIMETRES[unit];
  return longest < 150 || longest > 13000;
}

// How far the orders of the daemon's status have come.
import { meter } from "./chart.js";
import { tag } from "./dom.js";
import { hindrances } from "./fit.js";
import { count, plural } from "./format.js";

// A variable part is ordered by its total length or width.
export const isTotal = (piece) => (piece.counts ?? "pieces") !== "pieces";

export const wanted = (piece) => piece.ordered + (piece.remade ?? 0);

// False for a file that has never been valid.
export const isActive = (order) => order.policy !== null;

// As [name, order], first served first, and then those that are not active.
export const byRank = (orders) =>
  Object.entries(orders).sort(([, a], [, b]) => isActive(b) - isActive(a) || a.rank - b.rank);

export const pieceMeter = (piece) =>
  piece.ordered !== null && meter([["cut", piece.cut], ["reserved", piece.reserved]], wanted(piece));

export function progress({ pieces, complete, error }, plans) {
  const ordered = pieces.filter((piece) => piece.ordered !== null), counted = ordered.filter((piece) => !isTotal(piece));
  const sum = (amount) => counted.reduce((total, piece) => total + Math.min(amount(piece), wanted(piece)), 0);
  const whole = sum(wanted), cut = sum((piece) => piece.cut), planned = sum((piece) => piece.cut + piece.reserved);
  const isCut = complete && ordered.every((piece) => piece.cut >= wanted(piece));
  const unlimited = pieces.length - ordered.length;
  const hindered = hindrances(pieces.filter((piece) => piece.left > 0), plans);
  return {
    hindrances: hindered.map(({ words }) => words),
    meter: whole > 0 && meter([["cut", cut], ["reserved", planned - cut]], whole),
    isEndless: pieces.length > 0 && ordered.length === 0,
    text: counted.length > 0 ? `${count(cut)} of ${plural(whole, "piece")} cut`
      : ordered.length > 0 ? "by totals" : pieces.length > 0 && "no quantities",
    state: error ? tag("bad", "file not read")
      : complete && unlimited > 0 ? tag("reserved", `still cutting ${plural(unlimited, "row")} with no quantity`)
        : complete ? (isCut ? tag("good", "finished") : tag("reserved", "all planned"))
          : hindered.some(({ kind }) => kind === "size") && tag("warn", "pieces too large"),
  };
}

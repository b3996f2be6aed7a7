// How far the orders of the daemon's status have come.
import { meter } from "./chart.js";
import { tag } from "./dom.js";
import { count, plural } from "./format.js";

// A variable part is ordered by its total length or width.
export const isTotal = (piece) => (piece.counts ?? "pieces") !== "pieces";

export const wanted = (piece) => piece.ordered + (piece.remade ?? 0);

// As [name, order], first served first. A file that has never been read has no rank, and comes last.
export const byRank = (orders) => Object.entries(orders).sort(([, a], [, b]) => (a.rank ?? 1e9) - (b.rank ?? 1e9));

export const pieceMeter = (piece) =>
  piece.ordered !== null && meter([["cut", piece.cut], ["reserved", piece.reserved]], wanted(piece));

export function progress({ pieces = [], complete, error }) {
  const ordered = pieces.filter((piece) => piece.ordered !== null), counted = ordered.filter((piece) => !isTotal(piece));
  const sum = (amount) => counted.reduce((total, piece) => total + Math.min(amount(piece), wanted(piece)), 0);
  const whole = sum(wanted), cut = sum((piece) => piece.cut), planned = sum((piece) => piece.cut + piece.reserved);
  const isCut = complete && ordered.every((piece) => piece.cut >= wanted(piece));
  return {
    meter: whole > 0 && meter([["cut", cut], ["reserved", planned - cut]], whole),
    text: counted.length > 0 ? `${count(cut)} of ${plural(whole, "piece")} cut`
      : ordered.length > 0 ? "by totals" : "no quantities",
    state: error ? tag("bad", "file not read")
      : complete && (isCut ? tag("good", "finished") : tag("reserved", "all planned")),
  };
}

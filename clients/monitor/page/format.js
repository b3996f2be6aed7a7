// Numbers and names for people. A dash stands for what is not known.

const unlessUnknown = (format) => (value, ...rest) => (value == null ? "\u2013" : format(value, ...rest));

const FINEST_PART = 64; // of an inch; six decimals hold no finer one exactly

export let unit = null; // the line's: mm, cm, m, in or ft

export function setUnit(name) {
  unit = name ?? null;
}

// Sizes count to six decimals. They are never grouped, since 1,200 is read as 1.2 in half the world.
export const decimal = (value) => String(Number(value.toFixed(6)));

// The figure alone. Inches that are a whole number of 64ths are a fraction, such as 22 7/16.
export function length(value) {
  const amount = Math.abs(Number(decimal(value))), whole = Math.floor(amount);
  let above = (amount - whole) * FINEST_PART, below = FINEST_PART;
  if (unit !== "in" || above === 0 || !Number.isInteger(above)) return decimal(value);
  while (above % 2 === 0) [above, below] = [above / 2, below / 2];
  return `${value < 0 ? "-" : ""}${whole > 0 ? `${whole} ` : ""}${above}/${below}`;
}

export const withUnit = (figures) => (unit ? `${figures} ${unit}` : figures);

export const distance = (value) => withUnit(length(value));

export const size = (item) => `${length(item.length)} \u00d7 ${distance(item.width)}`;

// The material and thickness of a board or a piece, as far as it names them.
export const stock = ({ material, thickness }) =>
  [material, thickness != null && `${distance(thickness)} thick`].filter(Boolean).join(", ");

export const kerfOf = (saw, kind) => saw[`${kind}_kerf`] ?? saw.kerf;

export const count = unlessUnknown((value) => value.toLocaleString("en").replaceAll(",", "\u202f"));

// How wood is traded, with the factors from the line's square and cubic units.
// A board foot is a square foot, one inch thick.
const metric = (area, volume) =>
  ({ area: { name: "m\u00b2", digits: 2, factor: area }, volume: { name: "m\u00b3", digits: 3, factor: volume } });
const imperial = (area, volume) =>
  ({ area: { name: "sq ft", digits: 1, factor: area }, volume: { name: "board ft", digits: 1, factor: volume } });
const TRADES = {
  mm: metric(1e-6, 1e-9), cm: metric(1e-4, 1e-6), m: metric(1, 1), in: imperial(1 / 144, 1 / 144), ft: imperial(1, 12),
};

// An "area" or a "volume", on a line that has a unit.
export const traded = unlessUnknown((amount, measure) => {
  const { name, digits, factor } = TRADES[unit][measure];
  const figure = (amount * factor).toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return `${figure.replaceAll(",", "\u202f")} ${name}`;
});

export const percent = unlessUnknown((share, digits = 1) => `${(100 * share).toFixed(digits)}%`);

export const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;

export const clock = (seconds) => new Date(1000 * seconds).toLocaleTimeString([], { hourCycle: "h23" });

export const moment = (ms) =>
  new Date(ms).toLocaleString([], { dateStyle: "medium", timeStyle: "short", hourCycle: "h23" });

export function duration(seconds) {
  const [unit, name] = [[86400, "d"], [3600, "h"], [60, "min"]].find(([span]) => seconds >= 2 * span) ?? [1, "s"];
  return `${Math.floor(seconds / unit)} ${name}`;
}

export const latency = (plan) =>
  `${plan.elapsed_ms.toFixed(0)}${plan.time_limit_ms ? ` of ${plan.time_limit_ms}` : ""} ms`;

export const reason = ({ field, message }) => (field ? `${field}: ${message}` : message);

// Keeps both ends, since ids that begin alike differ at the last.
export function abridged(text) {
  const most = 48, characters = [...text];
  if (characters.length <= most) return text;
  return [...characters.slice(0, most / 2), "\u2026", ...characters.slice(1 - most / 2)].join("");
}

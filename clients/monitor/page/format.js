// Numbers and names for people. A dash stands for what is not known.

const unlessUnknown = (format) => (value, ...rest) => (value == null ? "\u2013" : format(value, ...rest));

// Sizes count to six decimals. They are never grouped, since 1,200 is read as 1.2 in half the world.
export const length = (value) => String(Number(value.toFixed(6)));

export const size = (item) => `${length(item.length)} \u00d7 ${length(item.width)}`;

// The material and thickness of a board or a piece, as far as it names them.
export const stock = ({ material, thickness }) =>
  [material, thickness != null && `${length(thickness)} thick`].filter(Boolean).join(", ");

export const kerfOf = (saw, kind) => saw[`${kind}_kerf`] ?? saw.kerf;

export const count = unlessUnknown((value) => value.toLocaleString("en").replaceAll(",", "\u202f"));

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

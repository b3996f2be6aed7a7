// What a text that was typed or scanned stands for.
import { get } from "./api.js";

const MAX_ID_BYTES = 128;

// A label's barcode: the board's id, # and the label's number, and for a board that was planned again, r and the attempt.
const LABEL = /^(.+)#([1-9]\d{0,8})(?:r([1-9]\d{0,8}))?$/is;

const mayBeId = (text) => text !== "" && new Blob([text]).size <= MAX_ID_BYTES;

// Names one plan of a board to the monitor, and not whichever is the latest.
export const planQuery = ({ id, attempt = 1 }) => ({ id, attempt });

// Null if the journal has no such board.
export async function lookUp(query) {
  const fate = mayBeId(query.id) ? await get("api/lookup", query) : {};
  return fate.plan || fate.pending ? fate : null;
}

// The place among the plan's products of the one that has the label, or null.
async function labelled(plan, number) {
  try {
    const { placement, offcut } = await get("api/label", { ...planQuery(plan), number });
    return placement ?? plan.placements.length + offcut;
  } catch (failure) {
    if (failure.status !== 404) throw failure;
    return null;
  }
}

// Resolves to the daemon's `lookup` as `fate`, with the `product` that a label is on. If the text is no board's id, it
// resolves to the `ids` of the latest boards that contain it, and their `count`.
export async function findBoard(text, attempt) {
  for (const id of new Set([text, text.trim()])) {
    const fate = await lookUp(attempt ? { id, attempt } : { id });
    if (fate) return { fate };
  }
  const [, id, number, labelAttempt] = text.trim().match(LABEL) ?? [];
  const fate = id && await lookUp(planQuery({ id, attempt: labelAttempt }));
  if (fate) return { fate, product: fate.plan && await labelled(fate.plan, number) };
  const found = mayBeId(text.trim()) ? await get("api/find", { text: text.trim() }) : { ids: [], count: 0 };
  const alike = found.ids.filter((one) => one.toLowerCase() === text.trim().toLowerCase());
  return alike.length === 1 && !attempt ? { fate: await get("api/lookup", { id: alike[0] }) } : found;
}

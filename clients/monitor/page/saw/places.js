// How far the sawyer has got in each board of a saw: the step, and the pieces that are spoilt. It is read afresh at each
// use, and only one board's place is changed at a time, so that tabs do not undo each other.
import { recall, remember } from "../storage.js";

const MOST_KEPT = 200;

const keyOf = ({ station }) => `place at ${station}`;

const placesAt = (plan) => Object.values(recall(keyOf(plan))).filter(Boolean);

export const placeOf = (plan) =>
  ({ step: 0, spoilt: [], ...placesAt(plan).find(({ id, seq }) => id === plan.id && seq === plan.seq) });

export const placesWithMarks = (station) =>
  placesAt({ station }).filter(({ spoilt }) => spoilt.length > 0).map((place) => ({ ...place, station }));

export function changePlace(plan, change) {
  const others = placesAt(plan).filter(({ seq }) => seq !== plan.seq).slice(-MOST_KEPT);
  remember(keyOf(plan), [...others, { ...placeOf(plan), ...change, id: plan.id, seq: plan.seq, attempt: plan.attempt }]);
}

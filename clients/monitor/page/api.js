import { address } from "./dom.js";

const PATIENCE_MS = 8000;

// Throws an error whose message is for people.
export async function get(path, query) {
  const response = await fetch(address(path, query), { signal: AbortSignal.timeout(PATIENCE_MS) });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

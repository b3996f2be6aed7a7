// Requests to the monitor. Each throws a Failure, whose message is for people.
import { address } from "./dom.js";
import { reason } from "./format.js";

const PATIENCE_MS = 8000, UPLOAD_PATIENCE_MS = 60000;

// `status` is 0 if no answer came, and `reply` is the answer if it was JSON.
export class Failure extends Error {
  constructor(message, status = 0, reply = null) {
    super(message);
    Object.assign(this, { status, reply });
  }

  // Whether the request may have been carried out all the same.
  get isUncertain() {
    return this.status === 0 || this.status >= 500;
  }
}

// Resolves to the answer, if it is JSON.
async function request(url, options, patience = PATIENCE_MS) {
  let response, text, reply = null;
  try {
    response = await fetch(url, { ...options, signal: AbortSignal.timeout(patience) });
    text = await response.text();
    if (response.headers.get("Content-Type")?.startsWith("application/json")) reply = JSON.parse(text);
  } catch {
    throw new Failure("There is no connection to the monitor.");
  }
  if (response.ok && reply?.ok !== false) return reply;
  throw new Failure(reply?.error ? reason(reply.error) : text, response.status, reply);
}

export const get = (path, query) => request(address(path, query), {});

// The body is a file, or else is sent as JSON.
export function post(url, body, token) {
  const isFile = body instanceof Blob;
  const headers = { "Content-Type": isFile ? "application/octet-stream" : "application/json" };
  if (token) headers["X-Sawline-Token"] = token;
  const options = { method: "POST", headers, body: isFile ? body : JSON.stringify(body) };
  return request(url, options, isFile ? UPLOAD_PATIENCE_MS : PATIENCE_MS);
}

let knownPieces = new Map(); // by the order's name, as { digest, pieces }

// Gives the orders of a brief status their `pieces`. Only those that have changed are fetched.
export async function addPieces(orders) {
  const latest = async (cutlist, digest) => {
    if (knownPieces.get(cutlist)?.digest !== digest) knownPieces.set(cutlist, await get("api/pieces", { cutlist }));
    return knownPieces.get(cutlist).pieces;
  };
  knownPieces = new Map([...knownPieces].filter(([name]) => Object.hasOwn(orders, name)));
  await Promise.all(Object.entries(orders).map(async ([name, order]) => {
    try {
      order.pieces = await latest(name, order.digest);
    } catch (failure) {
      if (failure.status !== 404) throw failure;
      delete orders[name]; // withdrawn since the status was taken
    }
  }));
}

// Unlike randomUUID, this works on a page without TLS.
export const newRequestId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

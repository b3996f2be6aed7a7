// Who is logged in, and the requests that change the line. The monitor decides who may; this only spares a refusal.
import { Failure, get, post } from "./api.js";
import { answer, ask, cancel, tell } from "./dialog.js";
import { address, field, h } from "./dom.js";
import { recall, remember } from "./storage.js";

const LAST_LOGIN = "last login";
const REFUSALS = {
  401: "The name or the password is wrong.", 429: "Too many logins have failed. Wait a while, then try again.",
};

// `lapsed` is the user whose login has ended without their logging out, as at a restart of the monitor.
export const session = { logins: false, user: null, token: null, lapsed: null };

let taken = 0;

function take(reply) {
  taken++;
  if (reply.user) remember(LAST_LOGIN, { user: reply.user });
  Object.assign(session, reply, { lapsed: reply.logins && !reply.user ? recall(LAST_LOGIN).user : null });
}

// An answer that a login or a logout has overtaken is dropped.
export async function refreshSession() {
  const before = taken, reply = await get("api/session");
  if (taken === before) take(reply);
}

// A lapsed user's buttons stay where the hand expects them, and ask for the password.
const person = () => session.user ?? session.lapsed;

export const mayManage = () => person()?.role === "operator";

export const mayWork = (station) => person()?.role === "saw" && person().station === station;

export const credentials = (name) => [
  field("Name", h("input",
    { name: "name", value: name, required: "", autofocus: "", autocomplete: "username", autocapitalize: "none" })),
  field("Password", h("input", { name: "password", type: "password", required: "", autocomplete: "current-password" })),
];

// Returns why it did not work, or "".
export async function logIn({ name, password }) {
  try {
    take(await post("api/login", { name: name.trim(), password }));
    return "";
  } catch (failure) {
    if (!(failure instanceof Failure)) throw failure;
    return REFUSALS[failure.status] ?? failure.message;
  }
}

export async function logOut() {
  const reply = await send("api/logout");
  remember(LAST_LOGIN, {});
  take(reply);
}

async function askForPassword() {
  let given = { name: session.lapsed?.name }, error = "";
  do {
    const content = [credentials(given.name), error && h("p", { class: "error", role: "alert" }, error)];
    const reply = ask("Log in again to go on", content, cancel(), answer("login", "Log in", "primary"));
    if (given.name) document.querySelector("dialog [name=password]").focus();
    given = await reply;
  } while (given && (error = await logIn(given)));
}

// Over the page, so that its step, its upload and its full screen stay as they are.
let asking = null;
export const logInAgain = () => (asking ??= askForPassword().finally(() => (asking = null)));

export const loginAddress = () => address("login", { next: location.pathname.split("/").pop() + location.search });

// Stands in the place of the buttons that this visitor cannot use.
export function howToAct(deed, who) {
  const advice = session.logins
    ? [h("a", { href: loginAddress() }, session.user ? `Log in ${who}` : "Log in"), ` to ${deed}.`]
    : [`This monitor is read-only. To ${deed}, start it with `, h("code", {}, "--users"), "."];
  return h("p", { class: "read-only" }, advice);
}

// A refusal is tried once more after a new login, whether that was made in another tab or is asked for here.
export async function send(url, body = {}) {
  const { token } = session;
  try {
    return await post(url, body, token);
  } catch (failure) {
    if (failure.status !== 401 && failure.status !== 403) throw failure;
    await refreshSession();
    if (session.logins && !session.user) await logInAgain();
    if (!session.token || session.token === token) throw failure;
    return post(url, body, session.token);
  }
}

// Runs `requests`, which must be safe to repeat, until they work or the person gives up. Returns whether they worked.
// A retry repeats the very same requests, whatever the page has come to show in the meantime.
export async function carryOut(deed, requests) {
  for (;;) {
    try {
      await requests();
      return true;
    } catch (failure) {
      if (!(failure instanceof Failure)) throw failure;
      if (!await offerRetry(deed, failure)) return false;
    }
  }
}

async function offerRetry(deed, failure) {
  const heading = `Could not ${deed}`;
  if (failure.isUncertain) {
    const cause = failure.status === 0 ? failure.message : `The line did not confirm it: ${failure.message}`;
    return ask(heading, [h("p", {}, cause), h("p", {}, "It is safe to try again: it will count only once.")],
      cancel("Close"), answer("retry", "Try again", "primary"));
  }
  await tell(heading, failure.message);
  return false;
}

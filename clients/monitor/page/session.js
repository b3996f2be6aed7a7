// Who is logged in, and the requests that change the line. The monitor decides who may; this only spares a refusal.
import { Failure, get, post } from "./api.js";
import { answer, ask, cancel, tell } from "./dialog.js";
import { address, h } from "./dom.js";

export const session = { logins: false, user: null, token: null };

export const refreshSession = async () => Object.assign(session, await get("api/session"));

export const mayManage = () => session.user?.role === "operator";

export const mayWork = (station) => session.user?.role === "saw" && session.user.station === station;

export const loginAddress = () => address("login", { next: location.pathname.split("/").pop() + location.search });

// Stands in the place of the buttons that this visitor cannot use.
export function howToAct(deed, who) {
  const advice = session.logins
    ? [h("a", { href: loginAddress() }, session.user ? `Log in ${who}` : "Log in"), ` to ${deed}.`]
    : [`This monitor is read-only. To ${deed}, start it with `, h("code", {}, "--users"), "."];
  return h("p", { class: "read-only" }, advice);
}

// A login in another tab changes the token, so a refusal is tried once more if that has happened.
export async function send(url, body = {}) {
  const { token } = session;
  try {
    return await post(url, body, token);
  } catch (failure) {
    if (failure.status !== 401 && failure.status !== 403) throw failure;
    await refreshSession();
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
  if (failure.status === 401) {
    const buttons = [cancel("Close"), answer("login", "Log in", "primary")];
    if (await ask(heading, h("p", {}, "You are no longer logged in."), buttons)) location.assign(loginAddress());
  } else {
    await tell(heading, failure.message);
  }
  return false;
}

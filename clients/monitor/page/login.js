// Logging in.
import { address, h } from "./dom.js";
import { credentials, howToAct, logIn, session } from "./session.js";

// Only a page of this monitor, so that a link cannot send someone elsewhere through the login.
const isOwnPage = (next) => /^(saw|board|orders|report)(\?|$)/.test(next);

const homeOf = ({ role, station }) => ({ saw: address("saw", { station }), operator: "orders" })[role] ?? "./";

export class LoginView {
  name = "login-view";
  title = "Log in";
  needsLine = false;
  error = "";

  constructor(query) {
    this.next = query.get("next") ?? "";
  }

  actions = {
    "log-in": async (given) => {
      this.error = await logIn(given);
      const { user } = session;
      if (this.error) document.querySelector("[name=password]").select();
      else location.assign(isOwnPage(this.next) && user.role !== "saw" ? this.next : homeOf(user));
    },
  };

  render() {
    if (!session.logins) return howToAct("log in");
    return h("form", { class: "card login", "data-action": "log-in", method: "post" },
      h("h1", {}, "Log in"),
      credentials(),
      h("p", { class: "error", role: "alert" }, this.error),
      h("button", { class: "primary" }, "Log in"),
      h("p", { class: "quiet" }, "Anyone may watch the line. A login lets you work a saw or change the orders."));
  }
}

// Logging in.
import { post } from "./api.js";
import { address, field, h } from "./dom.js";
import { howToAct, session } from "./session.js";

const REFUSALS = {
  401: "The name or the password is wrong.", 429: "Too many logins have failed. Wait a while, then try again.",
};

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
    "log-in": async ({ name, password }) => {
      this.error = "";
      try {
        const { user } = await post("api/login", { name: name.trim(), password });
        location.assign(isOwnPage(this.next) && user.role !== "saw" ? this.next : homeOf(user));
      } catch (failure) {
        this.error = REFUSALS[failure.status] ?? failure.message;
        document.querySelector("[name=password]").select();
      }
    },
  };

  render() {
    if (!session.logins) return howToAct("log in");
    return h("form", { class: "card login", "data-action": "log-in", method: "post" },
      h("h1", {}, "Log in"),
      field("Name",
        h("input", { name: "name", required: "", autofocus: "", autocomplete: "username", autocapitalize: "none" })),
      field("Password",
        h("input", { name: "password", type: "password", required: "", autocomplete: "current-password" })),
      h("p", { class: "error", role: "alert" }, this.error),
      h("button", { class: "primary" }, "Log in"),
      h("p", { class: "quiet" }, "Anyone may watch the line. A login lets you work a saw or change the orders."));
  }
}

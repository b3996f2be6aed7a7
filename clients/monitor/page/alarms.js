// What is wrong with the line, worst first.
import { button, h, isolated } from "./dom.js";
import { plural } from "./format.js";

export const alarm = (level, heading, detail) =>
  h("p", { class: `alarm ${level}` }, h("strong", {}, heading), " ", detail);

export const lapsedLogin = ({ name, role }) => h("div", { class: `alarm lapsed ${role === "saw" ? "bad" : "warn"}` },
  h("p", {}, h("strong", {}, isolated(name), " is no longer logged in."),
    role === "saw" && " New boards may go to other saws."),
  button("log-in-again", "Log in again"), button("log-out", "Only watch"));

export function alarms({ status, trouble, subscribed }) {
  if (!status) return alarm("bad", "The daemon is unreachable.", `${trouble}. Trying again.`);
  const { stalled, refusing, unattended, stations, journal, counters, reload, scanners, orders, cutlist_dir: folder } = status;
  return [
    stalled && alarm("bad", "The daemon is stalled.", `No progress from the ${stalled}.`),
    !journal.ok && alarm("bad", "The journal cannot be written, so boards are refused.", journal.error),
    refusing && alarm("bad", "The line refuses most of its boards.", [refusing,
      /board\.(material|thickness)/.test(refusing) && ". Withdraw the orders that do not belong, finished ones too, " +
        "or have the scanner say what each board is."]),
    unattended && alarm("bad", "Every saw is silent, and boards are waiting.",
      "Start the saws' programs, or log in at their screens."),
    Object.entries(stations).filter(([, saw]) => saw.failing).map(([name, saw]) =>
      alarm("bad", `${name} has rejected ${saw.rejected_in_a_row} plans in a row.`,
        "It gets only the boards that no other saw can take, until it cuts again or is resumed.")),
    Object.entries(stations).filter(([, saw]) => saw.skipped > 0).map(([name, saw]) =>
      alarm("warn", `${name} has skipped ${plural(saw.skipped, "board")}.`,
        `Their pieces stay reserved. Answer for them with Skipped on its screen, or with "sawline settle ${name}".`)),
    counters.already_cut > 0 && alarm("warn", `${plural(counters.already_cut, "job")} repeated a board that was already cut.`,
      "No new plan was made. Has a scanner's counter restarted?"),
    counters.check_failures > 0 &&
      alarm("warn", `${plural(counters.check_failures, "plan")} failed the checker.`, "The fallback was sent."),
    subscribed === false &&
      alarm("warn", "The monitor hears no plans, so its charts stand still.", "Check its --publish."),
    !reload.ok && alarm("warn", "The changed configuration was refused.", "The old settings are running."),
    reload.needs_restart && alarm("warn", "A changed setting waits for a restart:", reload.needs_restart),
    scanners.filter((scanner) => !scanner.connected)
      .map((scanner) => alarm("warn", "A scanner is not connected:", scanner.endpoint)),
    !folder.ok && alarm("warn", "The cut-list folder cannot be read.", folder.error),
    Object.entries(orders).filter(([, order]) => order.error)
      .map(([name, order]) => alarm("warn", `The file of the cut list ${name} is not active.`, order.error)),
  ];
}

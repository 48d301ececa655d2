// A drive's history and its open reminders.

import { fixed } from "../belts/units.js";
import { say } from "../belts/wording.js";
import { isDue } from "../store/pending.js";
import { checklist } from "../tables.js";
import { button, element, fromNow, when } from "./dom.js";
import { gallery } from "./photos.js";
import { VERDICTS } from "./readings.js";

/** @param {Reminder} reminder */
export function reminderLine(reminder) {
  const { kind, detail, due_at, urgency, hour_meter } = reminder;
  const fault = kind === "out_of_range" || kind === "defect";
  const meter = hour_meter ? `, at ${fixed(hour_meter, 0)} on the meter` : "";
  const timing = fault
    ? `${detail}, ${fromNow(due_at)}`
    : (detail?.toLowerCase() ?? `due ${fromNow(due_at)}${meter}`);
  return element(
    `span.reminder.${isDue(reminder) ? (urgency < 2 ? "bad" : "due") : "later"}`,
    element("b", checklist.reminders[kind]),
    ` ${timing}`,
  );
}

/** @param {string} title @param {string[] | undefined} items */
const faultLine = (title, items) =>
  items?.length &&
  `${title}: ${items.map((item) => checklist.items[item]?.fault ?? item).join(", ")}`;

/** @param {Shown} record @param {((record: Shown) => void) | undefined} onVoid */
function recordItem(record, onVoid) {
  const { kind, range, matched, hour_meter, voided } = record;
  const unit = range?.split(" ")[1];
  /** @param {string} side @param {number[] | undefined} readings @param {string | undefined} verdict */
  const reading = (side, readings, verdict) =>
    readings &&
    element(
      "div",
      `As ${side} ${readings.map((each) => fixed(each, 2)).join(", ")} ${unit} `,
      element(`b.${verdict}`, VERDICTS[String(verdict)]),
    );
  const lines = [
    range && `Target ${range}`,
    record.make && `Make: ${record.make}`,
    matched !== undefined && (matched ? "Matched set" : "Not a matched set"),
    record.reason && `${kind === "void" ? "Reason" : "Old belts"}: ${record.reason}`,
    faultLine("Faults", record.failed),
    kind === "repair" && faultLine("Put right", record.passed),
    hour_meter !== undefined && `Hour meter ${hour_meter}`,
    record.note,
    ...(record.warnings ?? []).map((code) => say(code).split(". ")[0]),
    ...(record.flags ?? []).map((flag) => `⚑ ${checklist.flags[flag] ?? flag}`),
  ];
  return element(
    voided ? "li.voided" : "li",
    onVoid &&
      !voided &&
      !["void", "tag"].includes(kind) &&
      Object.assign(
        button("Void", () => onVoid(record)),
        { className: "void" },
      ),
    element(
      "h3",
      checklist.kinds[kind] ?? kind,
      " ",
      record.unsent && element("span.badge", record.unsent),
    ),
    element("small", `${when(record.at)} · ${record.by}`),
    voided && element("p.notice", `Voided by ${voided}`),
    element(
      "div.body",
      reading("found", record.found, record.verdict_found),
      reading("left", record.left, record.verdict_left),
      ...lines.map((line) => line && element("div", line)),
    ),
    gallery(record.photos),
  );
}

/** Records and revisions together, newest first. @param {Copy} drive @param {(record: Shown) => void} [onVoid] */
export function timeline({ history = [], revisions = [], more }, onVoid) {
  const oldest = more ? Date.parse(String(history.at(-1)?.at)) : -Infinity;
  const changes = revisions
    .filter(({ at }) => Date.parse(at) >= oldest)
    .map(({ number, at, by, changes = [] }) => ({
      at,
      item: element(
        "li",
        element("h3", number > 1 ? `Revision ${number}` : "Registered"),
        element("small", `${when(at)} · ${by}`),
        ...changes.map((line) => element("div", line)),
      ),
    }));
  const all = [
    ...history.map((record) => ({ at: record.at, item: recordItem(record, onVoid) })),
    ...changes.reverse(),
  ];
  const items = all.sort((a, b) => Date.parse(b.at) - Date.parse(a.at)).map(({ item }) => item);
  return [...items, more && element("li", "Older records need signal.")];
}

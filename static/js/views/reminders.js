// Formats open reminders for lists.

import { fixed } from "../belts/units.js";
import { element } from "../page/dom.js";
import { fromNow } from "../page/words.js";
import { checklist } from "../tables.js";
import { colorOf, isDue } from "../upkeep/reminders.js";

/** @param {Reminder} reminder */
function timing({ kind, detail, due_at, hour_meter }) {
  if (kind === "recheck") return detail;
  if (kind === "out_of_range" || kind === "defect") return `${detail}, ${fromNow(due_at)}`;
  if (detail && Date.parse(due_at) <= Date.now()) return detail.toLowerCase();
  const meter = hour_meter ? `, at ${fixed(hour_meter, 0)} on the meter` : "";
  return `due ${fromNow(due_at)}${meter}`;
}

/** @param {Reminder} reminder */
export const reminderLine = (reminder) =>
  element(
    `span.reminder.${isDue(reminder) ? colorOf(reminder) : "later"}`,
    element("b", checklist.reminders[reminder.kind]),
    ` ${timing(reminder)}`,
  );

// The screen for recording a new set of belts, which starts the 24- and 48-hour checks.

import { CheckForm } from "../forms/record/check.js";
import { unjudgedForm } from "../forms/record/unjudged.js";
import { element, fill, main, theForm } from "../page/dom.js";
import { show } from "../page/screen.js";
import { checklist } from "../tables.js";
import { beltsToOrder } from "../views/targets.js";

/**
 * Returns a notice for each open defect that new belts will not fix, such as worn grooves.
 * @param {Copy} drive
 */
function defectsToFixFirst({ reminders = [] }) {
  const items = reminders.flatMap(({ item }) => checklist.items[String(item)] ?? []);
  return items
    .filter(({ new_belts }) => !new_belts)
    .map(({ fault, remedy, unsafe }) =>
      element(unsafe ? "p.notice.bad" : "p.notice", element("b", `${fault}. `), remedy),
    );
}

/**
 * @param {Visit} visit
 * @returns {undefined}
 */
export function open(visit) {
  const { drive } = visit;
  show("belts", "New belts", drive);
  fill(main, { belts: beltsToOrder(drive), defects: defectsToFixFirst(drive) });
  if (drive.targets) new CheckForm(theForm(), visit, drive.targets, true);
  else unjudgedForm(theForm(), visit, true);
}

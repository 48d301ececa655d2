// The inspection of C.3, item by item.

import { isSlushPump } from "../belts/rating/machines.js";
import { recordFrom } from "../forms/record/common-fields.js";
import { asIfTyped, inputsIn, typedIn } from "../forms/values.js";
import { control, element, fill, part, template, theForm } from "../page/dom.js";
import { show } from "../page/screen.js";
import { checklist } from "../tables.js";
import { showLockOut } from "../views/lock-out.js";

/**
 * What the checklist's `only` asks of a drive.
 * @param {Copy} drive
 * @returns {Record<string, unknown>}
 */
function traitsOf({ fields, targets }) {
  const several = Number(fields.belts) > 1;
  const band = Number(targets?.ribs) > 1;
  return {
    separate: !band,
    several,
    strands: several || band,
    band,
    idler: fields.idler && fields.idler !== "none",
    skid: fields.separate_skid,
    slush: isSlushPump(fields) || fields.flow,
  };
}

/**
 * The keys of the items that concern this drive, and of any that are open on it.
 * @param {Copy} drive
 * @param {unknown[]} defects
 */
function itemsFor(drive, defects) {
  const traits = traitsOf(drive);
  return Object.keys(checklist.items).filter((key) => {
    const { only } = checklist.items[key];
    return !only || traits[only] || defects.includes(key);
  });
}

/**
 * @param {string} key
 * @param {boolean} isOpen
 */
function itemRow(key, isOpen) {
  const { check, clause, limit, remedy } = checklist.items[key];
  const row = template("item");
  const badge = isOpen && element("span.badge", "Open defect");
  fill(row, { check: [check, element("small", ` ${clause}`), badge], limit, remedy });
  for (const input of inputsIn(row, "input")) input.name = key;
  return row;
}

/**
 * @param {HTMLFormElement} form
 * @param {string[]} keys
 */
function passUnanswered(form, keys) {
  const typed = typedIn(form);
  for (const key of keys.filter((each) => !typed[each])) control(form, key).checked = true;
  asIfTyped(form);
}

/**
 * @param {string[]} keys
 * @param {Typed} typed
 * @param {Faults} faults
 */
function readInspection(keys, typed, faults) {
  const next = keys.find((key) => !typed[key]);
  if (next) faults.items = `Answer every item. Next: “${checklist.items[next].check}”.`;
  const passed = keys.filter((key) => typed[key] === "ok");
  const failed = keys.filter((key) => typed[key] === "fault");
  return { told: "Inspection saved.", content: { kind: "inspection", passed, failed } };
}

/**
 * @param {Visit} visit
 * @returns {undefined}
 */
export function open(visit) {
  const { drive } = visit;
  show("inspection", "Inspection", drive);
  const form = theForm();
  const defects = (drive.reminders ?? []).map(({ item }) => item);
  const keys = itemsFor(drive, defects);
  showLockOut(form, drive);
  fill(form, { items: keys.map((key) => itemRow(key, defects.includes(key))) });
  // An open defect is never closed in passing: it needs its own answer.
  const sound = keys.filter((key) => !defects.includes(key));
  part(form, "rest").onclick = () => passUnanswered(form, sound);
  recordFrom(form, visit, "inspection", (typed, faults) => readInspection(keys, typed, faults));
}

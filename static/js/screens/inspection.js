// The inspection screen, which goes through the checklist from section C.3 of the standard.

import { isSlushPump } from "../belts/rating/machines.js";
import { setUpRecordForm } from "../forms/record/common-fields.js";
import { fireInputEvent, inputsIn, typedIn } from "../forms/values.js";
import { control, element, fill, part, template, theForm } from "../page/dom.js";
import { show } from "../page/screen.js";
import { checklist } from "../tables.js";
import { showLockOut } from "../views/lock-out.js";

/**
 * Returns the traits of a drive that a checklist item's `only` can require.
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
 * Returns the keys of the checklist items that apply to this drive or are open defects on it.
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
  fireInputEvent(form);
}

/**
 * @param {string[]} keys
 * @param {Typed} typed
 * @param {FieldErrors} faults
 */
function readInspection(keys, typed, faults) {
  const next = keys.find((key) => !typed[key]);
  if (next) faults.items = `Answer every item. Next: “${checklist.items[next].check}”.`;
  const passed = keys.filter((key) => typed[key] === "ok");
  const failed = keys.filter((key) => typed[key] === "fault");
  return { bannerText: "Inspection saved.", content: { kind: "inspection", passed, failed } };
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
  // Passing the remaining items skips open defects, which each need their own answer.
  const withoutDefects = keys.filter((key) => !defects.includes(key));
  part(form, "rest").onclick = () => passUnanswered(form, withoutDefects);
  setUpRecordForm(form, visit, "inspection", (typed, faults) =>
    readInspection(keys, typed, faults),
  );
}

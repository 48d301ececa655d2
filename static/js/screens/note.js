// A note, photos, or the hour meter.

import { say } from "../belts/wording.js";
import { recordFrom } from "../forms/record/common-fields.js";
import { theForm } from "../page/dom.js";
import { show } from "../page/screen.js";

/**
 * @param {Typed} typed
 * @param {Faults} faults
 */
function readNote({ note, hour_meter, photos }, faults) {
  const told = "Note saved.";
  if (!note && hour_meter) return { told, content: { kind: "hours" } };
  if (!note && !photos) faults.note = say("required");
  return { told, content: { kind: "note", note: note || "Photo" } };
}

/**
 * @param {Visit} visit
 * @returns {undefined}
 */
export function open(visit) {
  show("note", "Note or hours", visit.drive);
  recordFrom(theForm(), visit, "note", readNote);
}

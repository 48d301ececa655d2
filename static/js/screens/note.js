// The screen for recording a note, photos, or an hour meter reading.

import { say } from "../belts/wording.js";
import { setUpRecordForm } from "../forms/record/common-fields.js";
import { theForm } from "../page/dom.js";
import { show } from "../page/screen.js";

/**
 * @param {Typed} typed
 * @param {FieldErrors} faults
 */
function readNote({ note, hour_meter, photos }, faults) {
  const bannerText = "Note saved.";
  if (!note && hour_meter) return { bannerText, content: { kind: "hours" } };
  if (!note && !photos) faults.note = say("required");
  return { bannerText, content: { kind: "note", note: note || "Photo" } };
}

/**
 * @param {Visit} visit
 * @returns {undefined}
 */
export function open(visit) {
  show("note", "Note or hours", visit.drive);
  setUpRecordForm(theForm(), visit, "note", readNote);
}

// The screen for recording a note, photos, or an hour meter reading.

import { say } from "../belts/wording.js";
import { noteIn, setUpRecordForm } from "../forms/record/common-fields.js";
import { theForm } from "../page/dom.js";
import { show } from "../page/screen.js";
import { _ } from "../text.js";

/**
 * @param {Typed} typed
 * @param {FieldErrors} faults
 */
function readNote(typed, faults) {
  const recording = noteIn(typed);
  if (!recording) faults.note = say("required");
  return recording ?? { bannerText: "", content: { kind: "note" } };
}

/**
 * @param {Visit} visit
 * @returns {undefined}
 */
export function open(visit) {
  show("note", _("Note or hours"), visit.drive);
  setUpRecordForm(theForm(), visit, "note", readNote);
}

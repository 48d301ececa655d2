// Editing a drive, with signal or without. The server merges it with what others have changed.

import { editIn } from "../forms/drive/editing.js";
import { helpWithThePlace } from "../forms/drive/registration.js";
import { control, part, theForm, unfold } from "../page/dom.js";
import { show, tell } from "../page/screen.js";

/**
 * @param {Visit} visit
 * @returns {undefined}
 */
export function open(visit) {
  show("register", "Edit drive", visit.drive);
  const form = theForm();
  control(form, "tag").closest(".field")?.remove();
  const driveForm = editIn(form, visit);
  helpWithThePlace(driveForm);
  const asked = new URLSearchParams(location.search);
  if (asked.has("place")) {
    unfold(part(form, "locate"));
    part(form, "locate").scrollIntoView({ block: "center" });
  }
  if (asked.get("method") === "table") {
    driveForm.choose({ method: "table" });
    tell("The method is now the makers' table. Look at its targets below, then save.", "");
  }
}

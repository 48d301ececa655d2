// The screen for editing a drive, online or offline. The server merges the edit with other changes.

import { setUpEditForm } from "../forms/drive/editing.js";
import { setUpLocationFields } from "../forms/drive/registration.js";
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
  const driveForm = setUpEditForm(form, visit);
  setUpLocationFields(driveForm);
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

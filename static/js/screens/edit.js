// The screen for editing a drive, online or offline. The server merges the edit with other changes.

import { setUpEditForm } from "../forms/drive/editing.js";
import { watchForNamesake } from "../forms/drive/namesake.js";
import { setUpLocationFields } from "../forms/drive/registration.js";
import { part, theForm, unfold } from "../page/dom.js";
import { show, tell } from "../page/screen.js";
import { _ } from "../text.js";

/**
 * @param {Visit} visit
 * @returns {undefined}
 */
export function open(visit) {
  show("edit", _("Edit drive"), visit.drive);
  const form = theForm();
  const confirmName = watchForNamesake(form, visit.drive);
  const driveForm = setUpEditForm(form, visit, confirmName);
  setUpLocationFields(driveForm);
  const asked = new URLSearchParams(location.search);
  if (asked.has("place")) {
    unfold(part(form, "locate"));
    part(form, "locate").scrollIntoView({ block: "center" });
  }
  if (asked.get("method") === "table") {
    driveForm.choose({ method: "table" });
    tell(_("The method is now the makers' table. Check its targets, then save."));
    part(form, "dials").scrollIntoView({ block: "center" });
  }
}

// Changing a drive's fields: all of them, or just those that it needs for its targets.

import { control } from "../../page/dom.js";
import { backToDrive } from "../../page/screen.js";
import { draftKey, dropDraft } from "../../store/drafts.js";
import { editEntry } from "../../store/entries.js";
import { save } from "../../sync/sync.js";
import { showLockOut } from "../../views/lock-out.js";
import { keepDraft } from "../drafts.js";
import { confirmationsIn, onSave } from "../saving.js";
import { inputsIn, setValues, typedIn } from "../values.js";
import { asTyped, keepMeaningOfStored } from "./fields.js";
import { DriveForm, formWithDriveFields } from "./form.js";
import { detailsIn } from "./registration.js";
import { offerSameAs } from "./same-as.js";

/**
 * @param {Copy} drive
 * @param {Details} details
 * @returns {import("../saving.js").Confirmation | undefined}
 */
function lossOfTargets({ targets }, { needs }) {
  if (!targets || !needs) return undefined;
  const question = "A figure is missing, so the drive would have no targets.";
  return { field: needs[0], question, mend: "Fill it in", keep: "Save without targets" };
}

/**
 * @param {HTMLFormElement} form one with a name and a site
 * @param {Visit} visit
 */
export function editIn(form, { drive, me }) {
  const key = draftKey(me, "edit", drive.id);
  formWithDriveFields(form);
  setValues(form, { ...asTyped(drive.fields), name: drive.name, site: drive.site });
  const untouched = JSON.stringify(typedIn(form));
  keepDraft(form, key, { onlyChanges: true });
  const driveForm = new DriveForm(form);
  offerSameAs(driveForm);
  keepMeaningOfStored(form, drive.fields);
  const areSettled = confirmationsIn(form);
  onSave(form, async () => {
    const details = detailsIn(driveForm);
    if (!areSettled(lossOfTargets(drive, details))) return;
    const isChanged = JSON.stringify(typedIn(form)) !== untouched;
    if (isChanged) await save([editEntry(drive, me, details)]);
    dropDraft(key);
    backToDrive(drive.id, isChanged ? "Drive saved." : "Nothing was changed.");
  });
  return driveForm;
}

/**
 * Show only the parts of the form that are needed or at fault. One that has been shown stays.
 * @param {HTMLFormElement} form
 * @param {Visit} visit
 */
export function measureIn(form, visit) {
  const driveForm = editIn(form, visit);
  const { fields, needs = [] } = visit.drive;
  // The belt's length would give the centers, but the tape is out anyway.
  const isTaping = needs.includes("driver") || needs.includes("driven");
  const wanted = new Set(isTaping && !fields.center ? [...needs, "center"] : needs);

  function showWanted() {
    const { faults, needs: now = [] } = driveForm.outcome;
    for (const name of [...now, ...Object.keys(faults)]) wanted.add(name);
    for (const block of inputsIn(form, "[data-for]")) {
      const names = String(block.dataset.for).split(" ");
      block.classList.toggle("known", !names.some((name) => wanted.has(name)));
    }
    for (const name of wanted) control(form, name).closest(".known")?.classList.remove("known");
  }

  form.addEventListener("input", showWanted);
  showWanted();
  showLockOut(form, visit.drive);
}

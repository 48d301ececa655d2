// Handles a drive's name, site and GPS location, for both the register and the edit screens.

import { say, throwIfErrors } from "../../belts/wording.js";
import { position } from "../../device/place.js";
import { element, fill, part } from "../../page/dom.js";
import { cards } from "../../store/fleet.js";
import { typedIn } from "../values.js";

/** @typedef {import("./form.js").DriveForm} DriveForm */

/**
 * Returns the drive's details from the form. Throws InputError if any field is invalid.
 * @param {DriveForm} driveForm
 * @param {FieldErrors} [more] further errors that the caller found
 * @returns {Details}
 */
export function detailsIn(driveForm, more) {
  const { faults, fields = {}, targets, needs } = driveForm.update();
  const { name, site } = typedIn(driveForm.form);
  throwIfErrors({ ...(!name && { name: say("required") }), ...more, ...faults });
  return { name, site, fields, targets, needs };
}

/** @param {DriveForm} driveForm */
async function locate(driveForm) {
  /** @param {string} located */
  const report = (located) => fill(driveForm.form, { located });
  report("Finding where this phone is…");
  try {
    const { latitude, longitude, accuracy } = await position();
    driveForm.choose({ latitude: latitude.toFixed(5), longitude: longitude.toFixed(5) });
    report(`Good to about ${Math.ceil(accuracy)} m.`);
  } catch (error) {
    report(/** @type {Error} */ (error).message);
  }
}

/**
 * Suggests existing site names, and sets up the button that fills in the phone's GPS position.
 * @param {DriveForm} driveForm
 */
export async function setUpLocationFields(driveForm) {
  const { form } = driveForm;
  part(form, "locate").onclick = () => locate(driveForm);
  const sites = new Set((await cards()).map(({ site }) => site));
  fill(form, { sites: [...sites].map((site) => site && element("option", site)) });
}

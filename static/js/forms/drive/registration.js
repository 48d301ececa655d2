// What registering a drive and editing one share: its name, site and place beside its fields.

import { refuseIf, say } from "../../belts/wording.js";
import { position } from "../../device/place.js";
import { element, fill, part } from "../../page/dom.js";
import { cards } from "../../store/fleet.js";
import { typedIn } from "../values.js";

/** @typedef {import("./form.js").DriveForm} DriveForm */

/**
 * All that is typed, once all of it is sound.
 * @param {DriveForm} driveForm
 * @param {Faults} [more] found by the caller
 * @returns {Details}
 */
export function detailsIn(driveForm, more) {
  const { faults, fields = {}, targets, needs } = driveForm.update();
  const { name, site } = typedIn(driveForm.form);
  refuseIf({ ...(!name && { name: say("required") }), ...more, ...faults });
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
 * Offer the sites that are in use, and the phone's position.
 * @param {DriveForm} driveForm
 */
export async function helpWithThePlace(driveForm) {
  const { form } = driveForm;
  part(form, "locate").onclick = () => locate(driveForm);
  const sites = new Set((await cards()).map(({ site }) => site));
  fill(form, { sites: [...sites].map((site) => site && element("option", site)) });
}

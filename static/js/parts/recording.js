// Turning a form into a record in the outbox.

import { readQuantity } from "../belts/quantities.js";
import { noting } from "../belts/wording.js";
import { uuid } from "../store/outbox.js";

/** @param {Pick<Copy, "id" | "name">} drive @param {Me} me */
export const about = (drive, { id, name, demo }) => ({
  drive_id: drive.id,
  drive_name: drive.name,
  owner: { id, name, demo },
});

/**
 * @param {Copy} drive @param {Me} me
 * @param {Record<string, unknown>} content what the server is sent
 * @param {Partial<Shown>} [judged] what the phone shows until the server has judged it
 * @returns {Entry}
 */
export function recordEntry(drive, me, content, judged) {
  const id = uuid();
  const body = { at: new Date().toISOString(), revision: drive.revision, ...content };
  const shown = /** @type {Shown} */ ({ ...body, ...judged, id: id.slice(0, 8), by: me.name });
  return { id, type: "event", ...about(drive, me), body, shown };
}

/** The note, hour meter and time that any record may carry. @param {Record<string, string>} typed @param {Faults} faults */
export function commonFields({ note, hour_meter, at }, faults) {
  if (Date.parse(at) > Date.now() + 60e3) faults.at = "This is in the future.";
  return {
    note: note || undefined,
    hour_meter: hour_meter
      ? noting(faults, () => readQuantity("hour_meter", hour_meter, "us"))
      : undefined,
    ...(at && { at: new Date(at).toISOString() }),
  };
}

/** So that a dropped digit is seen. @param {HTMLFormElement} form @param {Copy} drive */
export function showLastMeter(form, { history = [] }) {
  const last = history.find(({ hour_meter, voided }) => hour_meter && !voided);
  form.querySelector("[for=hour_meter]")?.append(last ? `, last ${last.hour_meter}` : "");
}

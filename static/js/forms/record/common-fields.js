// What every record form shares: the note, hour meter, time and photos, and saving the record.

import { readQuantity } from "../../belts/parsing/quantities.js";
import { collectErrors, throwIfErrors } from "../../belts/wording.js";
import { backToDrive } from "../../page/screen.js";
import { when } from "../../page/words.js";
import { draftKey, dropDraft } from "../../store/drafts.js";
import { recordEntry } from "../../store/entries.js";
import { find } from "../../store/fleet.js";
import { save } from "../../sync/sync.js";
import { inOrder } from "../../upkeep/history.js";
import { isMetered } from "../../upkeep/operating-hours.js";
import { isMeterSuspect } from "../../upkeep/record.js";
import { dated, keepDraft } from "../drafts.js";
import { PhotoField } from "../photo-field.js";
import { confirmationsIn, onSave } from "../saving.js";
import { typedIn } from "../values.js";

/** @typedef {import("../saving.js").Confirmation} Confirmation */

/**
 * @typedef {object} Recording
 * @property {Partial<Content> & {kind: string}} content
 * @property {string} bannerText the message to show once the record is saved
 * @property {(Confirmation | undefined)[]} [confirmations]
 */

/**
 * @param {Typed} typed
 * @param {FieldErrors} faults
 */
export function commonFields({ note, hour_meter, at }, faults) {
  if (Date.parse(at) > Date.now() + 60e3) faults.at = "This is in the future.";
  const readMeter = () => readQuantity("hour_meter", hour_meter, "us");
  return {
    note: note || undefined,
    hour_meter: hour_meter ? collectErrors(faults, readMeter) : undefined,
    at: new Date(at || Date.now()).toISOString(),
  };
}

/** @param {Copy} drive */
const meterReadings = ({ summaries = [] }) => inOrder(summaries).filter(isMetered);

/**
 * @param {Copy} drive
 * @param {Content} content
 * @returns {Confirmation | undefined}
 */
function confirmMeter(drive, content) {
  if (!isMeterSuspect(drive, content)) return undefined;
  const readings = meterReadings(drive);
  const other = readings.findLast(({ at }) => at <= Date.parse(content.at)) ?? readings[0];
  const clash = `The hour meter read ${other.hour_meter} on ${when(other.at)}`;
  return {
    field: "hour_meter",
    question: `${clash}, and ${content.hour_meter} does not fit. A slip, or a new meter?`,
    keepLabel: "A new meter: keep it",
  };
}

/**
 * Shows the last hour meter reading in the field's label, so that a missing digit is noticed.
 * @param {HTMLFormElement} form
 * @param {Copy} drive
 */
function showLastMeter(form, drive) {
  const last = meterReadings(drive).at(-1);
  if (last) form.querySelector("[for=hour_meter]")?.append(`, last ${last.hour_meter}`);
}

/**
 * Sets up a record form: keeps its draft, and on submit saves the record with its photos.
 * @param {HTMLFormElement} form
 * @param {Visit} visit
 * @param {string} job the form's name, used in the key of its draft
 * @param {(typed: Typed, faults: FieldErrors) => Recording} read
 */
export function setUpRecordForm(form, { drive, me }, job, read) {
  const key = draftKey(me, job, drive.id);
  keepDraft(form, key, { units: String(drive.fields.units), drive: drive.name });
  showLastMeter(form, drive);
  const photos = new PhotoField(form, key);
  const allConfirmed = confirmationsIn(form);
  onSave(form, async () => {
    await photos.queue;
    // The record is judged by the targets on the screen, but against the latest history.
    const seen = { ...drive, summaries: (await find(drive.id))?.summaries };
    const typed = typedIn(form);
    /** @type {FieldErrors} */
    const faults = {};
    const { content, bannerText, confirmations = [] } = read(typed, faults);
    const whole = { ...commonFields(dated(typed, key), faults), ...content };
    throwIfErrors(faults);
    if (!allConfirmed(...confirmations, confirmMeter(seen, whole))) return;
    const entry = recordEntry(seen, me, whole);
    await save([entry, ...(await photos.entries(entry, entry.id))]);
    dropDraft(key);
    backToDrive(drive.id, bannerText);
  });
}

// Unsent work laid over the phone's copy, so that it shows at once and counts toward what is due.

import { limitsFor } from "../belts/tension/limits.js";
import { summaryOf } from "../upkeep/record.js";
import { stateOf } from "../upkeep/reminders.js";

/**
 * The phone holds only the first eight characters of a record's id.
 * @param {unknown} id
 */
const shortId = (id) => String(id).slice(0, 8);

/**
 * The server writes limits as a list, and leaves out those that are the drive's usual ones.
 * @template {object} T
 * @param {T & {limits?: SentLimits}} record
 * @param {Limits} [usual]
 */
function withLimits({ limits, ...record }, usual) {
  if (!limits) return { ...record, limits: usual };
  const [measure, units, low, high, top, cap_new] = limits;
  return { ...record, limits: { measure, units, low, high, new: top, cap_new } };
}

/**
 * @param {Copy} drive
 * @param {unknown} id
 */
const recordIn = (drive, id) => drive.history?.find((record) => record.id === shortId(id));

/**
 * @param {Copy} drive
 * @param {Entry} entry
 */
function addPhoto(drive, { id, after }) {
  const holder = after ? recordIn(drive, after) : drive;
  if (holder && !holder.photos?.includes(id)) holder.photos = [...(holder.photos ?? []), id];
}

/** @param {Entry} entry */
function badgeOf({ refused, waiting, sent }) {
  if (refused) return `Refused: ${refused.error}`;
  if (waiting) return `Unsent. ${waiting}`;
  return sent ? "" : "Unsent";
}

/**
 * @param {Copy} drive
 * @param {Entry} entry
 */
function addRecord(drive, entry) {
  const { id, shown, body, refused } = entry;
  if (!shown || recordIn(drive, id)) return;
  // An entry of format 1 does not say whether it is a danger.
  const danger = shown.danger ?? (drive.targets?.aramid && summaryOf(shown).outcome === "tight");
  drive.history?.unshift({ ...shown, danger, unsent: badgeOf(entry), refused: Boolean(refused) });
  const voided = recordIn(drive, body.voids);
  if (voided && !refused) voided.voided = `${shown.by}: ${shown.reason}`;
}

/**
 * @param {Copy} drive
 * @param {Entry} entry
 */
function addEdit(drive, { id, change = {}, refused, sent }) {
  if (refused) return;
  // A file leaves out what is undefined, and the earlier targets must not show through.
  const ofFields = change.fields && { edit: id, targets: undefined, needs: undefined };
  Object.assign(drive, ofFields, change, { edit_unsent: !sent });
}

const LAY_OVER = { photo: addPhoto, event: addRecord, edit: addEdit, drive() {} };

/**
 * @param {Copy} drive
 * @returns {Schedule}
 */
function scheduleOf(drive) {
  const { first_due, registered_at, reminders, first_status, fields, interval_days } = drive;
  return {
    // An unsent drive of format 1 has no date but that of its first reminders.
    registered: Date.parse(String(first_due ?? registered_at ?? reminders?.[0].due_at)),
    firstStatus: first_status ?? "in_service",
    hoursPerDay: Number(fields.hours_per_day ?? 24),
    intervalDays: interval_days,
  };
}

/**
 * @param {StoredCopy} stored
 * @returns {Seen | undefined} none if the server has yet to get the drive
 */
export function seenIn(stored) {
  const { revisions, proof, name, site = "", fields, tag, first_status, registered_at } = stored;
  const { at, by } = revisions?.at(-1) ?? {};
  if (!at) return undefined;
  const values = { name, site, ...fields };
  return { at, by, proof, values, tag, status: first_status, registered_at };
}

/**
 * @param {StoredCopy} stored
 * @param {Entry[]} entries those of this drive
 * @returns {Copy}
 */
export function withPending(stored, entries) {
  const { earlier = [], history: sent = [], ...rest } = structuredClone(stored);
  const usual = rest.targets && limitsFor(rest.targets);
  /** @type {Shown[]} */
  const history = sent.map((record) => withLimits(record, usual));
  /** @type {Copy} */
  const drive = { ...rest, history, seen: seenIn(stored) };
  for (const entry of entries) LAY_OVER[entry.type](drive, entry);
  history.sort((a, b) => Date.parse(b.at) - Date.parse(a.at));
  const notVoided = history.filter(({ voided, refused }) => !voided && !refused).reverse();
  drive.work = [...earlier.map((work) => withLimits(work, usual)), ...notVoided.map(summaryOf)];
  // A copy from a server of format 1 lacks the earlier work, so it keeps its reminders until the next sync.
  const canDerive = stored.registered_at || stored.unsent;
  if (!entries.length || !canDerive) return drive;
  return { ...drive, ...stateOf(drive.work, scheduleOf(drive), drive) };
}

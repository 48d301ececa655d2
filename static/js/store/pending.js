// Unsent work laid over the phone's copy, so that it shows at once and counts toward what is due.
// The server derives reminders from the whole history; this only moves them on.

import { checklist } from "../tables.js";

const HOUR = 3600e3;
const [DANGER, OUT_OF_RANGE, RUN_IN, DEFECT, PERIODIC] = [0, 1, 2, 3, 4];
/** @type {Record<string, string>} */
const STATUS_AFTER = {
  out_of_service: "out_of_service",
  in_service: "in_service",
  retire: "retired",
};

/** @param {string} at @param {number} hours */
const later = (at, hours) => new Date(Date.parse(at) + hours * HOUR).toISOString();

/** @param {string} at @returns {Reminder[]} */
export const firstReminders = (at) =>
  ["inspection", "tension"].map((kind) => ({
    kind,
    due_at: at,
    urgency: PERIODIC,
    detail: "Never done",
  }));

/** @param {Copy} drive @param {Shown} record */
function apply(drive, record) {
  const { kind, at, hour_meter: meter } = record;
  const duty = Number(drive.fields.hours_per_day ?? 24) / 24;
  const outcome = record.verdict_left ?? record.verdict_found;
  let open = drive.reminders ?? [];
  const close = (/** @type {(reminder: Reminder) => unknown} */ test) => {
    open = open.filter((reminder) => !test(reminder));
  };
  /** Back-dated work must not undo what later work did. @param {(other: Shown) => unknown} test */
  const isLatest = (test) =>
    !drive.history?.some(
      (other) => test(other) && !other.voided && Date.parse(other.at) > Date.parse(at),
    );
  /** @param {string} name @param {string} since */
  const restart = (name, since) => {
    close((reminder) => reminder.kind === name);
    open.push({ kind: name, due_at: later(since, 24 * drive.interval_days), urgency: PERIODIC });
  };

  if (kind === "install" && isLatest((other) => other.kind === kind)) {
    close((reminder) => reminder.urgency <= RUN_IN);
    for (const hours of [24, 48]) {
      const hour_meter = meter === undefined ? meter : meter + hours;
      open.push({
        kind: `run_in_${hours}`,
        due_at: later(at, hours / duty),
        urgency: RUN_IN,
        hour_meter,
      });
    }
  } else if (outcome) {
    close(({ urgency, due_at, hour_meter }) => {
      const early = Number(hour_meter) - Number(meter);
      return (
        urgency === RUN_IN &&
        (Number.isNaN(early) ? ((Date.parse(due_at) - Date.parse(at)) / HOUR) * duty : early) <= 6
      );
    });
  }
  if (outcome && isLatest((other) => other.found ?? other.left)) {
    restart("tension", at);
    close((reminder) => reminder.urgency <= OUT_OF_RANGE);
    const danger = outcome === "tight" && drive.targets?.aramid;
    const detail = danger ? "Danger: aramid left tight" : `Left ${outcome}`;
    if (outcome !== "ok")
      open.push({
        kind: "out_of_range",
        due_at: at,
        urgency: danger ? DANGER : OUT_OF_RANGE,
        detail,
      });
  }
  if (kind === "inspection" && isLatest((other) => other.kind === kind)) restart(kind, at);
  close(
    ({ item, due_at }) =>
      item && record.passed?.includes(item) && Date.parse(due_at) <= Date.parse(at),
  );
  for (const item of record.failed ?? []) {
    if (!open.some((reminder) => reminder.item === item))
      open.push({
        kind: "defect",
        due_at: at,
        urgency: DEFECT,
        item,
        detail: checklist.items[item].fault,
      });
  }
  if (kind === "in_service" && drive.status !== kind) {
    for (const name of ["tension", "inspection"]) {
      const last = drive.history?.find(
        (other) =>
          !other.voided && (name === "tension" ? (other.found ?? other.left) : other.kind === name),
      );
      restart(name, last?.at ?? later(at, -24 * drive.interval_days));
    }
  }
  drive.status = STATUS_AFTER[kind] ?? drive.status;
  if (drive.status !== "in_service")
    close(
      ({ urgency }) => drive.status === "retired" || urgency === RUN_IN || urgency === PERIODIC,
    );
  drive.reminders = open;
}

/** @param {Copy} stored @param {Entry[]} entries those of this drive @returns {Copy} */
export function withPending(stored, entries) {
  const drive = structuredClone(stored);
  const history = drive.history ?? [];
  drive.history = history;
  const counted = [];
  for (const { type, id, after, shown, body, refused, sent } of entries) {
    const find = (/** @type {unknown} */ start) =>
      history.find((record) => record.id === String(start).slice(0, 8));
    if (type === "photo") {
      const holder = after ? find(after) : drive;
      if (holder && !holder.photos?.includes(id)) holder.photos = [...(holder.photos ?? []), id];
    } else if (shown && !find(id)) {
      const record = {
        ...shown,
        unsent: refused ? `Refused: ${refused.error}` : sent ? "" : "Unsent",
      };
      history.unshift(record);
      const voided = find(body.voids);
      if (voided && !refused) voided.voided = `${shown.by}: ${shown.reason}`;
      if (!refused) counted.push(record);
    }
  }
  history.sort((a, b) => Date.parse(b.at) - Date.parse(a.at));
  for (const record of counted.sort((a, b) => Date.parse(a.at) - Date.parse(b.at))) {
    if (!record.voided) apply(drive, record);
  }
  return drive;
}

/** Those already due by urgency and then age, then the rest by date. @param {Reminder} a @param {Reminder} b */
export function byUrgency(a, b) {
  const rank = (/** @type {Reminder} */ reminder) =>
    isDue(reminder) ? reminder.urgency : PERIODIC + 1;
  return rank(a) - rank(b) || Date.parse(a.due_at) - Date.parse(b.due_at);
}

/** @param {Reminder} reminder */
export const isDue = ({ due_at, urgency }) =>
  urgency <= OUT_OF_RANGE || urgency === DEFECT || Date.parse(due_at) <= Date.now();

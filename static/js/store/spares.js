// For 30 days after working on a drive, the phone holds a spare of its recent work. A spare is
// replaced only by handing it to the server, which first takes from it whatever it has lost.

import { transact } from "./database.js";
import { entries } from "./outbox.js";
import { countFrom, notePutBack } from "./put-back.js";

/** @typedef {import("./server.js").Session} Session */
/** @typedef {{spare?: string, lacks?: string[], put_back?: PutBack, error?: string}} Answer */

const DAY = 86400e3; // ms
const KEPT_FOR = 30 * DAY;
const AT_A_TIME = 50;
const ROOM = 50e6; // bytes to leave free, or else photos that have been sent give way
// They are in the store of the phone's state, under keys that are arrays.
const EVERY_KEY = IDBKeyRange.lowerBound(["spare"]);

/** @returns {Promise<Spare[]>} */
const spares = () => transact(["state"], "readonly", (states) => states.getAll(EVERY_KEY));

/**
 * @param {IDBObjectStore} states
 * @param {Spare} spare
 */
const put = (states, spare) => states.put(spare, ["spare", spare.id]);

/**
 * @param {Spare[]} unwanted
 * @param {boolean} whole or only their photos
 */
function drop(unwanted, whole) {
  return transact(["state", "pictures"], "readwrite", (states, pictures) => {
    for (const spare of unwanted) {
      for (const { id } of spare.photos) pictures.delete(id);
      if (whole) states.delete(["spare", spare.id]);
      else put(states, { ...spare, photos: [] });
    }
  });
}

export const forgetSpares = async () => drop(await spares(), true);

/** So that there is room for new work. Gives whether there were any. */
export async function dropSentPhotos() {
  const withPhotos = (await spares()).filter(({ photos }) => photos.length);
  if (withPhotos.length) await drop(withPhotos, false);
  return withPhotos.length > 0;
}

/** One drive's spare, with what has been sent of it and is still in the outbox. */
class Renewal {
  /**
   * @param {Spare} spare
   * @param {Entry[]} sent
   */
  constructor(spare, sent) {
    this.spare = sent.length ? { ...spare, worked_at: Date.now() } : spare;
    this.sent = sent.filter(({ type }) => type !== "photo");
    this.inOutbox = sent;
    const fresh = sent.filter(({ type }) => type === "photo");
    this.photos = [...spare.photos, ...fresh.map((photo) => ({ sent_at: Date.now(), ...photo }))];
  }

  onTheWire() {
    const sent = [...this.sent, ...this.photos].map(({ id }) => id);
    return { id: this.spare.id, spare: this.spare.signed, sent };
  }

  /**
   * What the server lacks goes back in the outbox, to be sent as if for the first time.
   * @param {Answer} answer
   * @param {Me} me
   * @param {IDBObjectStore[]} stores
   */
  keep({ spare: signed = this.spare.signed, lacks = [] }, me, [states, outbox, pictures]) {
    for (const { key } of this.inOutbox) outbox.delete(Number(key));
    for (const entry of this.sent.filter(({ id }) => lacks.includes(id))) {
      outbox.put({ ...entry, sent: false });
    }
    const photos = [];
    for (const { key: _, ...photo } of this.photos) {
      const owner = { ...photo.owner, id: me.id, name: me.name };
      if (lacks.includes(photo.id)) outbox.put({ ...photo, owner, sent: false });
      else if (Date.now() - photo.sent_at > KEPT_FOR) pictures.delete(photo.id);
      else photos.push(photo);
    }
    put(states, { ...this.spare, signed, photos, epoch: me.epoch, checked_at: Date.now() });
  }

  /**
   * @param {Answer} answer
   * @returns {PutBack}
   */
  counts({ put_back = {}, lacks = [] }) {
    /** @type {PutBack} */
    const counts = { ...put_back };
    const nouns = { drive: "drives", edit: "changes", event: "records", photo: "photos" };
    for (const { type } of [...this.sent, ...this.photos].filter(({ id }) => lacks.includes(id))) {
      counts[nouns[type]] = (counts[nouns[type]] ?? 0) + 1;
    }
    return counts;
  }
}

/**
 * A server that was rolled back by other means than a restore does not say so. Hence once a day.
 * @param {Spare} spare
 * @param {Me} me
 */
const isInDoubt = ({ epoch, checked_at = 0 }, me) =>
  epoch !== me.epoch || Math.abs(Date.now() - checked_at) > DAY;

/**
 * @param {Me} me
 * @param {Set<string>} changed ids of drives
 */
async function renewalsDue(me, changed) {
  const held = new Map((await spares()).map((spare) => [spare.id, spare]));
  const sent = (await entries()).filter((entry) => entry.sent);
  for (const { drive_id: id, owner } of sent.filter(({ drive_id }) => !held.has(drive_id))) {
    held.set(id, { id, fleet: owner.fleet ?? me.fleet, worked_at: 0, photos: [] });
  }
  return [...held.values()]
    .filter(({ fleet }) => fleet === me.fleet)
    .map(
      (spare) =>
        new Renewal(
          spare,
          sent.filter(({ drive_id }) => drive_id === spare.id),
        ),
    )
    .filter(
      ({ spare, inOutbox }) => inOutbox.length || changed.has(spare.id) || isInDoubt(spare, me),
    );
}

/**
 * @param {Session} session
 * @param {Me} me
 * @param {Renewal[]} renewals
 */
async function renew(session, me, renewals) {
  /** @type {Answer[]} */
  const answers = await session.sendAll(
    "/spares",
    "drives",
    renewals.map((each) => each.onTheWire()),
  );
  await transact(["state", "outbox", "pictures"], "readwrite", (...stores) => {
    for (const [at, renewal] of renewals.entries()) renewal.keep(answers[at], me, stores);
  });
  const counts = renewals.map((renewal, at) => renewal.counts(answers[at]));
  for (const each of counts) await notePutBack(each);
  return counts.some((each) => Object.keys(each).length);
}

/**
 * Sent entries leave the outbox here, once a spare holds them. Gives whether anything was lost.
 * @param {Session} session
 * @param {Me} me
 * @param {Set<string>} changed ids of drives
 */
export async function renewSpares(session, me, changed) {
  await countFrom(me);
  const due = await renewalsDue(me, changed);
  let wasLost = false;
  while (due.length) wasLost = (await renew(session, me, due.splice(0, AT_A_TIME))) || wasLost;
  return wasLost;
}

/** Call after a whole sync, so that none goes before the server has been offered it. */
export async function tidySpares() {
  const all = await spares();
  const old = all.filter(({ worked_at }) => Date.now() - worked_at > KEPT_FOR);
  if (old.length) await drop(old, true);
  const { usage = 0, quota = Infinity } = (await navigator.storage?.estimate?.()) ?? {};
  if (quota - usage < ROOM) await dropSentPhotos();
}

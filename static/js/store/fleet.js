// The phone's copy of the fleet. Field screens read only this, with signal or without.

import { cardOf } from "./card.js";
import { state, transact } from "./database.js";
import { entries } from "./outbox.js";
import { withPending } from "./pending.js";

/**
 * @param {IDBObjectStore} drives
 * @param {IDBObjectStore} cards
 * @param {StoredCopy} drive
 */
export function put(drives, cards, drive) {
  drives.put({ ...drive, tags: [drive.tag, ...(drive.old_tags ?? [])] });
  cards.put(cardOf(drive));
}

/** Unsent work on this fleet. A demo's is never shown with real drives. */
export async function pending() {
  const { me } = await state();
  return (await entries()).filter(({ owner }) => !owner.demo || owner.id === me?.id);
}

/**
 * @param {string} key an id or a tag
 * @returns {Promise<StoredCopy | undefined>}
 */
export function stored(key) {
  const isTag = key.length <= 8;
  return transact(["drives"], "readonly", (drives) =>
    (isTag ? drives.index("tags") : drives).get(key),
  );
}

/**
 * A drive with its unsent work.
 * @param {string} key an id or a tag
 */
export async function find(key) {
  const waiting = await pending();
  const tagged = waiting.find(({ copy, change }) => (copy ?? change)?.tag === key);
  const id = tagged?.drive_id ?? key;
  const drive = (await stored(id)) ?? waiting.find(({ copy }) => copy?.id === id)?.copy;
  const itsEntries = waiting.filter(({ drive_id }) => drive_id === drive?.id);
  return drive && withPending(drive, itsEntries);
}

/** @returns {Promise<Card[]>} */
const storedCards = () => transact(["cards"], "readonly", (store) => store.getAll());

/** Those of version 1 lack what the round needs. */
async function remakeCards() {
  await transact(["drives", "cards"], "readwrite", (drives, store) => {
    const every = drives.getAll();
    every.onsuccess = () => every.result.map((drive) => store.put(cardOf(drive)));
  });
  return storedCards();
}

/** Every drive in brief, with its unsent work counted. */
export async function cards() {
  // In this order, or a sync between the two could leave a new drive in neither.
  const waiting = await pending();
  const first = await storedCards();
  const held = first.every(({ measure }) => measure !== undefined) ? first : await remakeCards();
  const all = new Map(held.map((card) => [card.id, card]));
  for (const id of new Set(waiting.map(({ drive_id }) => drive_id))) {
    const drive = await find(id);
    if (drive) all.set(id, cardOf(drive));
  }
  return [...all.values()];
}

/**
 * One job on the stored fleet at a time, across tabs.
 * @template T
 * @param {() => Promise<T>} job
 */
export const exclusively = (job) =>
  navigator.locks ? navigator.locks.request("beltcheck", job) : job();

/**
 * Forget the fleet and who was signed in. The outbox, drafts and recovery snapshots stay.
 * @param {State} next
 */
export async function clear(next) {
  const names = ["drives", "cards", "state", "pictures"];
  await transact(names, "readwrite", (drives, cards, states, pictures) => {
    pictures.delete(IDBKeyRange.bound(["kept"], ["kept", []])); // see kept-photos.js
    drives.clear();
    cards.clear();
    states.put(next, "state");
  });
  navigator.clearAppBadge?.().catch(() => {});
}

// The phone's copy of the fleet. Field screens read only this, with signal or without.

import { announce, state, transact } from "./database.js";
import { entries } from "./outbox.js";
import { withPending } from "./pending.js";
import { ask } from "./server.js";

/** @param {Copy} drive @returns {Card} */
const cardOf = ({ id, name, site, tag, status, reminders, fields }) => ({
  id,
  name,
  site,
  tag,
  status,
  reminders,
  belt: String(fields.belt),
});

/** @param {IDBObjectStore} drives @param {IDBObjectStore} cards @param {Copy} drive */
export function put(drives, cards, drive) {
  drives.put({ ...drive, tags: [drive.tag, ...(drive.old_tags ?? [])] });
  cards.put(cardOf(drive));
}

/** Unsent work on this fleet. A demo's is never shown with real drives. */
export async function pending() {
  const { me } = await state();
  return (await entries()).filter(({ owner }) => !owner.demo || owner.id === me?.id);
}

/** A drive by its id or a tag, with its unsent work. @param {string} key */
export async function find(key) {
  const waiting = await pending();
  const own = waiting.find(({ copy }) => copy?.id === key || copy?.tag === key);
  const wanted = own?.id ?? key;
  /** @type {Copy | undefined} */
  const stored = await transact(["drives"], "readonly", (drives) =>
    (wanted.length > 8 ? drives : drives.index("tags")).get(wanted),
  );
  const drive = stored ?? own?.copy;
  return (
    drive &&
    withPending(
      drive,
      waiting.filter(({ drive_id }) => drive_id === drive.id),
    )
  );
}

/** Every drive in brief, with its unsent work counted. */
export async function cards() {
  /** @type {Card[]} */
  const stored = await transact(["cards"], "readonly", (store) => store.getAll());
  const all = new Map(stored.map((card) => [card.id, card]));
  for (const id of new Set((await pending()).map(({ drive_id }) => drive_id))) {
    const drive = await find(id);
    if (drive) all.set(id, cardOf(drive));
  }
  return [...all.values()];
}

/** One job on the stored fleet at a time, across tabs. @template T @param {() => Promise<T>} job */
export const exclusively = (job) =>
  navigator.locks ? navigator.locks.request("beltcheck", job) : job();

/** Fetch one drive with its whole history. Throws without signal. @param {string} key an id or a tag */
export async function fetchDrive(key) {
  const before = await state();
  /** @type {Copy} */
  const drive = await ask(`/sync/drives/${encodeURIComponent(key)}`, {}, 4);
  await transact(["drives", "cards", "state"], "readwrite", (drives, cards, states) => {
    const held = drives.get(drive.id);
    const now = states.get("state");
    // A sync that ran meanwhile may have brought a newer copy, or a sign-out cleared the fleet.
    now.onsuccess = () =>
      now.result?.me &&
      (!held.result || now.result.cursor === before.cursor) &&
      put(drives, cards, drive);
  });
  announce();
}

/** Forget the fleet and who was signed in. The outbox stays. @param {State} next */
export async function clear(next) {
  await transact(
    ["drives", "cards", "state", "pictures"],
    "readwrite",
    (drives, cards, states, pictures) => {
      pictures.delete(IDBKeyRange.lowerBound([])); // those of drafts
      drives.clear();
      cards.clear();
      states.put(next, "state");
    },
  );
  localStorage.clear();
  navigator.clearAppBadge?.().catch(() => {});
}

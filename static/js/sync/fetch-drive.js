// Fetching one drive from the server now, without waiting for the next sync.

import { announce, state, transact } from "../store/database.js";
import { put } from "../store/fleet.js";
import { ask } from "./server.js";

/**
 * Fetch one drive with its whole history. Throws without signal.
 * @param {string} key an id or a tag
 */
export async function fetchDrive(key) {
  const before = await state();
  /** @type {StoredCopy} */
  const drive = await ask(`/sync/drives/${encodeURIComponent(key)}`, {}, 4);
  await transact(["drives", "cards", "state"], "readwrite", (drives, cards, states) => {
    const held = drives.get(drive.id);
    const now = states.get("state");
    now.onsuccess = () => {
      // A sync that ran meanwhile may have brought a newer copy, or a sign-out cleared the fleet.
      const mayBeOlder = held.result && now.result?.cursor !== before.cursor;
      if (now.result?.me && !mayBeOlder) put(drives, cards, drive);
    };
  });
  announce();
}

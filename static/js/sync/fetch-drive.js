// Fetches one drive from the server without waiting for the next sync.

import { announce, state, transact } from "../store/database.js";
import { put } from "../store/fleet.js";
import { ask } from "./server.js";

/**
 * Fetches and stores one drive with its whole history. Throws if there is no signal.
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
      // While the drive was being fetched, a sync may have stored a newer copy of it, or a sign-out
      // may have cleared the fleet.
      const mayBeOlder = held.result && now.result?.cursor !== before.cursor;
      if (now.result?.me && !mayBeOlder) put(drives, cards, drive);
    };
  });
  announce();
}

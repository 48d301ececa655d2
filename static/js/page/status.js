// The status line on every screen, which shows how much is unsent and when the phone last synced.

import { state } from "../store/database.js";
import { unsent } from "../store/outbox.js";
import { fromNow } from "./words.js";

const SYNC_ERRORS = {
  signal: "no signal",
  sign_in: "sign in",
  intercepted: "network sign-in",
  storage: "storage full or failing",
  server: "server fault",
};

/**
 * @param {Entry[]} entries
 * @param {SyncError} syncError
 */
function outboxInWords(entries, syncError) {
  const refused = entries.filter(({ refused }) => refused).length;
  const isHeldUp = entries.some((entry) => entry.waiting);
  const parts = [`${entries.length} unsent`, refused && `${refused} refused`];
  return [...parts, isHeldUp && "see why", syncError && SYNC_ERRORS[syncError]]
    .filter(Boolean)
    .join(" · ");
}

/** @param {SyncError} [syncError] */
export async function showStatus(syncError) {
  const line = /** @type {HTMLElement} */ (document.getElementById("sync"));
  try {
    const { me, synced_at } = await state();
    const entries = await unsent();
    const synced = synced_at ? `synced ${fromNow(synced_at)}` : "never synced";
    line.textContent = `${outboxInWords(entries, syncError)}\n${synced}`;
    const needsAttention = me && syncError && syncError !== "signal";
    line.classList.toggle("alert", Boolean(entries.length || needsAttention));
  } catch {
    line.textContent = SYNC_ERRORS.storage;
  }
}

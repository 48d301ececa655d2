// The status line on every screen, which shows how much is unsent and when the phone last synced.

import { state } from "../store/database.js";
import { unsent } from "../store/outbox.js";
import { fromNow } from "./words.js";

const TROUBLES = {
  signal: "no signal",
  sign_in: "sign in",
  intercepted: "network sign-in",
  storage: "storage full or failing",
  server: "server fault",
};

/**
 * @param {Entry[]} entries
 * @param {Trouble} trouble
 */
function outboxInWords(entries, trouble) {
  const refused = entries.filter(({ refused }) => refused).length;
  const isHeldUp = entries.some((entry) => entry.waiting);
  const parts = [`${entries.length} unsent`, refused && `${refused} refused`];
  return [...parts, isHeldUp && "see why", trouble && TROUBLES[trouble]]
    .filter(Boolean)
    .join(" · ");
}

/** @param {Trouble} [trouble] */
export async function showStatus(trouble) {
  const line = /** @type {HTMLElement} */ (document.getElementById("sync"));
  try {
    const { me, synced_at } = await state();
    const entries = await unsent();
    const synced = synced_at ? `synced ${fromNow(synced_at)}` : "never synced";
    line.textContent = `${outboxInWords(entries, trouble)}\n${synced}`;
    const needsAttention = me && trouble && trouble !== "signal";
    line.classList.toggle("alert", Boolean(entries.length || needsAttention));
  } catch {
    line.textContent = TROUBLES.storage;
  }
}

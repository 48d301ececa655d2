// The line on every screen: how much is unsent, and when the phone last synced.

import { state } from "../store/database.js";
import { entries } from "../store/outbox.js";
import { fromNow } from "./dom.js";

const TROUBLES = {
  signal: "no signal",
  sign_in: "sign in",
  storage: "storage full or failing",
  server: "server fault",
};

/** @param {Trouble} [trouble] */
export async function showStatus(trouble) {
  const line = /** @type {HTMLElement} */ (document.getElementById("sync"));
  try {
    const { me, synced_at } = await state();
    const unsent = (await entries()).filter(({ sent }) => !sent);
    const refused = unsent.filter(({ refused }) => refused).length;
    const first = [
      `${unsent.length} unsent`,
      refused && `${refused} refused`,
      trouble && TROUBLES[trouble],
    ];
    line.textContent = `${first.filter(Boolean).join(" · ")}\n${synced_at ? "synced" : "never synced"} ${synced_at ? fromNow(synced_at) : ""}`;
    line.classList.toggle(
      "alert",
      Boolean(unsent.length || (me && trouble && trouble !== "signal")),
    );
  } catch {
    line.textContent = TROUBLES.storage;
  }
}

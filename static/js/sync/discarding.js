// Taking an entry out of the outbox for good.

import { announce } from "../store/database.js";
import { exclusively } from "../store/fleet.js";
import { entries, keep, remove } from "../store/outbox.js";

/**
 * Work that followed an edit stays, and is judged by the drive as the server has it.
 * @param {Entry} entry
 * @returns {Entry}
 */
function withoutItsEdit({ body: { edit: _, ...body }, ...entry }) {
  return { ...entry, body, after: undefined, waiting: undefined };
}

/**
 * With a drive or a record goes all that depends on it. No sync runs meanwhile.
 * @param {string} id
 */
export async function discard(id) {
  await exclusively(async () => {
    const all = await entries();
    const entry = all.find((each) => each.id === id);
    if (!entry || entry.sent) throw new Error("It has just been sent, so it cannot be discarded.");
    const followers = all.filter(
      ({ after, drive_id, sent }) => !sent && (after === id || drive_id === id),
    );
    if (entry.type === "edit") await keep(followers.map(withoutItsEdit));
    await remove(entry.type === "edit" ? [entry] : [entry, ...followers]);
  });
  announce();
}

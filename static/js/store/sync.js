// Sending the outbox and fetching what has changed. Every step can be repeated without harm,
// which is what makes each record arrive exactly once.

import { amendState, announce, StorageError, state, transact } from "./database.js";
import * as fleet from "./fleet.js";
import * as outbox from "./outbox.js";
import { ask, change, NoSignal, Refused } from "./server.js";

const [SOONEST, USUAL, LATEST] = [5e3, 60e3, 300e3];
let failures = 0;
let timer = 0;
/** @type {Promise<unknown>} */
let running = Promise.resolve();
/** @type {Promise<void> | undefined} */
let queued;

/** @param {Entry} entry @param {Record<string, string>} headers */
async function send({ type, id, drive_id, after, body, owner }, headers) {
  const paths = {
    drive: "/drives?on_tag_clash=keep",
    event: `/drives/${drive_id}/events`,
    photo: `/drives/${drive_id}/photos/${id}?event=${after ?? ""}`,
  };
  const reply = await ask(
    paths[type],
    {
      method: type === "photo" ? "PUT" : "POST",
      body: type === "photo" ? await outbox.picture(id) : JSON.stringify({ ...body, id }),
      headers: { ...headers, "X-Made-By": owner.id, "X-Phone-Clock": new Date().toISOString() },
    },
    type === "photo" ? 120 : 30,
  );
  if (reply?.id !== id) throw new NoSignal();
}

/** Whether the server took or refused all that could be sent. @param {boolean} relay send others' work too */
async function push(relay) {
  const unsent = (await outbox.entries()).filter(({ sent }) => !sent);
  if (unsent.every(({ refused }) => refused)) return true;
  const { me, csrf_token } = await ask("/me");
  const headers = { "X-CSRFToken": csrf_token, "X-Relayed": relay ? "yes" : "" };
  const waiting = new Set(unsent.map(({ id }) => id));
  let answered = true;
  // Photos go last, so that a slow one cannot hold up a record.
  for (const entry of unsent.sort(
    (a, b) => Number(a.type === "photo") - Number(b.type === "photo"),
  )) {
    const blocked =
      waiting.has(String(entry.after)) || (entry.type !== "drive" && waiting.has(entry.drive_id));
    if (entry.refused || blocked || (entry.owner.id !== me.id && !relay)) continue;
    try {
      await send(entry, headers);
      waiting.delete(entry.id);
      await outbox.keep([{ ...entry, sent: true }]);
    } catch (error) {
      if (!(error instanceof Refused) || error.status === 401 || error.fields.csrf_token)
        throw error;
      if (error.status >= 500) answered = false;
      else
        await outbox.keep([{ ...entry, refused: { error: error.message, fields: error.fields } }]);
    }
  }
  return answered;
}

async function pull() {
  for (let more = true; more; ) {
    const { cursor = "", sites = [], me } = await state();
    const query = new URLSearchParams([["cursor", cursor], ...sites.map((site) => ["site", site])]);
    /** @type {{drives: Copy[], gone: string[], cursor: string, more: boolean, reset: boolean, me: Me}} */
    const page = await ask(`/sync?${query}`, {}, 90);
    if (!page?.me) throw new NoSignal();
    if (me && me.fleet !== page.me.fleet) {
      await fleet.clear({});
      continue;
    }
    await transact(["drives", "cards", "state"], "readwrite", (drives, cards, states) => {
      for (const store of [drives, cards]) {
        if (page.reset) store.clear();
        for (const id of page.gone) store.delete(id);
      }
      for (const drive of page.drives) fleet.put(drives, cards, drive);
      amendState(states, {
        me: page.me,
        signed_out: undefined,
        cursor: page.cursor,
        ...(page.reset && { synced_at: undefined }),
        ...(!page.more && { synced_at: new Date().toISOString() }),
      });
    });
    more = page.more;
    if (more && !me) announce();
  }
}

/** @param {boolean} relay @returns {Promise<Trouble>} */
async function exchange(relay) {
  try {
    const { signed_out } = await state();
    if (signed_out && signed_out === (await ask("/me")).me.session) {
      await change("POST", "/logout", {});
      return "sign_in";
    }
    const answered = await push(relay);
    await pull();
    // Only now does the phone's copy show what was sent.
    const { me } = await state();
    await outbox.remove(
      (await outbox.entries()).filter(({ sent, owner }) => sent || (owner.demo && !me?.demo)),
    );
    return answered ? undefined : "server";
  } catch (error) {
    if (error instanceof StorageError) return "storage";
    if (!(error instanceof Refused)) return "signal";
    if (error.status !== 401) return "server";
    if (error.revoked) await fleet.clear({});
    return "sign_in";
  }
}

/** Why this tab's last sync failed, kept in memory since the storage may be what failed. @type {Trouble} */
export let trouble;

/** Sync now, or straight after the sync that is running. */
export function sync(relay = false) {
  const run = async () => {
    queued = undefined;
    clearTimeout(timer);
    trouble = await fleet
      .exclusively(() => exchange(relay))
      .catch(() => /** @type {const} */ ("storage"));
    failures = trouble ? failures + 1 : 0;
    timer = setTimeout(
      () => document.hidden || sync(),
      failures ? Math.min(SOONEST * 2 ** (failures - 1), LATEST) : USUAL,
    );
    announce();
  };
  if (relay || !queued) {
    queued = running.then(run);
    running = queued;
  }
  return queued;
}

/** Save work on the phone, and only then try to send it. @param {Entry[]} entries */
export async function save(entries) {
  await outbox.keep(entries);
  sync();
}

// When to sync, and in what order. Every step can be repeated without harm, which is what makes
// each record arrive exactly once.

import { announce, StorageError, state } from "./database.js";
import * as fleet from "./fleet.js";
import * as outbox from "./outbox.js";
import { pull } from "./pull.js";
import { push } from "./push.js";
import { ask, change, Refused, Session } from "./server.js";
import { dropSentPhotos, forgetSpares, renewSpares, tidySpares } from "./spares.js";

const [SOONEST, USUAL, LATEST] = [5e3, 60e3, 300e3]; // ms until the next sync
let failures = 0;
let timer = 0;
/** @type {Promise<unknown>} */
let running = Promise.resolve();
/** @type {Promise<void> | undefined} */
let queued;
/** @type {Trouble} Why this tab's last sync failed. It is not stored, since storage may be why. */
export let trouble;

/** Tell the server of a sign-out made without signal. Gives whether there was one. */
async function finishSigningOut() {
  const { signed_out } = await state();
  if (!signed_out || signed_out !== (await ask("/me")).me.session) return false;
  await change("POST", "/logout", {});
  return true;
}

/**
 * Unsent work may follow what a restore has lost, so that goes back first.
 * @param {Session} session
 */
async function putBackIfRestored(session) {
  if (!(await outbox.unsent()).some(({ refused }) => !refused)) return;
  const [{ me }, before] = [await session.who(), await state()];
  if (me.epoch !== before.me?.epoch) await renewSpares(session, me, new Set());
}

/**
 * Send, fetch, and then renew the spares. That may find work that the server has lost.
 * @param {Session} session
 */
async function oneRound(session) {
  const answered = await push(session);
  const changed = await pull();
  const me = /** @type {Me} */ ((await state()).me);
  if (!me.demo) await outbox.remove((await outbox.entries()).filter(({ owner }) => owner.demo));
  return { answered, wasLost: await renewSpares(session, me, changed) };
}

/**
 * @param {unknown} error
 * @returns {Promise<Trouble>}
 */
async function troubleFrom(error) {
  if (error instanceof StorageError) return "storage";
  if (!(error instanceof Refused)) return "signal";
  if (error.status !== 401) return "server";
  if (error.revoked) await fleet.clear({}).then(forgetSpares);
  return "sign_in";
}

/**
 * @param {boolean} relay
 * @returns {Promise<Trouble>}
 */
async function exchange(relay) {
  if (await finishSigningOut()) return "sign_in";
  const session = new Session(relay);
  await putBackIfRestored(session);
  let round = await oneRound(session);
  if (round.wasLost) round = await oneRound(session);
  await tidySpares();
  return round.answered ? undefined : "server";
}

function scheduleNext() {
  failures = trouble ? failures + 1 : 0;
  const wait = failures ? Math.min(SOONEST * 2 ** (failures - 1), LATEST) : USUAL;
  timer = setTimeout(() => document.hidden || sync(), wait);
}

/** @param {boolean} relay */
async function run(relay) {
  queued = undefined;
  clearTimeout(timer);
  try {
    trouble = await fleet.exclusively(() => exchange(relay).catch(troubleFrom));
  } catch {
    trouble = "storage";
  }
  scheduleNext();
  announce();
}

/** Sync now, or straight after the sync that is running. With `relay`, send others' work too. */
export function sync(relay = false) {
  if (relay || !queued) {
    queued = running.then(() => run(relay));
    running = queued;
  }
  return queued;
}

/**
 * Save work on the phone, and only then try to send it.
 * @param {Entry[]} entries
 */
export async function save(entries) {
  await outbox.keep(entries).catch(async (error) => {
    if (!(await dropSentPhotos().catch(() => false))) throw error;
    await outbox.keep(entries);
  });
  sync();
}

// Sending the outbox. Each entry has an id made on the phone, so sending it twice does no harm.

import { stored } from "./fleet.js";
import * as outbox from "./outbox.js";
import { seenIn } from "./pending.js";
import { notePutBack } from "./put-back.js";
import { NoSignal, Refused } from "./server.js";

/** @typedef {import("./server.js").Session} Session */
/** @typedef {{status: number, error?: string, fields?: Faults, put_back?: PutBack}} Answer */

const MOST_IN_A_BATCH = 200;
const LONGEST_BATCH = 250e3; // characters, so that it is under the server's 1 MB in any script
const HELD_UP = 424;

/**
 * An entry of an earlier format lacks `seen`, which the phone's copy may still give.
 * @param {Entry} entry
 */
async function seenFor({ type, seen, drive_id, body }) {
  if (seen || type === "drive") return seen;
  const copy = await stored(drive_id);
  return copy && copy.revision === (body.revision ?? copy.revision) ? seenIn(copy) : undefined;
}

/** @param {Entry} entry */
async function onTheWire(entry) {
  const { id, type, drive_id, after, body, owner } = entry;
  return { id, type, drive_id, after, body, made_by: owner, seen: await seenFor(entry) };
}

/**
 * An entry waits only for its own drive, record or edit.
 * @param {Entry} entry
 * @param {Set<string>} waiting ids
 */
const isHeldUp = ({ type, after = "", drive_id }, waiting) =>
  waiting.has(after) || (type !== "drive" && waiting.has(drive_id));

/**
 * @param {Entry} entry
 * @param {Answer} answer
 * @returns {Entry}
 */
function answered(entry, { status, error = "", fields = {} }) {
  if (status < 300) return { ...entry, sent: true, refused: undefined };
  if (status >= 500 || status === HELD_UP) return entry;
  // What a void names may have been lost in a restore, and another phone may yet put it back.
  return { ...entry, refused: { error, fields, for_now: status === 422 && "voids" in fields } };
}

/**
 * The answer to a request that was refused whole. Throws if no other would fare better.
 * @param {unknown} error
 * @returns {Answer}
 */
function refusalOf(error) {
  if (!(error instanceof Refused) || error.status === 401 || error.fields.csrf_token) throw error;
  return { status: error.status, error: error.message, fields: error.fields };
}

class Sending {
  /**
   * @param {Session} session
   * @param {Entry[]} unsent
   */
  constructor(session, unsent) {
    this.session = session;
    this.waiting = new Set(unsent.map(({ id }) => id));
    this.isFaultless = true;
  }

  /** @param {[Entry, Answer][]} pairs */
  async note(pairs) {
    const entries = pairs.map(([entry, answer]) => answered(entry, answer));
    await outbox.keep(entries);
    for (const { id } of entries.filter(({ sent }) => sent)) this.waiting.delete(id);
    this.isFaultless &&= pairs.every(([, { status }]) => status < 500);
  }

  /**
   * Take from the front of the queue as many as fit. One may follow another in the same batch.
   * @param {Entry[]} queue
   */
  async nextBatch(queue) {
    const blocking = new Set(this.waiting);
    const batch = [];
    let length = 0;
    while (queue.length && batch.length < MOST_IN_A_BATCH && length < LONGEST_BATCH) {
      const [entry] = queue.splice(0, 1);
      if (isHeldUp(entry, blocking)) continue;
      const wire = await onTheWire(entry);
      batch.push({ entry, wire });
      blocking.delete(entry.id);
      length += JSON.stringify(wire).length;
    }
    return batch;
  }

  /**
   * Of a photo, a batch carries only its drive, in case the server has lost that.
   * @param {Entry[]} queue
   */
  async sendBatch(queue) {
    const batch = await this.nextBatch(queue);
    if (!batch.length) return;
    /** @type {Answer[]} */
    const answers = await this.session
      .sendAll(
        "/batch",
        "entries",
        batch.map(({ wire }) => wire),
      )
      .catch((error) => {
        if (error.status === 404) throw error; // The server has gone back to an earlier release.
        return batch.map(() => refusalOf(error));
      });
    /** @type {[Entry, Answer][]} */
    const pairs = batch.map(({ entry }, at) => [entry, answers[at]]);
    await this.note(pairs.filter(([{ type }]) => type !== "photo"));
    for (const { put_back = {} } of answers) await notePutBack(put_back);
  }

  /** @param {Entry} entry */
  async sendPhoto(entry) {
    const { id, drive_id, after = "", owner, sent_at } = entry;
    const at = (sent_at && new Date(sent_at).toJSON()) || "";
    const path = `/drives/${drive_id}/photos/${id}?event=${after}&at=${at}`;
    const { me } = await this.session.who();
    const maker = { "X-Made-By": outbox.isOwn(entry, me) ? me.id : owner.id };
    const answer = await this.session
      .send("PUT", path, await outbox.picture(id), maker)
      .then((reply) => {
        if (reply?.id !== id) throw new NoSignal();
        return { status: 200 };
      }, refusalOf);
    await this.note([[entry, answer]]);
  }
}

/**
 * Whether the server took or refused all that could be sent.
 * @param {Session} session
 */
export async function push(session) {
  const unsent = await outbox.unsent();
  const ready = unsent.filter(({ refused }) => !refused || refused.for_now);
  if (!ready.length) return true;
  const { me } = await session.who();
  const queue = ready.filter((entry) => session.relay || outbox.isOwn(entry, me));
  // Last, so that a slow photo cannot hold up a record.
  const photos = queue.filter(({ type }) => type === "photo");
  const sending = new Sending(session, unsent);
  while (queue.length) await sending.sendBatch(queue);
  for (const photo of photos) {
    if (!isHeldUp(photo, sending.waiting)) await sending.sendPhoto(photo);
  }
  return sending.isFaultless;
}

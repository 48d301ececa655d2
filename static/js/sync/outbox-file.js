// Exports and imports unsent entries as a file, to move them to another server address or phone.

import { entries, keep, picture, unsent } from "../store/outbox.js";
import { _ } from "../text.js";

const FORMAT = 2;
const UUID = /^[0-9a-f-]{36}$/;
const LARGEST = 200e6; // An outbox file may have at most this many bytes.
const INVALID_FILE = _(
  "That is not a complete file of unsent records from this version of Beltcheck or an earlier one.",
);

/** @param {ArrayBuffer} [buffer] */
function toBase64(buffer = new ArrayBuffer(0)) {
  const characters = Array.from(new Uint8Array(buffer), (byte) => String.fromCharCode(byte));
  return btoa(characters.join(""));
}

/** @param {string} text */
const fromBase64 = (text) => Uint8Array.from(atob(text), (each) => each.charCodeAt(0)).buffer;

export async function toFile() {
  const saved = [];
  for (const entry of await unsent()) {
    saved.push({ ...entry, jpeg: toBase64(await picture(entry.id)) });
  }
  return JSON.stringify({ beltcheck_outbox: FORMAT, entries: saved });
}

/** @param {Omit<Entry, "jpeg">} entry */
function isComplete({ id, drive_id, type, owner, body, shown, copy, change }) {
  const hasIds = [id, drive_id, owner.id].every((each) => UUID.test(each));
  const hasItsParts = {
    photo: true,
    event: shown?.id && Date.parse(shown.at),
    drive: copy?.fields && copy.name,
    edit: change?.fields ?? change?.tag,
  };
  return hasIds && body && hasItsParts[type];
}

/**
 * @param {string} text
 * @returns {Entry[]}
 */
function entriesIn(text) {
  try {
    /** @type {{beltcheck_outbox: number, entries: (Omit<Entry, "jpeg"> & {jpeg: string})[]}} */
    const file = JSON.parse(text);
    const isKnown = [1, FORMAT].includes(file.beltcheck_outbox);
    if (!isKnown || !file.entries.every(isComplete)) throw new TypeError();
    return file.entries.map(({ jpeg, ...rest }) =>
      jpeg ? { ...rest, jpeg: fromBase64(jpeg) } : rest,
    );
  } catch {
    throw new Error(INVALID_FILE);
  }
}

/**
 * Adds a file's entries to the outbox, and returns how many were new.
 * @param {Blob} chosen
 */
export async function fromFile(chosen) {
  if (chosen.size > LARGEST)
    throw new Error(_("That file is over the limit of {size} MB.", { size: LARGEST / 1e6 }));
  const byId = new Map(entriesIn(await chosen.text()).map((entry) => [entry.id, entry]));
  for (const { id } of await entries()) byId.delete(id);
  await keep([...byId.values()]);
  return byId.size;
}

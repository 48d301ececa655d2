// Work waiting to be sent. An entry is frozen until the server takes it or refuses it.

import { announce, transact } from "./database.js";

/** `crypto.randomUUID` is missing over plain HTTP. */
export function uuid() {
  const hex = [...crypto.getRandomValues(new Uint8Array(32))]
    .map((byte) => (byte % 16).toString(16))
    .join("");
  return hex.replace(/(.{8})(.{4}).(.{3}).(.{3})/, "$1-$2-4$3-8$4-");
}

/** Oldest first, without their pictures. @returns {Promise<Entry[]>} */
export const entries = () => transact(["outbox"], "readonly", (outbox) => outbox.getAll());

/** @param {string} id @returns {Promise<ArrayBuffer | undefined>} */
export const picture = (id) => transact(["pictures"], "readonly", (pictures) => pictures.get(id));

/** The photos of a form that is not yet saved. @param {string} key @returns {Promise<Map<string, ArrayBuffer> | undefined>} */
export const draftPictures = (key) =>
  transact(["pictures"], "readonly", (pictures) => pictures.get([key]));

/** Their keys are arrays, which sort after every id. @param {string} key @param {Map<string, ArrayBuffer>} [chosen] */
export const keepDraftPictures = (key, chosen) =>
  transact(["pictures"], "readwrite", (pictures) =>
    chosen ? pictures.put(chosen, [key]) : pictures.delete([key]),
  );

/** Add entries, or replace those with the same ids: all of them or none. @param {Entry[]} list */
export async function keep(list) {
  await transact(["outbox", "pictures"], "readwrite", (outbox, pictures) => {
    for (const { jpeg, key: _, ...entry } of list) {
      if (jpeg) pictures.put(jpeg, entry.id);
      const known = outbox.index("id").getKey(entry.id);
      known.onsuccess = () => outbox.put(known.result ? { ...entry, key: known.result } : entry);
    }
  });
  announce();
}

/** @param {Entry[]} list */
export const remove = (list) =>
  transact(["outbox", "pictures"], "readwrite", (outbox, pictures) => {
    for (const entry of list) {
      outbox.delete(Number(entry.key));
      pictures.delete(entry.id);
    }
  });

/** The unsent entries as the text of a file, to carry to another address or phone. */
export async function toFile() {
  const saved = [];
  for (const entry of (await entries()).filter(({ sent }) => !sent)) {
    const bytes = new Uint8Array((await picture(entry.id)) ?? new ArrayBuffer(0));
    saved.push({
      ...entry,
      jpeg: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")),
    });
  }
  return JSON.stringify({ beltcheck_outbox: 1, entries: saved });
}

/** @param {Entry} entry */
const isWhole = ({ id, drive_id, type, owner, body, shown, copy }) =>
  [id, drive_id, owner.id].every((each) => /^[0-9a-f-]{36}$/.test(each)) &&
  body &&
  { photo: true, event: shown?.id && Date.parse(shown.at), drive: copy?.fields && copy.name }[type];

/** Take in a file's entries, and say how many were new. @param {Blob} chosen */
export async function fromFile(chosen) {
  if (chosen.size > 200e6) throw new Error("That file is over the limit of 200 MB.");
  /** @type {Entry[]} */
  let list;
  try {
    /** @type {{beltcheck_outbox: number, entries: (Entry & {jpeg: string})[]}} */
    const file = JSON.parse(await chosen.text());
    if (file.beltcheck_outbox !== 1 || !file.entries.every(isWhole)) throw new TypeError();
    list = file.entries.map((entry) => ({
      ...entry,
      jpeg: entry.jpeg
        ? Uint8Array.from(atob(entry.jpeg), (character) => character.charCodeAt(0)).buffer
        : undefined,
    }));
  } catch {
    throw new Error(
      "That is not a whole file of unsent records from this version of Beltcheck or an earlier one.",
    );
  }
  const known = new Set((await entries()).map(({ id }) => id));
  const fresh = list.filter(({ id }) => !known.has(id) && known.add(id));
  await keep(fresh);
  return fresh.length;
}

// Caches photos from the server on the phone, for viewing offline.

import { transact } from "../store/database.js";
import { picture } from "../store/outbox.js";
import { ROOT } from "./server.js";

const MOST_KEPT = 100;
// Every cached photo's key starts with "kept", which is how signing out finds and deletes them.
const ORDER = ["kept", ""];

/**
 * Caches a photo for offline viewing, deleting the oldest if there are more than `MOST_KEPT`. If
 * storage is full, the photo is not cached.
 * @param {string} id
 * @param {ArrayBuffer} jpeg
 */
function keepPhoto(id, jpeg) {
  const keeping = transact(["pictures", "state"], "readwrite", (pictures, states) => {
    const [state, order] = [states.get("state"), pictures.get(ORDER)];
    order.onsuccess = () => {
      if (!state.result?.me) return;
      const ids = [...new Set([id, ...(order.result ?? [])])];
      for (const old of ids.splice(MOST_KEPT)) pictures.delete(["kept", old]);
      pictures.put(jpeg, ["kept", id]);
      pictures.put(ids, ORDER);
    };
  });
  return keeping.catch(() => {});
}

/** @param {string} id */
async function fetchPhoto(id) {
  const reply = await fetch(`${ROOT}/api/v1/photos/${id}`, { redirect: "error" });
  if (!reply.ok || reply.headers.get("Content-Type") !== "image/jpeg") return undefined;
  const jpeg = await reply.arrayBuffer();
  await keepPhoto(id, jpeg);
  return jpeg;
}

/**
 * Returns a photo from those taken on this phone, from the cache, or else from the server.
 * @param {string} id
 * @returns {Promise<ArrayBuffer | undefined>}
 */
export const photo = async (id) =>
  (await picture(id)) ??
  (await transact(["pictures"], "readonly", (pictures) => pictures.get(["kept", id]))) ??
  fetchPhoto(id).catch(() => undefined);

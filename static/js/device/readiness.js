// Checks whether this phone is ready for a day without signal.

import { notCachedReason } from "./install.js";

const MIN_FREE_BYTES = 5e6; // bytes to keep free for new records

/**
 * @typedef {object} Need
 * @property {unknown} met
 * @property {string} yes the text to show if the requirement is met
 * @property {string} no the text to show if it is not
 * @property {boolean} [optional] true if offline work does not depend on it
 */

/** @param {string | undefined} url */
const isCached = async (url) => url && (await self.caches?.match(url));

async function hasApp() {
  const registration = await navigator.serviceWorker?.getRegistration();
  return registration?.active && isCached(document.documentElement.dataset.shell);
}

async function hasRoom() {
  const { usage = 0, quota = Infinity } = (await navigator.storage?.estimate?.()) ?? {};
  return quota - usage > MIN_FREE_BYTES;
}

/**
 * @param {State} state
 * @returns {Promise<Need[]>}
 */
export async function readiness({ me, synced_at }) {
  return [
    {
      met: isSecureContext,
      yes: "The connection is secure.",
      no: "This address is plain HTTP, so there is no offline use and no camera. The server needs HTTPS.",
    },
    {
      met: await hasApp(),
      yes: "The app is on this phone.",
      no: `The app is not on this phone. ${isSecureContext ? notCachedReason : ""}`,
    },
    {
      met: me && synced_at,
      yes: "The drives are on this phone.",
      no: me ? "The drives have not all arrived yet." : "Sign in to get the drives.",
    },
    {
      met: await hasRoom(),
      yes: "There is room for new records.",
      no: "This phone's storage is nearly full.",
    },
    {
      met: await isCached(document.documentElement.dataset.decoder),
      yes: "The scanner works offline.",
      no: "The scanner is not on this phone yet. Typed codes work.",
      optional: true,
    },
    {
      met: await navigator.storage?.persisted?.(),
      yes: "The browser has promised to keep the data.",
      no: "The browser may clear the data if space runs short. Installing the app protects it.",
      optional: true,
    },
  ];
}

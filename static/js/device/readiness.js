// Checks whether this phone is ready for a day without signal.

import { _ } from "../text.js";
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
  const { decoder } = document.documentElement.dataset;
  return [
    {
      met: isSecureContext,
      yes: _("The connection is secure."),
      no: _(
        "This address is plain HTTP, so there is no offline use and no camera. The server needs HTTPS.",
      ),
    },
    {
      met: await hasApp(),
      yes: _("The app is on this phone."),
      no: [_("The app is not on this phone."), isSecureContext ? notCachedReason : ""].join(" "),
    },
    {
      met: me && synced_at,
      yes: _("The drives are on this phone."),
      no: me ? _("The drives have not all arrived yet.") : _("Sign in to get the drives."),
    },
    {
      met: await hasRoom(),
      yes: _("There is room for new records."),
      no: _("This phone's storage is nearly full."),
    },
    {
      met: await isCached(decoder),
      yes: _("The scanner works offline."),
      no: decoder
        ? _("The scanner is not on this phone yet. Typed codes work.")
        : _("The server is missing its scanner. Typed codes work. Tell an admin."),
      optional: true,
    },
    {
      met: await navigator.storage?.persisted?.(),
      yes: _("The browser has promised to keep the data."),
      no: _("The browser may clear the data if space runs short. Installing the app protects it."),
      optional: true,
    },
  ];
}

// Installs the app on the phone: registers the service worker and suggests Add to Home Screen.

import { button, element } from "../page/dom.js";
import { ROOT } from "../sync/server.js";
import { _ } from "../text.js";

const ON_IOS = _(
  "Install Beltcheck: tap Share, then Add to Home Screen, and sign in there. Safari may erase an app that is not installed after 7 idle days.",
);
const ON_ANDROID = _("Install Beltcheck: open the browser's ⋮ menu, then Add to Home screen.");

/** @type {(Event & {prompt(): void}) | undefined} */
let installPrompt;
/** The explanation to show if the app is not yet cached on the phone. */
export let notCachedReason = _("It is still being copied. Stay in signal for a moment.");

const isIpad = /Mac/.test(navigator.userAgent) && navigator.maxTouchPoints > 1;
const isIos = isIpad || /iPhone|iPad/.test(navigator.userAgent);
const isInstalled = () => matchMedia("(display-mode: standalone)").matches;

/**
 * Registers the service worker. Call this after the first screen is shown, so as not to delay it.
 */
export async function enableOfflineUse() {
  navigator.storage?.persist?.();
  try {
    await navigator.serviceWorker?.register(`${ROOT}/sw.js`);
    (await navigator.serviceWorker?.ready)?.active?.postMessage("fetch the decoder");
  } catch {
    notCachedReason = _(
      "The phone does not trust the server's certificate, or has no signal. Ask for the setup page.",
    );
  }
}

addEventListener("beforeinstallprompt", (event) => {
  installPrompt = /** @type {typeof installPrompt} */ (event);
  dispatchEvent(new Event("stored"));
});

/** Safari erases the data of a site that has not been used for a week, unless it is installed. */
export const mayLoseData = () => isIos && isSecureContext && !isInstalled();

export function installHint() {
  if (isInstalled() || !isSecureContext) return undefined;
  if (isIos) return element("p.notice", ON_IOS);
  if (installPrompt)
    return button(_("Install Beltcheck"), () => installPrompt?.prompt(), "button.wide");
  return /Android/.test(navigator.userAgent) && element("p.notice", ON_ANDROID);
}

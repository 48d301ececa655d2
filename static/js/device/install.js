// Keeping the app on the phone: its service worker, and the home screen.

import { button, element } from "../page/dom.js";
import { ROOT } from "../sync/server.js";

const ON_IOS =
  "Install Beltcheck: tap Share, then Add to Home Screen, and sign in there. Safari may erase an app that is not installed after 7 idle days.";
const ON_ANDROID = "Install Beltcheck: open the browser's ⋮ menu, then Add to Home screen.";

/** @type {(Event & {prompt(): void}) | undefined} */
let offer;
/** Why the app may not be on the phone yet. */
export let workerFault = "It is still being copied. Stay in signal for a moment.";

const isIpad = /Mac/.test(navigator.userAgent) && navigator.maxTouchPoints > 1;
const isIos = isIpad || /iPhone|iPad/.test(navigator.userAgent);
const isInstalled = () => matchMedia("(display-mode: standalone)").matches;

/** Call after the first screen is up, so that nothing here delays it. */
export async function keepOffline() {
  navigator.storage?.persist?.();
  try {
    await navigator.serviceWorker?.register(`${ROOT}/sw.js`);
    (await navigator.serviceWorker?.ready)?.active?.postMessage("fetch the decoder");
  } catch {
    workerFault =
      "The phone does not trust the server's certificate, or has no signal. Ask for the set-up page.";
  }
}

addEventListener("beforeinstallprompt", (event) => {
  offer = /** @type {typeof offer} */ (event);
  dispatchEvent(new Event("stored"));
});

export function installHint() {
  if (isInstalled() || !isSecureContext) return undefined;
  if (isIos) return element("p.notice", ON_IOS);
  if (offer) return button("Install Beltcheck", () => offer?.prompt());
  return /Android/.test(navigator.userAgent) && element("p.notice", ON_ANDROID);
}

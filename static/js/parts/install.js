// Installing the app, and whether this phone is ready for a day without signal.

import { ROOT } from "../store/server.js";
import { button, element } from "./dom.js";

/** @type {(Event & {prompt(): void}) | undefined} */
let offer;
let workerFault = "It is still being copied. Stay in signal for a moment.";
const isIos =
  /iPhone|iPad/.test(navigator.userAgent) ||
  (/Mac/.test(navigator.userAgent) && navigator.maxTouchPoints > 1);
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
  if (isInstalled() || !isSecureContext) return;
  if (isIos)
    return element(
      "p.notice",
      "Install Beltcheck: tap Share, then Add to Home Screen, and sign in there. Safari may erase an app that is not installed after 7 idle days.",
    );
  if (offer) return button("Install Beltcheck", () => offer?.prompt());
  if (/Android/.test(navigator.userAgent))
    return element(
      "p.notice",
      "Install Beltcheck: open the browser's ⋮ menu, then Add to Home screen.",
    );
}

/** Each need: whether it is met, whether offline work depends on it, and words for it. @param {State} state @returns {Promise<[boolean, boolean, string][]>} */
export async function readiness({ me, synced_at }) {
  const { decoder, shell } = document.documentElement.dataset;
  const isCached = async (/** @type {string | undefined} */ url) =>
    Boolean(url && (await self.caches?.match(url)));
  const app =
    Boolean((await navigator.serviceWorker?.getRegistration())?.active) && (await isCached(shell));
  const scanner = "BarcodeDetector" in self || (await isCached(decoder));
  const { usage = 0, quota = Infinity } = (await navigator.storage?.estimate?.()) ?? {};
  const lasting = Boolean(await navigator.storage?.persisted?.());
  /** @param {unknown} met @param {boolean} needed @param {string} yes @param {string} no @returns {[boolean, boolean, string]} */
  const need = (met, needed, yes, no) => [Boolean(met), needed, met ? yes : no];
  return [
    need(
      isSecureContext,
      true,
      "The connection is secure.",
      "This address is plain HTTP, so there is no offline use and no camera. The server needs HTTPS.",
    ),
    need(
      app,
      true,
      "The app is on this phone.",
      `The app is not on this phone. ${isSecureContext ? workerFault : ""}`,
    ),
    need(
      me && synced_at,
      true,
      "The drives are on this phone.",
      me ? "The drives have not all arrived yet." : "Sign in to get the drives.",
    ),
    need(
      quota - usage > 5e6,
      true,
      "There is room for new records.",
      "This phone's storage is nearly full.",
    ),
    need(
      scanner,
      false,
      "The scanner works offline.",
      "The scanner is not on this phone yet. Typed codes work.",
    ),
    need(
      lasting,
      false,
      "The browser has promised to keep the data.",
      "The browser may clear the data if space runs short. Installing the app protects it.",
    ),
  ];
}

// Starts the field app: adds the global event listeners, shows the first screen, and then syncs.

import { showBadge } from "./device/badge.js";
import { enableOfflineUse } from "./device/install.js";
import { button, element, fill, link } from "./page/dom.js";
import { guardAgainstDoubleTaps } from "./page/double-tap.js";
import { placeFocus } from "./page/focus.js";
import { go, tell } from "./page/screen.js";
import { showStatus } from "./page/status.js";
import { counted } from "./page/words.js";
import { refreshScreen, showScreen, syncIfSignedIn } from "./router.js";
import { ROUTES, routeFor } from "./routes.js";
import { announce, setState, state } from "./store/database.js";
import { cards } from "./store/fleet.js";
import { ROOT } from "./sync/server.js";
import { syncError } from "./sync/sync.js";

function signInNotice() {
  const words =
    "Your sign-in has expired. This phone may hold work that the server lacks, so sign in soon. ";
  return element("p.notice", words, link("a", "/login", "Sign in"));
}

/** The link leaves the cached app, so that the proxy or Wi-Fi portal can show its sign-in page. */
function interceptedNotice() {
  const words = "The network needs you to sign in before this phone can sync. Work is kept here. ";
  return element("p.notice", words, link("a", "/reconnect", "Sign in again"));
}

/** @param {RecoveredCounts} counts */
function recoveredNotice(counts) {
  const nouns = ["drive", "change", "record", "photo"].filter((noun) => counts[`${noun}s`]);
  const list = nouns.map((noun) => counted(counts[`${noun}s`], noun));
  const words = `The server had lost recent work. This phone put back ${list.join(", ")}.`;
  const dismiss = button("OK", () => setState({ put_back: undefined }).then(announce));
  return element("div.notice.good", element("p", words, " You need not enter it again."), dismiss);
}

async function onStored() {
  await showStatus(syncError);
  const { me, put_back } = await state();
  fill(document.body, {
    "of-the-phone": [
      me && syncError === "sign_in" && signInNotice(),
      syncError === "intercepted" && interceptedNotice(),
      put_back && recoveredNotice(put_back),
    ],
  });
  await refreshScreen(me);
}

/**
 * Follows a link to a field screen without reloading the page.
 * @param {MouseEvent} event
 */
function followLink(event) {
  const anchor = /** @type {Element} */ (event.target).closest("a");
  if (!anchor || anchor.download || event.ctrlKey || event.metaKey) return;
  const path = anchor.pathname.slice(ROOT.length);
  if (anchor.origin !== location.origin || !routeFor(path)) return;
  event.preventDefault();
  go(path + anchor.search);
}

/** @param {Event} event */
async function onGo(event) {
  await showScreen(/** @type {CustomEvent<string>} */ (event).detail);
  placeFocus();
}

function onShownOrHidden() {
  if (document.hidden) cards().then(showBadge);
  else syncIfSignedIn();
}

/**
 * Preloads the other screens, so that they work offline even without a service worker. With a
 * service worker this is delayed, to keep the phone responsive for the first taps.
 */
function loadOtherScreens() {
  const loadAll = () =>
    Promise.allSettled(ROUTES.map(({ loadsOnDemand, load }) => loadsOnDemand || load()));
  setTimeout(loadAll, navigator.serviceWorker?.controller ? 3000 : 0);
}

guardAgainstDoubleTaps();
document.addEventListener("click", followLink);
document.addEventListener("visibilitychange", onShownOrHidden);
addEventListener("go", onGo);
addEventListener("popstate", () => showScreen());
addEventListener("stored", onStored);
addEventListener("online", syncIfSignedIn);
addEventListener("pageshow", ({ persisted }) => persisted && showScreen().then(syncIfSignedIn));
// Show every unhandled error, so that a save can never fail silently.
addEventListener("unhandledrejection", ({ reason }) =>
  tell(reason?.message ?? "Something went wrong.", "bad"),
);
setInterval(() => showStatus(syncError), 30e3);

showScreen().finally(() => {
  showStatus();
  syncIfSignedIn();
  enableOfflineUse();
  loadOtherScreens();
});

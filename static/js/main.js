// The field app's start: what it listens for, and what it does once the first screen is up.

import { showBadge } from "./device/badge.js";
import { keepOffline } from "./device/install.js";
import { element, link } from "./page/dom.js";
import { guardAgainstDoubleTaps } from "./page/double-tap.js";
import { placeFocus } from "./page/focus.js";
import { go, tell } from "./page/screen.js";
import { showStatus } from "./page/status.js";
import { refreshScreen, showScreen, syncIfSignedIn } from "./router.js";
import { ROUTES, routeFor } from "./routes.js";
import { state } from "./store/database.js";
import { cards } from "./store/fleet.js";
import { ROOT } from "./store/server.js";
import { trouble } from "./store/sync.js";

/** @param {boolean} expired */
function askToSignIn(expired) {
  const words = "Your sign-in has expired. Work is kept here. ";
  const notice = expired ? [element("p.notice", words, link("a", "/login", "Sign in"))] : [];
  document.getElementById("sign-in")?.replaceChildren(...notice);
}

async function onStored() {
  await showStatus(trouble);
  const { me } = await state();
  askToSignIn(Boolean(me) && trouble === "sign_in");
  await refreshScreen(me);
}

/**
 * A link to a field screen does not load the page again.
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
 * So that this page is whole without signal, even where there is no service worker. Where there
 * is one they can wait, and leave the phone free for the first taps.
 */
function loadOtherScreens() {
  const loadAll = () => Promise.allSettled(ROUTES.map(({ load }) => load()));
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
// Nothing may fail in silence, least of all a save.
addEventListener("unhandledrejection", ({ reason }) =>
  tell(reason?.message ?? "Something went wrong.", "bad"),
);
setInterval(() => showStatus(trouble), 30e3);

showScreen().finally(() => {
  showStatus();
  syncIfSignedIn();
  keepOffline();
  loadOtherScreens();
});

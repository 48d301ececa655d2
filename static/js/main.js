// The field app: which screen an address shows, and when to sync.

import { element, fill, go, link, main, show, tell } from "./parts/dom.js";
import { keepOffline } from "./parts/install.js";
import { showStatus } from "./parts/status.js";
import { driveScreen } from "./screens/drive.js";
import { home, showBadge } from "./screens/home.js";
import { manage } from "./screens/manage.js";
import { phone } from "./screens/phone.js";
import { calculator, edit, register } from "./screens/register.js";
import { scanner } from "./screens/scan.js";
import { inspection, newBelts, note } from "./screens/work.js";
import { state } from "./store/database.js";
import { cards, fetchDrive, find } from "./store/fleet.js";
import { ROOT } from "./store/server.js";
import { sync, trouble } from "./store/sync.js";
import { codeIn } from "./tags.js";

// The service worker has the same pattern.
const FIELD_PATH = /^\/(|scan|register|calc|phone|[tT]\/[^/]+|d\/.+)$/;
/** @type {Record<string, (drive: Copy, me: Me) => unknown>} */
const ON_A_DRIVE = { belts: newBelts, inspect: inspection, note, manage, edit };

/** @type {Showing} */
let showing;
/** @type {string | undefined} whose screen it is */
let shownTo;
let turn = 0;

/** @param {string} title @param {string} text */
function plainly(title, text) {
  show("message", title);
  fill(main, { text });
}

/** @param {string} key an id or a tag */
async function driveAt(key) {
  return (
    (await find(key)) ??
    fetchDrive(key).then(
      () => find(key),
      () => undefined,
    )
  );
}

/** What to show at this address. Nothing is drawn until all is fetched. @param {Me | undefined} me @returns {Promise<() => unknown>} */
async function screenFor(me) {
  const [, first, key = "", action] = location.pathname.slice(ROOT.length).split("/");
  if (first === "calc") return () => calculator(me);
  if (!me && !trouble) sync();
  if (first === "phone") return phone;
  if (!me) {
    if (trouble === "sign_in")
      location.replace(`${ROOT}/login?next=${encodeURIComponent(location.pathname)}`);
    return () =>
      plainly(
        "Beltcheck",
        trouble
          ? "Sign in when you have signal. The calculator works without it."
          : "Fetching the drives…",
      );
  }
  const readOnly = () =>
    plainly("Not for viewers", "Only a mechanic or an admin can record work and register drives.");
  if (!first) return () => home(me);
  if (first === "scan") return scanner;
  if (first === "register") return me.role === "viewer" ? readOnly : () => register(me);
  const tag = first === "d" ? undefined : codeIn(decodeURIComponent(key));
  if (first !== "d" && !tag)
    return () =>
      plainly(
        "Not a tag",
        "This is not a Beltcheck tag. Check the 8 characters under its QR code.",
      );
  const drive = await driveAt(tag ?? key);
  if (!drive && tag)
    return me.role === "viewer"
      ? () => plainly("Blank tag", "No drive has this tag yet.")
      : () => register(me, tag);
  if (!drive)
    return () => plainly("Not on this phone", "This phone has no such drive. It may need a sync.");
  if (!ON_A_DRIVE[action]) return () => driveScreen(drive, me, tag);
  return me.role === "viewer" && action !== "manage"
    ? readOnly
    : () => ON_A_DRIVE[action](drive, me);
}

async function route(told = "") {
  const mine = ++turn;
  showing?.leave?.();
  showing = undefined;
  main.inert = true;
  try {
    // The calculator must work even where the browser allows no storage.
    const { me } = await state().catch((error) =>
      location.pathname.endsWith("/calc") ? { me: undefined } : Promise.reject(error),
    );
    const screen = await screenFor(me);
    if (mine !== turn) return;
    shownTo = me?.id;
    document.body.classList.toggle("demo", Boolean(me?.demo));
    tell(told);
    scrollTo(0, 0);
    const shown = /** @type {Showing} */ (await screen());
    if (mine === turn) showing = shown;
    else shown?.leave?.();
  } finally {
    if (mine === turn) main.inert = false;
  }
}

/** A visitor who only uses the calculator has nothing to sync. */
function syncIfSignedIn() {
  if (shownTo || !location.pathname.endsWith("/calc")) sync();
}

async function onStored() {
  await showStatus(trouble);
  const { me } = await state();
  const signIn = /** @type {HTMLElement} */ (document.getElementById("sign-in"));
  const again =
    me &&
    trouble === "sign_in" &&
    element(
      "p.notice",
      "Your sign-in has expired. Work is kept here. ",
      link("a", "/login", "Sign in"),
    );
  signIn.replaceChildren(again || "");
  if (me?.id !== shownTo || (!me && !/\/(calc|phone)$/.test(location.pathname))) await route();
  else await showing?.refresh?.();
}

document.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target).closest("a");
  const path = target?.pathname.slice(ROOT.length) ?? "?";
  if (!target || target.download || !FIELD_PATH.test(path) || event.ctrlKey || event.metaKey)
    return;
  event.preventDefault();
  go(path + target.search);
});
addEventListener("go", (event) =>
  route(/** @type {CustomEvent<string>} */ (event).detail).then(() =>
    main.focus({ preventScroll: true }),
  ),
);
addEventListener("popstate", () => route());
addEventListener("stored", onStored);
addEventListener("online", syncIfSignedIn);
addEventListener("pageshow", ({ persisted }) => persisted && route().then(syncIfSignedIn));
document.addEventListener("visibilitychange", () =>
  document.hidden ? cards().then(showBadge) : syncIfSignedIn(),
);
// Nothing may fail in silence, least of all a save.
addEventListener("unhandledrejection", ({ reason }) =>
  tell(reason?.message ?? "Something went wrong.", "bad"),
);
setInterval(() => showStatus(trouble), 30e3);

route().finally(() => {
  showStatus();
  syncIfSignedIn();
  keepOffline();
});

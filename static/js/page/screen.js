// Shows a screen with its title bar and banner, and navigates between screens.

import { ROOT } from "../sync/server.js";
import { _ } from "../text.js";
import { element, fill, icon, main, part, template } from "./dom.js";

const header = /** @type {HTMLElement} */ (document.querySelector("header"));
const banner = /** @type {HTMLElement} */ (document.getElementById("told"));
export const backLink = /** @type {HTMLAnchorElement} */ (part(header, "back"));
export const titles = part(header, "titles");

/** Returns the current path, relative to the app's root. */
export const currentPath = () => location.pathname.slice(ROOT.length);

/** @param {Child[]} children */
export const setSubtitle = (...children) =>
  titles.querySelector("p")?.replaceChildren(element("span", ...children));

/**
 * @param {string} name the name of the screen's template
 * @param {string} title
 * @param {Card} [drive] the drive to go back to; without one, the way back is to the home screen
 */
export function show(name, title, drive) {
  main.replaceChildren(template(name));
  titles.replaceChildren(element("h1", title), element("p", drive?.name));
  backLink.hidden = currentPath() === "/";
  backLink.href = ROOT + (drive ? `/d/${drive.id}` : "/");
  backLink.ariaLabel = _("Back");
  backLink.onclick = null;
  document.title = `${title} · Beltcheck`;
}

/**
 * @param {string} title
 * @param {string} text
 * @returns {undefined}
 */
export function showMessage(title, text) {
  show("message", title);
  fill(main, { text });
}

/**
 * Shows a message at the top of the screen until the next message or screen replaces it.
 * @param {string} text
 * @param {string} [kind] plain, good or bad; or "saved", which may be followed by warn or bad
 */
export function tell(text, kind = "plain") {
  banner.className = text ? `notice ${kind}` : "";
  banner.replaceChildren(...(text && isShowingSaved() ? [icon("circle-check")] : []), text);
  banner.normalize();
  if (text) scrollTo(0, 0);
}

export const isShowingSaved = () => banner.classList.contains("saved");

/**
 * Draws the current screen again.
 * @param {Banner} [message]
 */
export function redraw(message) {
  dispatchEvent(new CustomEvent("go", { detail: message }));
}

/**
 * @param {string} path
 * @param {{replace?: boolean, message?: Banner}} options
 */
export function go(path, { replace = false, message } = {}) {
  history[replace ? "replaceState" : "pushState"](null, "", ROOT + path);
  redraw(message);
}

/**
 * Goes to the drive after a save. It replaces the history entry, so that Back skips the form.
 * @param {string} id
 * @param {string} text
 * @param {string} [color] the color of the verdict, if the save had one
 */
export const backToDrive = (id, text, color = "") =>
  go(`/d/${id}`, { replace: true, message: { text, kind: `saved ${color}` } });

// Shows a screen, and navigates between screens.

import { ROOT } from "../sync/server.js";
import { element, fill, link, main, template } from "./dom.js";

/** Returns the current path, relative to the app's root. */
export const currentPath = () => location.pathname.slice(ROOT.length);

/**
 * @param {string} name the name of the screen's template
 * @param {string} title
 * @param {Card} [drive] a drive to link back to
 */
export function show(name, title, drive) {
  main.replaceChildren(element("h1", title), template(name));
  if (drive) main.prepend(link("a.back", `/d/${drive.id}`, `‹ ${drive.name}`));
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
 */
export function tell(text, kind = "good") {
  const line = /** @type {HTMLElement} */ (document.getElementById("told"));
  line.className = text ? `notice ${kind}` : "";
  line.textContent = text;
  if (text) scrollTo(0, 0);
}

/** Draws the current screen again. */
export function redraw(bannerText = "") {
  dispatchEvent(new CustomEvent("go", { detail: bannerText }));
}

/** @param {string} path */
export function go(path, { replace = false, bannerText = "" } = {}) {
  history[replace ? "replaceState" : "pushState"](null, "", ROOT + path);
  redraw(bannerText);
}

/**
 * Goes to the drive after a save. It replaces the history entry, so that Back skips the form.
 * @param {string} id
 * @param {string} bannerText
 */
export const backToDrive = (id, bannerText) => go(`/d/${id}`, { replace: true, bannerText });

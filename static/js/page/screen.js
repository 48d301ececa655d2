// Putting a screen on the page, and going to the next.

import { ROOT } from "../sync/server.js";
import { element, fill, link, main, template } from "./dom.js";

/** The address that is open, from the app's root. */
export const currentPath = () => location.pathname.slice(ROOT.length);

/**
 * @param {string} name its template's
 * @param {string} title
 * @param {Card} [drive] one to link back to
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
 * Say something at the top of the screen, until the next one.
 * @param {string} text
 */
export function tell(text, kind = "good") {
  const line = /** @type {HTMLElement} */ (document.getElementById("told"));
  line.className = text ? `notice ${kind}` : "";
  line.textContent = text;
  if (text) scrollTo(0, 0);
}

/** Draw the screen of the present address afresh. */
export function redraw(told = "") {
  dispatchEvent(new CustomEvent("go", { detail: told }));
}

/** @param {string} path */
export function go(path, { replace = false, told = "" } = {}) {
  history[replace ? "replaceState" : "pushState"](null, "", ROOT + path);
  redraw(told);
}

/**
 * After a save, so that Back does not return to the form.
 * @param {string} id
 * @param {string} told
 */
export const backToDrive = (id, told) => go(`/d/${id}`, { replace: true, told });

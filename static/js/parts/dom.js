// Filling templates. Text always goes in as text, never as markup.

import { ROOT } from "../store/server.js";
import { screens } from "../tables.js";

export const main = /** @type {HTMLElement} */ (document.querySelector("main"));

/** @param {ParentNode} root @param {string} name */
export const part = (root, name) =>
  /** @type {HTMLElement} */ (root.querySelector(`[data-part=${name}]`));

/** @param {ParentNode} root @param {string} name */
export const control = (root, name) =>
  /** @type {HTMLInputElement} */ (root.querySelector(`[name=${name}]`));

const templates = Object.assign(document.createElement("template"), { innerHTML: screens }).content;

/** @param {string} name */
export function template(name) {
  const { content } = /** @type {HTMLTemplateElement} */ (
    templates.getElementById(`${name}-template`)
  );
  const copy = document.importNode(content, true);
  for (const anchor of copy.querySelectorAll("a")) anchor.href = ROOT + anchor.getAttribute("href");
  return copy;
}

/** @typedef {Node | string | false | 0 | null | undefined} Child */

/** @param {Child[]} children */
const present = (children) => /** @type {(Node | string)[]} */ (children.filter(Boolean));

/** @param {string} kind a tag, then any classes after dots @param {Child[]} children */
export function element(kind, ...children) {
  const [tag, ...classes] = kind.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  made.append(...present(children));
  return made;
}

/** @param {string} kind @param {string} path @param {Child[]} children */
export const link = (kind, path, ...children) =>
  Object.assign(element(kind, ...children), { href: ROOT + path });

/** @param {string} text @param {() => unknown} onclick */
export const button = (text, onclick) =>
  Object.assign(element("button", text), { type: "button", onclick });

/** Fill parts by name, and hide those left empty. @param {ParentNode} root @param {Record<string, Child | Child[]>} contents */
export function fill(root, contents) {
  for (const [name, content] of Object.entries(contents)) {
    const children = present([content].flat());
    part(root, name).replaceChildren(...children);
    part(root, name).hidden = !children.length;
  }
}

/** Put a screen on the page. @param {string} name @param {string} title */
export function show(name, title) {
  main.replaceChildren(element("h1", title), template(name));
  document.title = `${title} · Beltcheck`;
}

/** Say something at the top of the screen, until the next one. @param {string} text */
export function tell(text, kind = "good") {
  const line = /** @type {HTMLElement} */ (document.getElementById("told"));
  line.className = text ? `notice ${kind}` : "";
  line.textContent = text;
  if (text) scrollTo(0, 0);
}

/** @param {string} path @param {{replace?: boolean, told?: string}} options */
export function go(path, { replace = false, told = "" } = {}) {
  history[replace ? "replaceState" : "pushState"](null, "", ROOT + path);
  dispatchEvent(new CustomEvent("go", { detail: told }));
}

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} at */
export const when = (at) =>
  new Date(at).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @param {string} at */
export function fromNow(at) {
  const minutes = Math.round((Date.parse(at) - Date.now()) / 60e3);
  const size = Math.abs(minutes);
  if (size < 2) return "just now";
  const span =
    size < 90
      ? `${size} min`
      : size <= 2880
        ? `${Math.round(size / 60)} h`
        : `${Math.round(size / 1440)} days`;
  return minutes < 0 ? `${span} ago` : `in ${span}`;
}

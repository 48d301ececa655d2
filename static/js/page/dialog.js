// Asks questions in the app's own dialog. A browser's prompt has small buttons and can be disabled.

import { control, fill, part, template } from "./dom.js";
import { movePatchInto } from "./double-tap.js";

/**
 * @typedef {object} Question
 * @property {string} title
 * @property {string} text
 * @property {string} action the label of the confirm button
 * @property {string} [label] the label of a text field; without it there is no field
 * @property {string} [whenEmpty] makes the field required, and is the error if it is left empty
 */

/**
 * Resolves to the typed text, which may be empty, or to undefined if the user cancels.
 * @param {Question} question
 * @returns {Promise<string | undefined>}
 */
export function askUser({ title, text, action, label, whenEmpty }) {
  const dialog = /** @type {HTMLDialogElement} */ (template("question").firstElementChild);
  const answer = control(dialog, "answer");
  fill(dialog, { title, text, action, label, fault: "" });
  part(dialog, "field").hidden = !label;
  document.body.append(dialog);
  dialog.showModal();
  movePatchInto(dialog);
  return new Promise((resolve) => {
    /** @param {string} [typed] */
    const close = (typed) => {
      dialog.close();
      dialog.remove();
      resolve(typed);
    };
    dialog.onclose = () => close();
    part(dialog, "cancel").onclick = () => close();
    dialog.onsubmit = (event) => {
      event.preventDefault();
      if (whenEmpty && !answer.value.trim()) fill(dialog, { fault: whenEmpty });
      else close(answer.value.trim());
    };
  });
}

/** @param {Question} question */
export const userAgrees = async (question) => (await askUser(question)) !== undefined;

/**
 * Opens a panel over the bottom of the screen. A button in it with the class "closes" closes it.
 * @param {string} title
 * @param {Node[]} content
 */
export function openSheet(title, ...content) {
  const sheet = /** @type {HTMLDialogElement} */ (template("sheet").firstElementChild);
  fill(sheet, { title, content });
  sheet.onclose = () => sheet.remove();
  sheet.onclick = ({ target, clientY }) => {
    const isOutside = target === sheet && clientY < sheet.getBoundingClientRect().top;
    const closes = /** @type {Element} */ (target).closest("[data-part=close], .closes");
    if (isOutside || closes) sheet.close();
  };
  document.body.append(sheet);
  sheet.showModal();
  movePatchInto(sheet);
}

/** Closes every open dialog, so that none outlives the screen that opened it. */
export function closeDialogs() {
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
}

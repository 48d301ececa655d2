// Adds the keys that an iPhone's number pad lacks, for typing 9 3/8, 4 ft 2, or a sheave's marking.

import { button, part } from "../page/dom.js";
import { inputsIn } from "./values.js";

const KEYS = { space: " ", "/": "/", ft: "' " };

/** @param {HTMLInputElement} input */
function switchKeyboard(input) {
  input.inputMode = input.inputMode === "text" ? "decimal" : "text";
  input.blur(); // iOS changes its keyboard only when a field gains focus
  input.focus();
}

/**
 * @param {HTMLInputElement} input
 * @param {string} text
 */
function typeInto(input, text) {
  const { selectionStart, selectionEnd } = input;
  input.focus();
  input.setRangeText(text, Number(selectionStart), Number(selectionEnd), "end");
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/**
 * Adds a row of keys that type into the number field that last had focus. The row is always
 * visible, so that nothing moves under the user's thumb.
 * @param {HTMLFormElement} form
 * @param {HTMLInputElement} first the field to type into until one has had focus
 */
export function addKeys(form, first) {
  const figures = () => inputsIn(form, "input[inputmode]");
  let last = first;
  form.addEventListener("focusin", ({ target }) => {
    last = figures().find((input) => input === target) ?? last;
  });
  const row = part(form, "keys");
  row.append(
    ...Object.entries(KEYS).map(([name, text]) => button(name, () => typeInto(last, text))),
    button("ABC", () => switchKeyboard(last)),
  );
  row.hidden = false;
  row.onmousedown = (event) => event.preventDefault(); // keeps the keyboard open
}

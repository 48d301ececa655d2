// Sets the keyboard focus on a new screen.

import { element, main } from "./dom.js";

/** @type {HTMLElement | undefined} */
let placeholderInput;

/**
 * Makes the next screen open with its reading field focused. Call this during the tap that opens
 * the drive: an iPhone shows its keypad only during a tap, so an invisible field keeps the keypad
 * open until the screen is ready.
 */
export function focusReadingOnNextScreen() {
  placeholderInput?.remove();
  placeholderInput = Object.assign(element("input.stand-in"), {
    inputMode: "decimal",
    ariaLabel: "Reading",
  });
  document.body.append(placeholderInput);
  placeholderInput.focus({ preventScroll: true });
}

export function placeFocus() {
  /** @type {HTMLInputElement | null} */
  const reading = main.querySelector("main > form [name=found]");
  (placeholderInput && reading?.offsetParent ? reading : main).focus({ preventScroll: true });
  placeholderInput?.remove();
  placeholderInput = undefined;
}

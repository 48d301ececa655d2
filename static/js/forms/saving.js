// What every form does when it is saved: name what is wrong, ask what is doubtful, and save once.

import { InputError } from "../belts/wording.js";
import { button, control, element, fill, part, unfold } from "../page/dom.js";
import { Refused } from "../sync/server.js";
import { inputsIn } from "./values.js";

/**
 * @param {HTMLInputElement} input
 * @param {string} cause
 */
function showFault(input, cause = "") {
  const field = /** @type {HTMLElement} */ (input.closest(".field"));
  const line = field.querySelector(".fault") ?? field.appendChild(element("p.fault"));
  line.id = `${input.name}-fault`;
  line.textContent = cause;
  input.setAttribute("aria-describedby", line.id);
  input.setAttribute("aria-invalid", String(Boolean(cause)));
}

/**
 * Put each cause under its field.
 * @param {HTMLFormElement} form
 * @param {Faults} faults
 */
export function showFaults(form, faults) {
  for (const input of inputsIn(form, ".field [name]")) showFault(input, faults[input.name]);
}

/**
 * Go to the first field at fault, and give back the causes that have no field on show.
 * @param {HTMLFormElement} form
 * @param {Faults} faults
 */
function revealFaults(form, faults) {
  showFaults(form, faults);
  const marked = inputsIn(form, "[aria-invalid=true]").filter((each) => !each.closest("[hidden]"));
  marked.forEach(unfold);
  marked[0]?.focus();
  const homeless = Object.keys(faults).filter((name) => !marked.some((each) => each.name === name));
  return homeless.map((name) => faults[name]);
}

/**
 * @param {HTMLFormElement} form
 * @param {Error} error
 */
function showFailure(form, error) {
  const faults = error instanceof InputError || error instanceof Refused ? error.fields : {};
  const causes = Object.keys(faults).length ? revealFaults(form, faults) : [error.message];
  fill(form, { problem: ["Not saved. ", ...causes] });
}

/**
 * Run `save` on submit, once at a time. If it fails, the form stays as it is.
 * @param {HTMLFormElement} form
 * @param {(button?: HTMLElement | null) => Promise<unknown>} save
 */
export function onSave(form, save) {
  let busy = false;
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    try {
      fill(form, { problem: "" });
      await save(event.submitter);
    } catch (error) {
      showFailure(form, /** @type {Error} */ (error));
    }
    busy = false;
  };
}

/**
 * @typedef {object} Confirmation
 * @property {string} field where a slip would be
 * @property {string} question
 * @property {string} [mend] the words on the button that goes back to it
 * @property {string} keep the words on the button that goes ahead
 */

/**
 * Gives a way to ask about figures that may be slips. An answer holds until something is typed.
 * @param {HTMLFormElement} form
 */
export function confirmationsIn(form) {
  const kept = new Set();
  form.addEventListener("input", () => {
    kept.clear();
    fill(form, { confirmation: "" });
  });

  /** @param {Confirmation} confirmation */
  function ask({ field, question, mend = "A slip: correct it", keep }) {
    const correct = button(mend, () => {
      fill(form, { confirmation: "" });
      const input = control(form, field);
      unfold(input);
      input.focus();
      input.select();
    });
    const goAhead = button(keep, () => {
      kept.add(question);
      form.requestSubmit();
    });
    fill(form, {
      confirmation: [`Not saved yet. ${question}`, element("div.grid", correct, goAhead)],
    });
    part(form, "confirmation").scrollIntoView({ block: "nearest" });
  }

  /**
   * Asks the first that is unanswered.
   * @param {(Confirmation | undefined)[]} confirmations
   */
  return function areSettled(...confirmations) {
    const open = confirmations.find(
      (confirmation) => confirmation && !kept.has(confirmation.question),
    );
    if (open) ask(open);
    return !open;
  };
}

// Reads and sets a form's values by field name.

/**
 * @param {HTMLFormElement} form
 * @returns {Typed}
 */
export function typedIn(form) {
  const filled = inputsIn(form, "[name]:not([type=file])").filter(
    ({ type, checked }) => checked || !["checkbox", "radio"].includes(type),
  );
  return Object.fromEntries(filled.map(({ name, value }) => [name, value.trim()]));
}

/**
 * @param {ParentNode} root
 * @param {string} selector
 */
export const inputsIn = (root, selector = "[name]") =>
  /** @type {HTMLInputElement[]} */ ([...root.querySelectorAll(selector)]);

/**
 * @param {HTMLFormElement} form
 * @param {Record<string, unknown>} values
 */
export function setValues(form, values) {
  for (const input of inputsIn(form, "[name]:not([type=file])")) {
    if (!(input.name in values)) continue;
    const value = String(values[input.name] ?? "");
    if (["checkbox", "radio"].includes(input.type)) input.checked = input.value === value;
    else input.value = value;
  }
}

/**
 * Fires an input event, so that the form reacts to values that a script has set.
 * @param {HTMLFormElement} form
 */
export const fireInputEvent = (form) => form.dispatchEvent(new Event("input"));

// What every form does: keep what was typed, name what is wrong, and save once.

import { InputError } from "../belts/wording.js";
import { keepDraftPictures } from "../store/outbox.js";
import { Refused } from "../store/server.js";
import { button, control, element, fill } from "./dom.js";

const DRAFT_LIFE = 12 * 3600e3; // so that last week's reading is never taken for today's

/** @param {HTMLFormElement} form @returns {Record<string, string>} */
export const typedIn = (form) =>
  Object.fromEntries(
    [...new FormData(form)]
      .filter(([, value]) => typeof value === "string")
      .map(([name, value]) => [name, String(value).trim()]),
  );

/** @param {HTMLFormElement} form @param {Record<string, unknown>} values */
export function setValues(form, values) {
  for (const input of /** @type {NodeListOf<HTMLInputElement>} */ (
    form.querySelectorAll("[name]")
  )) {
    if (!(input.name in values) || input.type === "file") continue;
    const value = String(values[input.name] ?? "");
    if (["checkbox", "radio"].includes(input.type)) input.checked = input.value === value;
    else input.value = value;
  }
}

/** @param {string} key @returns {Record<string, string>} */
export function draft(key) {
  try {
    const { at, values } = JSON.parse(localStorage[`draft ${key}`]);
    if (Date.now() - at < DRAFT_LIFE) return values;
  } catch {}
  return {};
}

/** @param {string} key @param {Record<string, string>} [values] none drops the draft */
export function setDraft(key, values) {
  if (!values) keepDraftPictures(key).catch(() => {});
  try {
    if (values) localStorage[`draft ${key}`] = JSON.stringify({ at: Date.now(), values });
    else localStorage.removeItem(`draft ${key}`);
  } catch {} // the form still holds it, and saving reports a full disk
}

/**
 * Bring back what was typed before a reload, and keep what is typed now. What comes back is
 * always shown and can be cleared, so that it is never saved unseen.
 * @param {HTMLFormElement} form @param {string} key
 */
export function keepDraft(form, key) {
  const [fresh, values] = [typedIn(form), draft(key)];
  form.addEventListener("input", () => setDraft(key, typedIn(form)));
  const names = Object.keys(values).length ? Object.keys({ ...fresh, ...values }) : [];
  const changed = names.filter(
    (name) => control(form, name) && (fresh[name] ?? "") !== (values[name] ?? ""),
  );
  if (!changed.length) return;
  for (const name of changed) {
    setValues(form, { [name]: values[name] });
    control(form, name).closest("details")?.setAttribute("open", "");
  }
  const clear = button("Clear it", () => {
    setDraft(key);
    dispatchEvent(new CustomEvent("go", { detail: "" }));
  });
  form.prepend(element("p.notice", "What you typed earlier is back, not yet saved. ", clear));
}

/** Put each cause under its field, and give back those that have none. @param {HTMLFormElement} form @param {Faults} faults */
export function showFaults(form, faults, reveal = false) {
  const homeless = { ...faults };
  for (const input of /** @type {NodeListOf<HTMLInputElement>} */ (
    form.querySelectorAll(".field [name]")
  )) {
    const field = /** @type {HTMLElement} */ (input.closest(".field"));
    const cause = faults[input.name];
    const line = field.querySelector(".fault") ?? field.appendChild(element("p.fault"));
    line.id = `${input.name}-fault`;
    line.textContent = cause ?? "";
    input.setAttribute("aria-describedby", line.id);
    input.setAttribute("aria-invalid", String(Boolean(cause)));
    if (!input.closest("[hidden]")) delete homeless[input.name];
    if (cause && reveal) input.closest("details")?.setAttribute("open", "");
  }
  if (reveal)
    /** @type {HTMLElement | null} */ (form.querySelector("[aria-invalid=true]"))?.focus();
  return Object.values(homeless);
}

/** Run `save` on submit, once at a time. If it fails, the form stays as it is. @param {HTMLFormElement} form @param {(button?: HTMLElement | null) => Promise<unknown>} save */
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
      const faults = error instanceof InputError || error instanceof Refused ? error.fields : {};
      const rest = Object.keys(faults).length
        ? showFaults(form, faults, true)
        : [/** @type {Error} */ (error).message];
      fill(form, { problem: ["Not saved. ", ...rest] });
    }
    busy = false;
  };
}

/** @param {Faults} faults */
export function refuseIf(faults) {
  if (Object.keys(faults).length) throw new InputError(faults);
}

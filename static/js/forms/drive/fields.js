// Which of a drive's fields the form shows, and what they hold.

import { dimensionOf, unitsOf } from "../../belts/parsing/fields.js";
import { readMarking, tabled } from "../../belts/parsing/markings.js";
import { readQuantity } from "../../belts/parsing/quantities.js";
import { readSheave } from "../../belts/parsing/sheave-markings.js";
import { powerWays, takesGeneralFactor } from "../../belts/rating/design-power.js";
import { unitName } from "../../belts/units.js";
import { unlessRefused } from "../../belts/wording.js";
import { control } from "../../page/dom.js";
import { withUnit } from "../../page/words.js";
import { fields as known } from "../../tables.js";
import { inputsIn, setValues, typedIn } from "../values.js";

/**
 * The way to the load that the fields give, or else the likeliest.
 * @param {Fields} fields
 */
function wayOf(fields) {
  const [way] = powerWays(fields);
  if (way) return way === "pumping_unit" ? "peak_torque" : way;
  if (!known.method_takes[String(fields.method ?? "api1b")].includes("load")) return "none";
  return fields.spm || fields.service === "beam_pump" ? "peak_torque" : "power";
}

/**
 * A marking that gave the diameter goes back where it was typed, so that one change replaces both.
 * @param {Fields} fields
 * @param {string} name driver or driven
 */
function sheaveAsTyped(fields, name) {
  const [marking, units] = [fields[`${name}_marking`], unitsOf(fields)];
  const size = readSheave(marking, unitName("length", units))?.size;
  const marked = size && unlessRefused(() => readQuantity(name, size, units));
  const gaveIt = Math.abs(Number(marked) - Number(fields[name])) < 1e-6;
  return gaveIt ? { [name]: marking, [`${name}_marking`]: "" } : {};
}

/**
 * A stored drive as the form's values.
 * @param {Fields} fields
 */
export const asTyped = (fields) => ({
  ...fields,
  ...sheaveAsTyped(fields, "driver"),
  ...sheaveAsTyped(fields, "driven"),
  diameters: fields.diameters === "outside" ? "outside" : "",
  way: wayOf(fields),
});

/** @param {Typed} typed */
export function markingIn({ belt, aramid }) {
  const marking = unlessRefused(() => readMarking(belt, aramid === "true"));
  return marking && (tabled(marking) ?? marking);
}

/** @param {Marking} [marking] */
function familyOf(marking) {
  if (marking?.family === "ISO wedge") return "wedge";
  return marking?.family ? "other" : "standard";
}

/**
 * A group's data-when names a choice, and the values of it that call for the group.
 * @param {HTMLFormElement} form
 * @param {Typed} typed
 */
function showGroups(form, typed) {
  /** @type {Typed} */
  const choices = {
    ...typed,
    table: takesGeneralFactor(typed) ? "general" : "",
    family: familyOf(markingIn(typed)),
  };
  for (const group of inputsIn(form, "[data-when]")) {
    const [name, values] = String(group.dataset.when).split("=");
    group.hidden = !values.split("|").includes(choices[name]);
  }
}

/**
 * @param {HTMLFormElement} form
 * @param {Typed} typed
 */
function showUnits(form, typed) {
  for (const name of Object.keys(known.drive)) {
    const dimension = dimensionOf(name, typed);
    const unit = dimension && unitName(dimension, /** @type {Units} */ (typed.units));
    const label = control(form, name).closest(".field")?.querySelector(".unit");
    if (label) label.textContent = unit ? ` (${unit})` : "";
  }
}

/**
 * The fields that describe the machine, and so are kept whichever way the load is given.
 * @param {Typed} typed
 */
function describing({ way, pumping_unit, peak_torque, service }) {
  const hasNameplate = way === "peak_torque" && (peak_torque || (pumping_unit && !service));
  return [
    "service",
    "spm",
    "prime_mover",
    way !== "none" && "pumping_unit",
    hasNameplate && "power",
  ];
}

/** @param {HTMLElement} input */
const isAtDefault = (input) =>
  input instanceof HTMLSelectElement && !input.selectedIndex && input.name !== "units";

/**
 * Show the fields that the choices call for, and read those.
 * @param {HTMLFormElement} form
 * @returns {Typed}
 */
export function chosenFields(form) {
  const typed = typedIn(form);
  showGroups(form, typed);
  showUnits(form, typed);
  const kept = describing(typed);
  const given = Object.keys(known.drive).map((name) => {
    const input = control(form, name);
    const counts = kept.includes(name) || !input.closest("[hidden]");
    return [name, counts && !isAtDefault(input) ? (typed[name] ?? "") : ""];
  });
  return Object.fromEntries(given);
}

/**
 * Before the units change, write each bare figure's unit after it, so that it keeps its meaning.
 * @param {HTMLFormElement} form
 * @param {Units} before
 * @param {string[]} [names] of the fields to do it for
 */
export function spellOutUnits(form, before, names = Object.keys(known.drive)) {
  const typed = typedIn(form);
  for (const name of names) {
    const dimension = dimensionOf(name, typed);
    if (dimension && unitName(dimension, "us") !== unitName(dimension, "si")) {
      setValues(form, { [name]: withUnit(typed[name], unitName(dimension, before)) });
    }
  }
}

/**
 * A stored figure is in the drive's units, even if the drive has no targets to show it.
 * @param {HTMLFormElement} form
 * @param {Fields} stored
 */
export function keepMeaningOfStored(form, stored) {
  control(form, "units").addEventListener("input", () => {
    const typed = typedIn(form);
    const untouched = Object.keys(stored).filter((name) => typed[name] === String(stored[name]));
    spellOutUnits(form, unitsOf(stored), untouched);
  });
}

import { fields as known, services } from "../tables.js";
import { beltsAndRibs, readMarking } from "./markings.js";
import { isBlank, measureOf, quoted, readQuantity } from "./quantities.js";
import { convert } from "./units.js";
import { InputError, noting, refusal, say } from "./wording.js";

/** @param {string} name @param {unknown} typed @param {Fields} fields those read so far */
function read(name, typed, fields) {
  const rule = known.drive[name];
  const text = String(typed).trim();
  const word = text.toLowerCase();
  if (rule.text) {
    if (text.length > rule.text) throw refusal(name, "too_long", { limit: rule.text });
    return text;
  }
  if (rule.flag) {
    if (![...known.yes, ...known.no].includes(word))
      throw refusal(name, "not_flag", { typed: quoted(typed) });
    return known.yes.includes(word);
  }
  if (rule.choices) {
    const choices = Object.keys(
      name === "service" ? { ...services.oil_field, ...services.general } : rule.choices,
    );
    if (choices.includes(word)) return word;
    throw refusal(name, "not_choice", { typed: quoted(typed), choices: choices.join(", ") });
  }
  const kind = rule.measured ? dimensionOf(name, fields) : name;
  return readQuantity(name, typed, /** @type {Units} */ (fields.units), kind);
}

/** @param {string} name @param {Fields} fields */
export const dimensionOf = (name, fields) =>
  known.drive[name].measured
    ? String(fields.target_measure ?? "force")
    : known.drive[name].dimension;

/** @param {Fields} fields @returns {Marking} */
function markingOf(fields) {
  if (!fields.belt) throw refusal("belt", "required");
  const typed = String(fields.belt);
  const aramid = Boolean(fields.aramid);
  if (fields.method === "maker") {
    return noting({}, () => readMarking(typed, aramid)) ?? { typed, aramid, family: "other" };
  }
  const marking = readMarking(typed, aramid);
  if (marking.family) throw refusal("belt", "needs_maker", { family: marking.family });
  return marking;
}

/** @param {Record<string, unknown>} given @returns {Drive} */
export function readDrive(given) {
  const typed = { ...given };
  if (measureOf(typed.target_min ?? "") === "frequency") typed.target_measure = "frequency";
  /** @type {Fields} */
  const fields = { units: "us" };
  /** @type {Faults} */
  const faults = {};
  /** @type {Record<string, number>} */
  const us = {};
  for (const name of Object.keys(known.drive).filter((name) => !isBlank(typed[name]))) {
    noting(faults, () => {
      fields[name] = read(name, typed[name], fields);
      const dimension = dimensionOf(name, fields);
      if (dimension)
        us[name] = convert(
          Number(fields[name]),
          dimension,
          /** @type {Units} */ (fields.units),
          "us",
        );
    });
  }
  if (Object.keys(faults).length) throw new InputError(faults);
  const marking = markingOf(fields);
  const [belts, ribs] = beltsAndRibs(marking, us.belts, us.ribs);
  return {
    fields: { ...fields, belts },
    us,
    units: /** @type {Units} */ (fields.units),
    marking,
    belts,
    ribs,
  };
}

/** @param {Drive} drive @param {string[]} names */
export function need(drive, ...names) {
  const missing = names.filter((name) => drive.us[name] === undefined);
  if (missing.length)
    throw new InputError(Object.fromEntries(missing.map((name) => [name, say("required")])));
  return names.map((name) => drive.us[name]);
}

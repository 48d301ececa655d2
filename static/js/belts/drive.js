// A drive as the calculation sees it: checked, and in US units.

import { inUsUnits, readFields, unitsOf } from "./parsing/fields.js";
import { beltsAndRibs, readMarking, tabled } from "./parsing/markings.js";
import { readSheave } from "./parsing/sheave-markings.js";
import { unitName } from "./units.js";
import { refusal, refuseIf, say, unlessRefused } from "./wording.js";

/**
 * @param {Marking} marking of a belt outside the standard
 * @param {Fields} fields
 */
function outsideTheStandard(marking, { method, target_min }) {
  if (!method && target_min) return { marking, method: "maker" };
  const inATable = (method ?? "table") === "table" && tabled(marking);
  if (!inATable) throw refusal("belt", "needs_maker", { family: marking.family });
  return { marking: inATable, method: "table" };
}

/**
 * With no method given, a belt outside the standard goes by the figures that there are.
 * @param {Fields} fields
 * @returns {{marking: Marking, method: string}}
 */
export function markingAndMethod(fields) {
  if (!fields.belt) throw refusal("belt", "required");
  const typed = String(fields.belt);
  const aramid = Boolean(fields.aramid);
  const method = String(fields.method ?? "api1b");
  if (method === "maker") {
    const marking = unlessRefused(() => readMarking(typed, aramid));
    return { marking: marking ?? { typed, aramid, family: "other" }, method };
  }
  const marking = readMarking(typed, aramid);
  return marking.family ? outsideTheStandard(marking, fields) : { marking, method };
}

/**
 * From fields that are already clean.
 * @param {Fields} fields
 * @returns {Drive}
 */
export function driveOf(fields) {
  const us = inUsUnits(fields);
  const { marking, method } = markingAndMethod(fields);
  const [belts, ribs] = beltsAndRibs(marking, us.belts, us.ribs);
  const units = unitsOf(fields);
  return {
    fields: { ...fields, belts },
    us,
    units,
    method,
    marking,
    belts,
    ribs,
    strands: belts * ribs,
  };
}

/**
 * A drive from its fields, as numbers or as typed.
 * @param {Record<string, unknown>} given
 */
export const readDrive = (given) => driveOf(readFields(given));

/**
 * @param {Drive} drive
 * @param {string} name driver or driven
 */
export const sheaveMarking = ({ fields, units }, name) =>
  readSheave(fields[`${name}_marking`], unitName("length", units));

/**
 * The standard's section. Other belts are refused: constants are never borrowed.
 * @param {Drive} drive
 */
export function sectionOf({ marking }) {
  if (!marking.section) throw refusal("belt", "needs_maker", { family: marking.family });
  return marking.section;
}

/**
 * @param {string} name
 * @param {Fields} fields
 */
function whyNeeded(name, fields) {
  const typed = fields[`${name}_marking`];
  return typed ? say("sheave_unsized", { typed }) : say("required");
}

/**
 * The values of these fields, or a refusal that names each missing one.
 * @param {Drive} drive
 * @param {string[]} names
 */
export function need(drive, ...names) {
  const missing = names.filter((name) => drive.us[name] === undefined);
  refuseIf(Object.fromEntries(missing.map((name) => [name, whyNeeded(name, drive.fields)])));
  return names.map((name) => drive.us[name]);
}

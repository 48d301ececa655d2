// What is known of a drive: its targets if that is enough, and otherwise what it still needs.

import { fields as known } from "../tables.js";
import { driveOf, markingAndMethod } from "./drive.js";
import { readFields, unitsOf } from "./parsing/fields.js";
import {
  beltsAndRibs,
  readBack,
  readMarking,
  runsSingly,
  stockMarking,
} from "./parsing/markings.js";
import { takesGeneralFactor } from "./rating/design-power.js";
import { goesBySpeed } from "./tension/makers.js";
import { targetsFor } from "./tension/methods.js";
import { noting, refuseIf, unlessRefused } from "./wording.js";

/** @typedef {{marking?: Marking, method: string}} Belt */
/** @typedef {{fields: Fields, targets: Targets}} Specification */

const MAKERS_FIGURES = ["target_min", "target_max"];

/**
 * A belt that no table has goes by its maker's figures, once they are given.
 * @param {Fields} fields
 * @returns {Belt}
 */
export function beltAndMethod(fields) {
  if (!fields.belt) return { method: String(fields.method ?? "api1b") };
  if (fields.method) return markingAndMethod(fields);
  const marking = readMarking(String(fields.belt), Boolean(fields.aramid));
  return unlessRefused(() => markingAndMethod(fields)) ?? { marking, method: "maker" };
}

/**
 * @param {Belt} belt
 * @param {Fields} fields
 */
function forTheBelts({ marking }, { ribs = 1 }) {
  if (!marking) return ["belt", "belts"];
  if (marking.banded) return marking.count ? [] : ["ribs"];
  const isCounted = marking.quantity || marking.count === 1 || runsSingly(marking);
  return isCounted || ribs !== 1 ? [] : ["belts"];
}

/**
 * @param {Belt} belt
 * @param {Fields} fields
 */
function forTheSheaves({ marking }, { span }) {
  return span || marking?.length ? ["driver", "driven"] : ["driver", "driven", "center"];
}

/**
 * @param {Belt} belt
 * @param {Fields} fields
 */
function forTheLayout(belt, fields) {
  const { marking, method } = belt;
  if (method === "maker") {
    const isPlaced =
      fields.target_measure === "frequency" || fields.target_deflection || fields.span;
    return [...MAKERS_FIGURES, ...(isPlaced ? [] : forTheSheaves(belt, fields))];
  }
  const bySpeed = method !== "table" || !marking || goesBySpeed(marking);
  const more = [bySpeed && "rpm", method === "elongation" && "slack_length"];
  return [...forTheSheaves(belt, fields), ...more.filter((name) => name !== false)];
}

/** @param {Fields} fields */
function forTheMotor(fields) {
  if (!fields.service && !fields.service_factor) return ["power", "service"];
  return takesGeneralFactor(fields) ? ["power", "prime_mover"] : ["power"];
}

/** @param {Fields} fields */
function forTheLoad(fields) {
  if (fields.design_power) return [];
  if (fields.flow || fields.pressure) return ["flow", "pressure"];
  const byMotor = fields.power && (fields.service || fields.service_factor);
  return fields.peak_torque || (fields.pumping_unit && !byMotor) ? ["spm"] : forTheMotor(fields);
}

/**
 * @param {Belt} belt
 * @param {Fields} fields
 */
function needsOf(belt, fields) {
  const load = known.method_takes[belt.method].includes("load") ? forTheLoad(fields) : [];
  const wanted = [...forTheBelts(belt, fields), ...forTheLayout(belt, fields), ...load];
  return wanted.filter((name) => !(name in fields));
}

/**
 * The belts and their ribs. No belts means that the count is not known.
 * @param {Fields} fields
 * @param {Marking | undefined} marking
 * @param {string[]} needs
 */
function countsOf(fields, marking, needs) {
  if (!marking || needs.includes("belts") || needs.includes("ribs")) return [0, 1];
  const [belts, ribs] = [fields.belts, fields.ribs].map((count) => Number(count) || undefined);
  return beltsAndRibs(marking, belts, ribs);
}

/**
 * @param {Fields} fields
 * @param {Belt} belt
 * @param {string[]} needs
 * @returns {Specification}
 */
function withoutFigures(fields, { marking, method }, needs) {
  const units = unitsOf(fields);
  const [belts, ribs] = countsOf(fields, marking, needs);
  const toAskFor = marking ? stockMarking(marking, ribs) : "";
  const words = marking && belts ? `: ${readBack({ marking, belts, ribs, units })}` : "";
  const targets = {
    units,
    method,
    source: String(known.drive.method.choices?.[method]),
    section: marking?.section?.name,
    marking: toAskFor,
    belts_in_words: toAskFor + words,
    aramid: Boolean(marking?.aramid),
    aims_high: false,
    no_aim: false,
    ribs,
    strands: belts * ribs,
    needs,
    warnings: [],
    advice: [],
    working: [],
  };
  return { fields: belts ? { ...fields, belts } : fields, targets };
}

/**
 * @param {Fields} fields
 * @returns {Specification}
 */
function whole(fields) {
  const drive = driveOf(fields);
  return { fields: drive.fields, targets: targetsFor(drive) };
}

/**
 * What would still give targets to a belt that went to the makers' tables by default.
 * @param {Fields} fields
 * @param {Faults} faults
 */
function offTheTables(fields, faults) {
  if (faults.rpm && !fields.rpm) return ["rpm"];
  /** @type {Faults} If the layout is at fault, the maker's figures would not help. */
  const byMaker = {};
  const withFigures = { ...fields, method: "maker", target_min: 1, target_max: 2 };
  if (noting(byMaker, () => whole(withFigures))) return MAKERS_FIGURES;
  const lacksCenters = byMaker.center && !fields.center;
  const isOffTheTable = !faults.center && !faults.belt;
  return lacksCenters && isOffTheTable ? ["center", ...MAKERS_FIGURES] : [];
}

/**
 * Refuses a field that is wrong, but not one that is missing.
 * @param {Record<string, unknown>} given
 * @returns {Specification}
 */
export function specify(given) {
  const fields = readFields(given);
  const belt = beltAndMethod(fields);
  const needs = needsOf(belt, fields);
  if (needs.length) return withoutFigures(fields, belt, needs);
  /** @type {Faults} */
  const faults = {};
  const found = noting(faults, () => whole(fields));
  if (found) return found;
  const stillNeeds = belt.method === "table" && !fields.method ? offTheTables(fields, faults) : [];
  if (!stillNeeds.length) refuseIf(faults);
  return withoutFigures(fields, belt, stillNeeds);
}

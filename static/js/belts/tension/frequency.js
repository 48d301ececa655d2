// Span frequency: a plucked span rings like a string.

import { masses } from "../../engineering-tables.js";
import { convert } from "../units.js";

/**
 * For this construction.
 * @param {Drive} drive
 * @param {"published" | "estimated"} kind
 */
function tabledMass({ marking: { line, section }, ribs }, kind) {
  const [separate, banded] =
    masses[kind][String(line)] ?? masses[kind][String(section?.twin)] ?? [];
  return ribs > 1 ? banded : separate;
}

/** @param {Drive} drive */
export const massIsEstimated = (drive) => !drive.us.mass && !tabledMass(drive, "published");

/**
 * kg/m: as published, else estimated.
 * @param {Drive} drive
 */
export const usualMass = (drive) =>
  tabledMass(drive, "published") ?? tabledMass(drive, "estimated");

/**
 * kg/m: as given, else the usual.
 * @param {Drive} drive
 */
export const strandMass = (drive) =>
  drive.us.mass ? convert(drive.us.mass, "mass", "us", "si") : usualMass(drive);

/**
 * f = √(T/m) / (2 × span).
 * @param {Drive} drive
 * @param {number} span
 * @param {number[]} tensions a strand's least, its most, and the limit for new belts
 * @param {Working} working
 * @returns {Figures}
 */
export function frequencies(drive, span, [least, most, top], working) {
  const mass = strandMass(drive);
  const metres = span * 0.0254;
  const newtons = convert(least, "force", "us", "si");
  const lowest = Math.sqrt(newtons / mass) / (2 * metres);
  working.add("hz_min", lowest, "frequency", { newtons, mass, metres });
  return {
    hz_min: lowest,
    hz_max: lowest * Math.sqrt(most / least),
    hz_new: lowest * Math.sqrt(top / least),
  };
}

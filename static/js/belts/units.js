// The files in this folder are twins of those in maintenance/belts, and a test holds them equal.

import { units as dimensions } from "../tables.js";

/** @param {string} dimension @param {Units} units */
export const unitName = (dimension, units) => dimensions[dimension][units];

/** @param {number} value @param {string} dimension @param {Units} source @param {Units} target */
export function convert(value, dimension, source, target) {
  if (source === target) return value;
  const factor = dimensions[dimension].si_per_us;
  return target === "si" ? value * factor : value / factor;
}

/** @param {number} value @param {number} places */
export const fixed = (value, places) =>
  String(Math.floor(value * 10 ** places + 0.5) / 10 ** places);

/** @param {number} value */
export function figure(value) {
  const size = Math.abs(value);
  return fixed(value, size >= 1000 ? 0 : size >= 100 ? 1 : size >= 10 ? 2 : 3);
}

/** @param {number} us @param {string} dimension @param {Units} units */
export const show = (us, dimension, units) =>
  `${figure(convert(us, dimension, "us", units))} ${unitName(dimension, units)}`.trim();

/** To the nearest 1/32, as gauges are marked. @param {number} inches */
export function inThirtySeconds(inches) {
  const count = Math.max(1, Math.floor(inches * 32 + 0.5));
  const rest = count % 32;
  const common = rest & -rest;
  const fraction = rest ? `${rest / common}/${32 / common}` : "";
  return `${Math.floor(count / 32) || ""} ${fraction}`.trim();
}

// A reading needs three plucks that agree, out of five at most.

import { median } from "./series.js";

export const NEEDED = 3;
const MOST = 5;
const SPREAD = 0.02;
export const PATIENCE = 30; // seconds of trying

/** @param {number[]} plucks */
function largestGroup(plucks) {
  const groups = plucks.map((low) => plucks.filter((hz) => hz >= low && hz <= low * (1 + SPREAD)));
  return groups.reduce((best, group) => (group.length > best.length ? group : best), []);
}

/**
 * @param {number} a
 * @param {number} b
 */
function areOvertones(a, b) {
  const ratio = Math.max(a / b, b / a);
  return ratio > 1.5 && Math.abs(ratio / Math.round(ratio) - 1) < SPREAD;
}

/**
 * With neither `hz` nor `why`, it wants another pluck.
 * @param {number[]} plucks in hertz
 * @returns {{agreeing: number, hz?: number, why?: Why}}
 */
export function agreement(plucks) {
  const group = largestGroup(plucks);
  const agreeing = group.length;
  if (agreeing >= NEEDED) {
    const hz = median(group);
    const isInDoubt = plucks.some((other) => areOvertones(hz, other));
    return isInDoubt ? { agreeing, why: "octave" } : { agreeing, hz };
  }
  return plucks.length >= MOST ? { agreeing, why: "scattered" } : { agreeing };
}

// Combines the frequencies from repeated plucks of a belt into one reading. Three plucks out of at
// most five must agree.

import { median } from "./series.js";

export const NEEDED = 3;
const MAX_PLUCKS = 5;
const SPREAD = 0.02;
// The phone stops waiting for plucks of the belt after this many seconds.
export const TIMEOUT_SECONDS = 30;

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
 * Decides whether the frequencies of several plucks agree well enough to make one reading. The
 * result has `hz` if they do, `why` if the attempt failed, or neither if more plucks are needed.
 * @param {number[]} plucks in hertz
 * @returns {{agreeing: number, hz?: number, why?: PluckFailure}}
 */
export function agreement(plucks) {
  const group = largestGroup(plucks);
  const agreeing = group.length;
  if (agreeing >= NEEDED) {
    const hz = median(group);
    const mayBeOvertone = plucks.some((other) => areOvertones(hz, other));
    return mayBeOvertone ? { agreeing, why: "octave" } : { agreeing, hz };
  }
  return plucks.length >= MAX_PLUCKS ? { agreeing, why: "scattered" } : { agreeing };
}

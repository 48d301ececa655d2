// Pairs a phone with a gauge on one belt set, so that the phone's frequency can serve as a reading.
// A pairing is the ratio of the phone's frequency to the frequency that the gauge's reading
// implied. These rules are ours, and have no Python twin.

import { LEAST_READABLE, limitsFor, onGauge } from "../belts/tension/limits.js";
import { fixed } from "../belts/units.js";
import { inOrder } from "./history.js";

// The range of ratios accepted as a pairing. In terms of tension, belt mass can account for 20%
// either way and the gauge for 10%. Stiffness adds up to 12% on the camera's long spans, and 28% on
// short ones. None of these apply to a frequency meter, which measures the same thing as the phone.
/** @type {Record<string, number[]>} */
const EXPLAINED = { camera: [0.85, 1.22], microphone: [0.85, 1.3], meter: [0.95, 1.05] };
// The highest frequency, in Hz, that the camera can read. A drive's whole range must be within it.
export const CAMERA_TOP = 26;
// A frequency within this share of a limit is too close to judge: 2% for the phone's error, and 2%
// for its pairing's.
const TOO_CLOSE = 0.04;
// The lowest share of the minimum frequency at which a belt can be paired. Below it, stiffness
// affects the frequency too much.
const LOOSEST = 0.7;
const GEOMETRY = ["units", "belts", "driver", "driven", "diameters", "center", "span", "idler"];

/**
 * Returns a key for the belts and geometry that a pairing is valid for.
 * @param {Fields} fields
 * @param {Targets} targets
 */
export function basisOf(fields, { marking, method }) {
  const values = [...GEOMETRY, "mass"].map((name) => fields[name] ?? "");
  const figures = values.map((value) => (Number(value) ? fixed(Number(value), 3) : value));
  return [marking, method, ...figures].join("|");
}

/**
 * Returns each sensor's latest comparison with a gauge or meter on the current belts.
 * @param {RecordSummary[]} history
 */
export function comparisonsIn(history) {
  /** @type {Record<string, PhoneReading>} */
  let latest = {};
  for (const { kind, plucked } of inOrder(history)) {
    if (kind === "install") latest = {};
    for (const pluck of [plucked?.found, plucked?.left]) {
      if (pluck?.use === "paired" || pluck?.use === "disagrees") latest[pluck.sensor] = pluck;
    }
  }
  return latest;
}

/** Converts between a drive's readings and span frequency. Force varies as frequency squared. */
export class Scale {
  /**
   * @param {Targets} targets must include frequency limits
   * @param {Limits} limits force or frequency limits
   */
  constructor(targets, limits) {
    this.limits = limits;
    this.hz = limitsFor(targets, "frequency");
    this.isForce = limits.measure === "force";
    this.slope = (limits.high - limits.low) / (this.hz.high ** 2 - this.hz.low ** 2);
  }

  /** @param {number} reading */
  toHz(reading) {
    if (!this.isForce) return reading;
    return Math.sqrt(Math.max(0, this.hz.low ** 2 + (reading - this.limits.low) / this.slope));
  }

  /** @param {number} hz */
  toReading(hz) {
    const force = this.limits.low + this.slope * (hz ** 2 - this.hz.low ** 2);
    return Number(fixed(this.isForce ? force : hz, 2));
  }

  /** @param {PhoneReading} pairing */
  isBeyond({ sensor, ratio = 1 }) {
    return sensor === "camera" && this.hz.high * ratio > CAMERA_TOP;
  }

  /** @param {number} reading */
  canPair(reading) {
    const pounds = (reading * onGauge(this.limits, "lbf").low) / this.limits.low;
    const isReadable = !this.isForce || pounds >= LEAST_READABLE;
    return isReadable && this.toHz(reading) >= LOOSEST * this.hz.low;
  }
}

/**
 * Compares a pluck with a gauge or meter reading of the same belt, and pairs them if they agree.
 * @param {PhoneReading} pluck
 * @param {number} reading
 * @param {Scale} scale
 * @param {string} basis
 * @returns {PhoneReading}
 */
export function compared(pluck, reading, scale, basis) {
  const [least, most] = EXPLAINED[scale.isForce ? pluck.sensor : "meter"];
  const expected = scale.toHz(reading);
  const ratio = Number(fixed(pluck.hz / Math.max(expected, 1), 4));
  if (!scale.canPair(reading)) {
    // A loose belt may ring higher than expected, but not as high as one tight enough to pair.
    const isContradicted = pluck.hz > most * Math.max(expected, LOOSEST * scale.hz.low);
    return isContradicted ? { ...pluck, use: "disagrees", ratio } : { ...pluck, use: "trial" };
  }
  const agrees = ratio >= least && ratio <= most;
  return agrees ? { ...pluck, use: "paired", ratio, basis } : { ...pluck, use: "disagrees", ratio };
}

/**
 * Decides whether a frequency measured by the phone can serve as a reading without a gauge. It is
 * corrected by the phone's earlier comparison with a gauge, and marked as too close to judge if it
 * is near a limit.
 * @param {PhoneReading} pluck
 * @param {number} ratio the pairing's ratio
 * @param {number[]} limits the frequencies at which the verdict changes
 * @returns {PhoneReading}
 */
export function throughPairing(pluck, ratio, limits) {
  const isTooClose = limits.some((limit) => Math.abs(pluck.hz / ratio / limit - 1) < TOO_CLOSE);
  return isTooClose ? { ...pluck, use: "too_close" } : { ...pluck, use: "judged", ratio };
}

// What a phone's frequency is worth on one set of belts. The rules are ours, and are only here.
// A pairing is the ratio of the phone's frequency to the one that a gauge's reading stood for.

import { LEAST_READABLE, limitsFor, onGauge } from "../belts/tension/limits.js";
import { fixed } from "../belts/units.js";
import { inOrder } from "./history.js";

// In tension, mass explains 20% either way and the gauge 10%. Stiffness adds up to 12% on the
// camera's long spans, and 28% on short ones. A meter reads what the phone does, so none applies.
/** @type {Record<string, number[]>} */
const EXPLAINED = { camera: [0.85, 1.22], microphone: [0.85, 1.3], meter: [0.95, 1.05] };
export const CAMERA_TOP = 26; // Hz. The camera must be able to read a drive's whole range
const TOO_CLOSE = 0.04; // in frequency: the phone's own 2%, and that of its pairing
const SLACKEST = 0.7; // of the least frequency. Under it, stiffness would weigh too much
const GEOMETRY = ["units", "belts", "driver", "driven", "diameters", "center", "span", "idler"];

/**
 * @param {Fields} fields
 * @param {Targets} targets
 */
export function basisOf(fields, { marking, method }) {
  const values = [...GEOMETRY, "mass"].map((name) => fields[name] ?? "");
  const figures = values.map((value) => (Number(value) ? fixed(Number(value), 3) : value));
  return [marking, method, ...figures].join("|");
}

/**
 * Each sensor's last comparison on these belts.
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

/** Between a drive's readings and its span's frequency. Force goes as the frequency's square. */
export class Scale {
  /**
   * @param {Targets} targets they have a frequency
   * @param {Limits} limits of a force or a frequency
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
    return isReadable && this.toHz(reading) >= SLACKEST * this.hz.low;
  }
}

/**
 * Beside a gauge's or a meter's reading of the same belt.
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
    // A slack belt may ring high, but not as high as one that is tight enough to pair.
    const isBelied = pluck.hz > most * Math.max(expected, SLACKEST * scale.hz.low);
    return isBelied ? { ...pluck, use: "disagrees", ratio } : { ...pluck, use: "trial" };
  }
  const agrees = ratio >= least && ratio <= most;
  return agrees ? { ...pluck, use: "paired", ratio, basis } : { ...pluck, use: "disagrees", ratio };
}

/**
 * On its own.
 * @param {PhoneReading} pluck
 * @param {number} ratio of its pairing
 * @param {number[]} limits the frequencies at which the verdict changes
 * @returns {PhoneReading}
 */
export function throughPairing(pluck, ratio, limits) {
  const isTooClose = limits.some((limit) => Math.abs(pluck.hz / ratio / limit - 1) < TOO_CLOSE);
  return isTooClose ? { ...pluck, use: "too_close" } : { ...pluck, use: "judged", ratio };
}

import { fixed, unitName } from "./units.js";
import { notice, say } from "./wording.js";

const ROUNDING = 1e-9;
const PREFIXES = /** @type {const} */ ({ force: "gauge", length: "length", frequency: "hz" });

/** The measures that a drive has targets in, its usual one first. @param {Targets} targets */
export const measuresOf = (targets) =>
  Object.entries(PREFIXES)
    .filter(([, prefix]) => targets[`${prefix}_min`])
    .map(([measure]) => measure);

/** @param {Targets} targets @param {string} measure @param {number} [slackLength] @returns {Limits} */
export function limitsFor(targets, measure = measuresOf(targets)[0], slackLength = undefined) {
  const prefix = PREFIXES[/** @type {keyof typeof PREFIXES} */ (measure)];
  const scale =
    measure === "length" && slackLength ? slackLength / Number(targets.slack_length) : 1;
  const high = Number(targets[`${prefix}_max`]);
  const [low, top] = [Number(targets[`${prefix}_min`]), targets[`${prefix}_new`] ?? high];
  return { measure, units: targets.units, low: low * scale, high: high * scale, new: top * scale };
}

/** Both ends rounded inward, and the unit. @param {Limits} limits */
export function shown(limits, newBelts = false) {
  const { low } = limits;
  const high = newBelts ? limits.new : limits.high;
  const unit = unitName(limits.measure, limits.units);
  for (let places = unit === "in" ? 2 : low >= 100 ? 0 : 1; ; places++) {
    const scale = 10 ** places;
    const least = Math.ceil(low * scale * (1 - ROUNDING / 2)) / scale;
    const most = Math.floor(high * scale * (1 + ROUNDING / 2)) / scale;
    if (most - least >= 0.7 * (high - low) || places === 6)
      return [fixed(least, places), fixed(most, places), unit];
  }
}

/** @param {Limits} limits */
export function rangeInWords(limits, newBelts = false) {
  const [least, most, unit] = shown(limits, newBelts);
  return `${least}–${most} ${unit}`;
}

/** @param {number[]} readings @param {Limits} limits @returns {Judgement} */
export function judge(readings, limits, aramid = false, newBelts = false) {
  const low = limits.low * (1 - ROUNDING);
  const high = (newBelts ? limits.new : limits.high) * (1 + ROUNDING);
  const mean = readings.reduce((sum, reading) => sum + reading) / readings.length;
  const verdict = mean < low ? "loose" : mean > high ? "tight" : "ok";
  const outside = (/** @type {number} */ least, /** @type {number} */ most) =>
    readings.some((reading) => reading < least || reading > most);
  const warnings = [];
  if (aramid && verdict === "tight") warnings.push(notice("aramid_overtension"));
  const uneven = verdict === "ok" && outside(low, high);
  if (uneven) warnings.push(notice("uneven_belts"));
  if (
    limits.measure === "length"
      ? outside(0.95 * limits.low, 1.05 * limits.new)
      : outside(limits.low / 3, 3 * limits.new)
  ) {
    warnings.push(notice("unlikely_reading"));
  }
  const [least, most, unit] = shown(limits, newBelts);
  const action = say(uneven ? "ok_uneven" : newBelts ? `${verdict}_new` : verdict, {
    low: `${least} ${unit}`,
    high: `${most} ${unit}`,
  });
  return { mean, verdict, action, warnings };
}

// Shows a drive's targets: the large numbers, and below them the standard's Pmin and Pmax.

import {
  inPlaceOfRange,
  limitsFor,
  onGauge,
  rangeInWords,
  shownRange,
  unitOfLimits,
} from "../belts/tension/limits.js";
import { aimForNewBelts } from "../belts/tension/verdict.js";
import { fixed, inThirtySeconds, unitName } from "../belts/units.js";
import { element } from "../page/dom.js";

/** @typedef {(targets: Targets, limits: Limits, newBelts: boolean) => Child[]} Dials */

/**
 * @param {string} title
 * @param {string} value
 * @param {string} unit
 * @param {string} [under]
 */
function dial(title, value, unit, under) {
  const figure = element("strong", value, element("small", ` ${unit}`));
  return element("div.dial", element("span", title), figure, element("span", under));
}

/**
 * @param {Limits} limits
 * @returns {Limits}
 */
function upToTheCap(limits) {
  const { high, cap = Infinity, cap_new = Infinity } = limits;
  return { ...limits, high: Math.min(high, cap), new: Math.min(limits.new, cap_new) };
}

/**
 * Shows the target range, or for new belts the single value to set them to.
 * @param {string} title
 * @param {Targets} targets
 * @param {Limits} limits
 * @param {boolean} newBelts
 * @param {string} under
 */
function rangeDial(title, targets, limits, newBelts, under) {
  const [unit, instead] = [unitOfLimits(limits), inPlaceOfRange(limits)];
  const aim = newBelts && aimForNewBelts(limits, targets.aramid);
  if (aim) return dial("Set to", fixed(aim, 6), unit, under);
  if (instead) return element("div.dial", element("b", instead));
  return dial(title, shownRange(upToTheCap(limits)).join("–"), unit, under);
}

/** @param {Limits} limits */
const ifEstimated = ({ estimated }) => (estimated ? ", estimated" : "");

/** @type {Dials} */
function forTape(targets, limits, newBelts) {
  const slack = (Number(targets.slack_length) * limits.low) / Number(targets.length_min);
  const under = `round the back of a band that is ${fixed(slack, 2)} ${unitOfLimits(limits)} slack`;
  return [rangeDial("Pull until the tape reads", targets, limits, newBelts, under)];
}

/** @type {Dials} */
const forMeter = (targets, limits, newBelts) => [
  rangeDial("Meter reads", targets, limits, newBelts, `pluck mid-span${ifEstimated(limits)}`),
];

/** @param {Targets} targets */
function deflectionDial({ units, deflection }) {
  const size = Number(deflection);
  if (units === "si") return dial("Deflect", fixed(size, 1), "mm");
  return dial("Deflect", fixed(size, 2), "in", `${inThirtySeconds(size)} in`);
}

/** @type {Dials} */
function forGauge(targets, limits, newBelts) {
  const where = targets.ribs > 1 ? `whole band of ${targets.ribs}, under a bar` : "each belt";
  const under = newBelts ? `new belts, ${where}` : where;
  return [deflectionDial(targets), rangeDial("Gauge reads", targets, limits, newBelts, under)];
}

/** @type {Record<string, Dials>} */
const DIALS = { length: forTape, frequency: forMeter, force: forGauge };

/**
 * Formats Pmin and Pmax, which the standard gives for one strand.
 * @param {Targets} targets
 * @param {string} [gaugeUnit]
 */
function perStrand(targets, gaugeUnit) {
  const limits = onGauge(limitsFor(targets, "force"), gaugeUnit);
  const { ribs } = targets;
  const [least, most] = shownRange({ ...limits, low: limits.low / ribs, high: limits.high / ribs });
  return `Pmin ${least} · Pmax ${most} ${unitOfLimits(limits)}${ribs > 1 ? " a rib" : ""}`;
}

/**
 * @param {Targets} targets
 * @param {Limits} limits
 */
function spanAndStrandLine(targets, limits) {
  const { span, units } = targets;
  const names = [
    span && `Span ${fixed(span, units === "us" ? 1 : 0)} ${unitName("length", units)}`,
    targets.gauge_min && perStrand(targets, limits.gauge_unit),
  ].filter(Boolean);
  const caution = inPlaceOfRange(limits) ? ". Do not adjust to these." : "";
  return names.length && element("div.small-print", names.join(" · "), caution);
}

/** @type {Dials} */
function orByMeter(targets, limits, newBelts) {
  if (limits.measure !== "force" || !targets.hz_min || inPlaceOfRange(limits)) return [];
  const hertz = upToTheCap(limitsFor(targets, "frequency"));
  if (hertz.no_aim) return [];
  const words = `Or by meter ${rangeInWords(hertz, newBelts)}${ifEstimated(hertz)}`;
  return [element("div.small-print", words)];
}

/** @type {Dials} */
function rangeWhenNew(_, limits, newBelts) {
  const isWithinRating = !limits.no_aim && (limits.cap_new ?? Infinity) >= limits.new;
  const words = `New belts may read ${rangeInWords(limits, true)}`;
  return newBelts && isWithinRating ? [element("div.small-print", words)] : [];
}

/** @type {Dials} */
export const dials = (targets, limits, newBelts) => [
  ...DIALS[limits.measure](targets, limits, newBelts),
  ...rangeWhenNew(targets, limits, newBelts),
  spanAndStrandLine(targets, limits),
  ...orByMeter(targets, limits, newBelts),
];

/**
 * Returns the belt marking and quantity to order.
 * @param {Copy} drive
 */
export function beltsToOrder({ fields, targets }) {
  const marking = String(targets?.marking || fields.belt || "Belts not known");
  if (!fields.belt || !fields.belts) return marking;
  return Number(targets?.ribs) > 1 && fields.belts === 1
    ? `${marking}, one band`
    : `${marking} × ${fields.belts}`;
}

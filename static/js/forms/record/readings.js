// Reading fields that give their verdict as the digits go in.

import { measureOf, readQuantity } from "../../belts/parsing/quantities.js";
import {
  gaugeUnitOf,
  limitsFor,
  measuresOf,
  onGauge,
  unitOfLimits,
} from "../../belts/tension/limits.js";
import { judge } from "../../belts/tension/verdict.js";
import { noting, refusal } from "../../belts/wording.js";
import { gaugeUnit, rememberGaugeUnit } from "../../device/gauge.js";
import { control, element, fill, part, template } from "../../page/dom.js";
import { withUnit } from "../../page/words.js";
import { verdictBox } from "../../views/verdict.js";

/** @typedef {{newBelts: boolean, runningIn?: boolean}} Stage */
/** @typedef {Judgement & {readings: number[]}} Side with its readings in the drive's units */

/**
 * @param {string} side
 * @param {number} at 0 for the first belt
 */
function readingField(side, at) {
  const name = at ? side + at : side;
  const input = Object.assign(element("input"), {
    name,
    id: name,
    inputMode: "decimal",
    autocomplete: "off",
  });
  const title = at ? [`Belt ${at + 1} ${side}`] : [`As ${side}`, element("span.unit")];
  return element("div.field", Object.assign(element("label", ...title), { htmlFor: name }), input);
}

/**
 * Add the fields for as found or as left: one, and more on request.
 * @param {HTMLElement} holder
 * @param {string} side
 * @param {number} belts
 * @param {boolean} [oneEach] start with a field for every belt
 */
export function addReadingFields(holder, side, belts, oneEach) {
  holder.append(template("readings"));
  const [inputs, more] = [part(holder, "inputs"), part(holder, "each")];
  const addTheRest = () => {
    more.hidden = true;
    inputs.querySelector(".unit")?.before(", belt 1");
    for (let at = 1; at < belts; at++) inputs.append(readingField(side, at));
  };
  inputs.append(readingField(side, 0));
  more.hidden = belts < 2;
  more.onclick = () => {
    addTheRest();
    control(holder, `${side}1`).focus();
  };
  if (oneEach && belts > 1) addTheRest();
}

/**
 * Start at the unit that this phone used last, and remember a change.
 * @param {HTMLFormElement} form
 * @param {Targets} [targets] to offer only the units that the drive can be read in
 */
export function offerGaugeUnits(form, targets) {
  const select = control(form, "measure");
  const options = [...select.querySelectorAll("option")];
  for (const option of options) {
    if (targets && option.value && !suits(targets, option.value)) option.remove();
    else option.selected = option.value === gaugeUnit();
  }
  select.addEventListener("input", () => rememberGaugeUnit(select.value));
}

/**
 * @param {Targets} targets
 * @param {string} unit
 */
const suits = (targets, unit) => measuresOf(targets).includes(String(measureOf(`1 ${unit}`)));

/**
 * The limits for what is typed: in the drive's units, and as the gauge reads. A unit typed after
 * the first reading wins over the one that is chosen.
 * @param {Typed} typed
 * @param {Targets} targets
 * @param {Faults} faults
 */
function scaleFor(typed, targets, faults) {
  const chosen = suits(targets, typed.measure) ? typed.measure : "";
  const first = withUnit(typed.found || typed.left || "1", chosen);
  const named = [first, withUnit("1", chosen)].map(measureOf);
  const measures = measuresOf(targets);
  const measure = named.find((each) => each && measures.includes(each)) ?? measures[0];
  const readSlack = () => readQuantity("slack_length", typed.slack_length, targets.units);
  const slack = measure === "length" && typed.slack_length ? noting(faults, readSlack) : undefined;
  const limits = limitsFor(targets, measure, slack);
  return { limits, slack, shown: onGauge(limits, gaugeUnitOf(first) ?? chosen) };
}

/**
 * A bare figure is in the unit on the field's label.
 * @param {string} name
 * @param {string} typed
 * @param {Targets} targets
 * @param {Limits} shown
 */
function readReading(name, typed, targets, shown) {
  const own = measureOf(typed);
  if (own && own !== shown.measure && measuresOf(targets).includes(own)) {
    throw refusal(name, "mixed_measure");
  }
  const reading = shown.gauge_unit ? withUnit(typed, shown.gauge_unit) : typed;
  return readQuantity(name, reading, targets.units, `${shown.measure}_reading`);
}

/**
 * Read and judge the fields of each side, and show the verdicts.
 * @param {HTMLFormElement} form
 * @param {Typed} typed
 * @param {Targets} targets
 * @param {Stage} stage
 */
export function judgeForm(form, typed, targets, { newBelts, runningIn }) {
  /** @type {Faults} */
  const faults = {};
  const { limits, slack, shown } = scaleFor(typed, targets, faults);

  /**
   * @param {string} side
   * @returns {Side | undefined}
   */
  function judgeSide(side) {
    const holder = part(form, side);
    if (!holder) return undefined;
    const names = Object.keys(typed).filter((name) => name.startsWith(side) && typed[name]);
    const readings = names.flatMap(
      (name) => noting(faults, () => readReading(name, typed[name], targets, shown)) ?? [],
    );
    if (!readings.length || readings.length < names.length) {
      fill(holder, { verdict: "" });
      return undefined;
    }
    const onScale = readings.map((reading) => (reading * shown.low) / limits.low);
    const judgement = judge(onScale, shown, targets.aramid, newBelts, runningIn);
    fill(holder, { verdict: verdictBox(judgement, onScale, shown, newBelts) });
    return { ...judgement, readings };
  }

  const [found, left] = ["found", "left"].map(judgeSide);
  for (const label of form.querySelectorAll("[data-part=inputs] .unit")) {
    label.textContent = ` (${unitOfLimits(shown)})`;
  }
  return { faults, limits, shown, slack, found, left };
}

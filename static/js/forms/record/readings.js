// The fields for tension readings, which show a verdict as the user types.

import { measureOf, readQuantity } from "../../belts/parsing/quantities.js";
import {
  gaugeUnitOf,
  limitsFor,
  measuresOf,
  onGauge,
  unitOfLimits,
} from "../../belts/tension/limits.js";
import { judge } from "../../belts/tension/verdict.js";
import { collectErrors, refusal } from "../../belts/wording.js";
import { gaugeUnit, rememberGaugeUnit } from "../../device/gauge.js";
import { control, element, fill, part, template } from "../../page/dom.js";
import { withUnit } from "../../page/words.js";
import { verdictBox } from "../../views/verdict.js";

/** @typedef {{newBelts: boolean, runningIn?: boolean}} Stage */
/** @typedef {Judgement & {readings: number[]}} Side `readings` are in the drive's units */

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
 * Adds the as-found or as-left reading field, with a button that adds a field for each other belt.
 * @param {HTMLElement} container
 * @param {string} side
 * @param {number} belts
 * @param {boolean} [oneEach] start with a field for every belt
 */
export function addReadingFields(container, side, belts, oneEach) {
  container.append(template("readings"));
  const [inputs, more] = [part(container, "inputs"), part(container, "each")];
  const addTheRest = () => {
    more.hidden = true;
    inputs.querySelector(".unit")?.before(", belt 1");
    for (let at = 1; at < belts; at++) inputs.append(readingField(side, at));
  };
  inputs.append(readingField(side, 0));
  more.hidden = belts < 2;
  more.onclick = () => {
    addTheRest();
    control(container, `${side}1`).focus();
  };
  if (oneEach && belts > 1) addTheRest();
}

/**
 * Selects the gauge unit that this phone used last, and remembers any change.
 * @param {HTMLFormElement} form
 * @param {Targets} [targets] if given, only the units that suit this drive are offered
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
 * Returns the limits in the drive's units (`limits`) and in the gauge's unit (`shown`). A unit
 * typed after the first reading overrides the selected unit.
 * @param {Typed} typed
 * @param {Targets} targets
 * @param {FieldErrors} faults
 */
function scaleFor(typed, targets, faults) {
  const chosen = suits(targets, typed.measure) ? typed.measure : "";
  const first = withUnit(typed.found || typed.left || "1", chosen);
  const named = [first, withUnit("1", chosen)].map(measureOf);
  const measures = measuresOf(targets);
  const measure = named.find((each) => each && measures.includes(each)) ?? measures[0];
  const readSlack = () => readQuantity("slack_length", typed.slack_length, targets.units);
  const slack =
    measure === "length" && typed.slack_length ? collectErrors(faults, readSlack) : undefined;
  const limits = limitsFor(targets, measure, slack);
  return { limits, slack, shown: onGauge(limits, gaugeUnitOf(first) ?? chosen) };
}

/**
 * Parses one reading. A number with no unit is in the unit on the field's label.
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
 * Parses and judges the as-found and as-left readings, and shows their verdicts.
 * @param {HTMLFormElement} form
 * @param {Typed} typed
 * @param {Targets} targets
 * @param {Stage} stage
 */
export function judgeForm(form, typed, targets, { newBelts, runningIn }) {
  /** @type {FieldErrors} */
  const faults = {};
  const { limits, slack, shown } = scaleFor(typed, targets, faults);

  /**
   * @param {string} side
   * @returns {Side | undefined}
   */
  function judgeSide(side) {
    const container = part(form, side);
    if (!container) return undefined;
    const names = Object.keys(typed).filter((name) => name.startsWith(side) && typed[name]);
    const readings = names.flatMap(
      (name) => collectErrors(faults, () => readReading(name, typed[name], targets, shown)) ?? [],
    );
    if (!readings.length || readings.length < names.length) {
      fill(container, { verdict: "" });
      return undefined;
    }
    const onScale = readings.map((reading) => (reading * shown.low) / limits.low);
    const judgement = judge(onScale, shown, targets.aramid, newBelts, runningIn);
    fill(container, { verdict: verdictBox(judgement, onScale, shown, newBelts) });
    return { ...judgement, readings };
  }

  const [found, left] = ["found", "left"].map(judgeSide);
  for (const label of form.querySelectorAll("[data-part=inputs] .unit")) {
    label.textContent = ` (${unitOfLimits(shown)})`;
  }
  return { faults, limits, shown, slack, found, left };
}

// Reading fields that give their verdict as the digits go in.

import { measureOf, readQuantity } from "../belts/quantities.js";
import { unitName } from "../belts/units.js";
import { judge, limitsFor, measuresOf } from "../belts/verdict.js";
import { noting, refusal } from "../belts/wording.js";
import { element, fill, part, template } from "./dom.js";
import { noticeLines } from "./targets.js";

/** @type {Record<string, string>} A word and a shape, so that colour is never the only sign. */
export const VERDICTS = { loose: "▼ Loose", ok: "✓ OK", tight: "▲ Tight" };

/** A bare figure takes the unit; one that has its own keeps it. @param {string} typed @param {string} [unit] */
export const withUnit = (typed, unit) =>
  unit && /[0-9¼-¾⅐-⅞]$/.test(typed) && !typed.includes("'") ? `${typed} ${unit}` : typed;

/** @param {Judgement} judgement @param {Limits} limits @param {boolean} newBelts */
function verdictBox({ mean, verdict, action, warnings }, limits, newBelts) {
  const share = (mean - limits.low) / ((newBelts ? limits.new : limits.high) - limits.low || 1);
  const needle = element("i");
  needle.style.left = `${Math.max(1, Math.min(99, 30 + 40 * share))}%`;
  return element(
    `div.verdict.${verdict}`,
    element("strong", VERDICTS[verdict]),
    element("div.bar", needle),
    element("p", action),
    ...noticeLines(warnings),
  );
}

/**
 * Add the fields for as found or as left: one, and more on request.
 * @param {HTMLElement} holder @param {string} side @param {number} belts @param {Record<string, string>} typed
 */
export function addReadingFields(holder, side, belts, typed) {
  holder.append(template("readings"));
  const add = (/** @type {number} */ at) => {
    const name = at ? side + at : side;
    const input = Object.assign(element("input"), {
      name,
      id: name,
      inputMode: "decimal",
      autocomplete: "off",
    });
    const label = Object.assign(
      element("label", at ? `Belt ${at + 1} ${side}` : `As ${side}`, !at && element("span.unit")),
      { htmlFor: name },
    );
    part(holder, "inputs").append(element("div.field", label, input));
    return input;
  };
  add(0);
  const more = part(holder, "each");
  const addRest = () => {
    more.hidden = true;
    return Array.from({ length: belts - 1 }, (_, at) => add(at + 1));
  };
  more.hidden = belts < 2;
  more.onclick = () => addRest()[0].focus();
  if (`${side}1` in typed) addRest();
}

/**
 * Read and judge the fields of each side, and show the verdicts.
 * @param {HTMLFormElement} form @param {Record<string, string>} typed @param {Targets} targets @param {boolean} newBelts
 */
export function judgeForm(form, typed, targets, newBelts) {
  /** @type {Faults} */
  const faults = {};
  const { units } = targets;
  const measures = measuresOf(targets);
  const reading = (/** @type {string} */ name) => withUnit(typed[name] ?? "", typed.measure);
  const measure =
    measures.find((each) => each === measureOf(reading("found") || reading("left"))) ?? measures[0];
  /** @param {string} name */
  const read = (name) => {
    const own = measureOf(reading(name));
    if (own && own !== measure && measures.includes(own)) throw refusal(name, "mixed_measure");
    return readQuantity(name, reading(name), units, measure);
  };
  const slack =
    measure === "length" && typed.slack_length
      ? noting(faults, () => readQuantity("slack_length", typed.slack_length, units))
      : undefined;
  const limits = limitsFor(targets, measure, slack);
  const sides = ["found", "left"].map((side) => {
    const names = Object.keys(typed).filter((name) => name.startsWith(side) && typed[name]);
    const readings = names.flatMap((name) => noting(faults, () => read(name)) ?? []);
    const judgement =
      readings.length && readings.length === names.length
        ? judge(readings, limits, targets.aramid, newBelts)
        : undefined;
    if (part(form, side))
      fill(part(form, side), { verdict: judgement && verdictBox(judgement, limits, newBelts) });
    return judgement && { ...judgement, readings };
  });
  for (const unit of form.querySelectorAll("[data-part=inputs] .unit"))
    unit.textContent = ` (${typed.measure || unitName(measure, units)})`;
  return { faults, limits, slack, found: sides[0], left: sides[1] };
}

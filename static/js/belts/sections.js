import { standard } from "../tables.js";

/** @param {string} name @returns {Section | undefined} */
export function sectionNamed(name) {
  const metric = standard.metric_twin_and_minimum_sheave_mm[name];
  const twin = metric?.[0] ?? name;
  if (!(twin in standard.minimum_sheave)) return;
  const wrapped = twin.replace(/X$/, "");
  const { length_add: add, over_datum = 0, ...profile } = standard.profiles[wrapped];
  return {
    ...profile,
    name,
    groove: wrapped.replace("VA", "V"),
    metric: Boolean(metric),
    classical: Boolean(add),
    aramid: twin.endsWith("VA"),
    over_datum: metric ? 0 : over_datum,
    minimum_sheave: metric ? metric[1] / 25.4 : standard.minimum_sheave[twin],
    length: (number) =>
      metric ? number / 25.4 : add ? number + add[number <= 210 ? 0 : 1] : number / 10,
  };
}

/** Installation and take-up travel, Tables B-5 to B-8. @param {Section} section @param {number} number @param {boolean} banded */
export function travel(section, number, banded) {
  const rows = standard.travel[`B-${(section.classical ? 5 : 7) + Number(section.metric)}`];
  const row = rows.find(([most]) => number <= most);
  const grooves = section.classical ? ["A", "B", "C", "D"] : ["3V", "5V", "8V"];
  const installation = row?.[1 + 2 * grooves.indexOf(section.groove) + Number(banded)];
  const takeUp = row?.[1 + 2 * grooves.length + Number(section.aramid)];
  if (!installation || typeof takeUp !== "number") return;
  const perInch = section.metric ? 25.4 : 1;
  return [installation / perInch, takeUp / perInch || 0.015 * section.length(number)];
}

// Lists a drive's records and revisions, newest first.

import { NEWTONS_IN, onGauge, rangeInWords } from "../belts/tension/limits.js";
import { fixed } from "../belts/units.js";
import { say } from "../belts/wording.js";
import { button, element } from "../page/dom.js";
import { when } from "../page/words.js";
import { checklist } from "../tables.js";
import { shownVerdictOf } from "../upkeep/record.js";
import { gallery } from "./gallery.js";
import { colorClass, signAndWord } from "./verdict.js";

/**
 * `unit` is the gauge's unit.
 * @typedef {{unit: string, onVoid?: (record: Shown) => unknown}} Options
 */

const RECENT = 10; // records
const IN_THE_VERDICT = ["aramid_overtension", "uneven_belts"]; // the verdict already says these

/**
 * Returns the factor from a record's unit to the gauge's unit, or 1 unless both are forces.
 * @param {string} unit
 * @param {string} gaugeUnit
 */
function scaled(unit, gaugeUnit) {
  const scale = NEWTONS_IN[unit] / NEWTONS_IN[gaugeUnit];
  return scale ? { unit: gaugeUnit, scale } : { unit, scale: 1 };
}

/**
 * Converts a record's range to this phone's gauge unit, and returns the factor for its readings.
 * @param {string} range as in 10.7–15.4 lbf
 * @param {string} gaugeUnit
 */
function onThisGauge(range, gaugeUnit) {
  const [ends, unit] = range.split(" ");
  const { scale } = scaled(unit, gaugeUnit);
  if (scale === 1) return { range, unit, scale };
  const [low, high] = ends.split("–").map(Number);
  /** @type {Limits} */
  const limits = { measure: "force", units: "us", gauge_unit: unit, low, high, new: high };
  return { range: rangeInWords(onGauge(limits, gaugeUnit)), unit: gaugeUnit, scale };
}

/**
 * @param {Shown} record
 * @param {"found" | "left"} side
 * @param {{unit: string, scale: number}} gauge
 */
function readingLine(record, side, { unit, scale }) {
  const figures = record[side]?.map((reading) => fixed(reading * scale, 2)).join(", ");
  const shown = shownVerdictOf(record, side);
  const mark = element(`b.${colorClass(shown)}`, signAndWord(shown));
  return figures && element("div", `As ${side} ${figures} ${unit} `, mark);
}

/**
 * @param {Shown} record
 * @param {string} gaugeUnit
 */
function readingLines(record, gaugeUnit) {
  const { range, unit = "" } = record;
  const gauge = range ? onThisGauge(range, gaugeUnit) : { range, ...scaled(unit, gaugeUnit) };
  const target = range && element("div", `Target ${gauge.range}`);
  return [readingLine(record, "found", gauge), readingLine(record, "left", gauge), target];
}

/**
 * @param {string} title
 * @param {string[]} items
 */
function faultLine(title, items = []) {
  const faults = items.map((item) => checklist.items[item]?.fault ?? item);
  return faults.length && `${title}: ${faults.join(", ")}`;
}

/** @param {Shown} record */
const pluckLines = ({ plucked = {} }) =>
  Object.entries(plucked).map(([side, { sensor, hz, use = "trial" }]) => {
    const reading = `As ${side} by the phone's ${sensor}, a trial: ${fixed(hz, 1)} Hz`;
    return `${reading}. ${checklist.pluck_uses[use]}`;
  });

/** @param {Shown} record */
function detailLines(record) {
  const { kind, make, matched, reason, hour_meter, warnings = [], flags = [] } = record;
  const reasonTitle = kind === "void" ? "Reason" : "Old belts";
  const lines = [
    ...pluckLines(record),
    make && `Make: ${make}`,
    matched === true && "Matched set",
    matched === false && "Not a matched set",
    reason && `${reasonTitle}: ${reason}`,
    faultLine("Faults", record.failed),
    kind === "repair" && faultLine("Repaired", record.passed),
    hour_meter !== undefined && `Hour meter ${hour_meter}`,
    record.note,
    ...warnings
      .filter((code) => !IN_THE_VERDICT.includes(code))
      .map((code) => say(code).split(". ")[0]),
    ...flags.map((flag) => `⚑ ${checklist.flags[flag] ?? flag}`),
  ];
  return lines.map((line) => line && element("div", line));
}

/**
 * @param {Shown} record
 * @param {boolean} isRecent
 * @param {Options} options
 */
function recordItem(record, isRecent, { unit, onVoid }) {
  const { kind, voided, unsent } = record;
  const voidable = onVoid && !voided && kind !== "void" && kind !== "tag";
  return element(
    voided ? "li.voided" : "li",
    voidable && button("Void", () => onVoid(record), "button.void"),
    element("h3", checklist.kinds[kind] ?? kind, " ", unsent && element("span.badge", unsent)),
    element("small", `${when(record.at)} · ${record.by}`),
    voided && element("p.notice", `Voided by ${voided}`),
    element("div.body", ...readingLines(record, unit), ...detailLines(record)),
    gallery(record.photos, isRecent),
  );
}

/** @param {ShownRevision} revision */
const revisionItem = ({ number, at, by, changes = [] }) =>
  element(
    "li",
    element("h3", number > 1 ? `Revision ${number}` : "Registered"),
    element("small", `${when(at)} · ${by}`),
    ...changes.map((line) => element("div", line)),
  );

/**
 * @param {Copy} drive
 * @param {Options} options
 */
export function historyItems({ history = [], revisions = [], more }, options) {
  const oldest = more ? Date.parse(String(history.at(-1)?.at)) : -Infinity;
  const recent = revisions.filter(({ at }) => Date.parse(at) >= oldest).reverse();
  const all = [
    ...history.map((record, place) => ({
      at: record.at,
      item: recordItem(record, place < RECENT, options),
    })),
    ...recent.map((revision) => ({ at: revision.at, item: revisionItem(revision) })),
  ];
  all.sort((a, b) => Date.parse(b.at) - Date.parse(a.at));
  return [...all.map(({ item }) => item), more && element("li", "Older records need signal.")];
}

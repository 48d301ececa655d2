// From a drive to its targets, by the drive's one method.

import { fields as known } from "../../tables.js";
import { need } from "../drive.js";
import { beltSpeed, layOut } from "../geometry.js";
import { readBack, stockMarking } from "../parsing/markings.js";
import { nearestRating } from "../rating/api-rating.js";
import { designPower } from "../rating/design-power.js";
import { pulsates } from "../rating/machines.js";
import { convert } from "../units.js";
import { Working } from "../wording.js";
import { advice } from "./advice.js";
import { byAppendixD } from "./appendix-d.js";
import { caps } from "./cap.js";
import { byAverageTable, byElongation, byFormula } from "./carlisle.js";
import { byMakersTable, goesBySpeed, makerOf, makersFigures } from "./makers.js";
import { frequencyFigures } from "./strand-tension.js";
import { leaveNoAim, warningsFor } from "./warnings.js";

/** @type {Record<string, FromPower>} */
const FROM_POWER = { api1b: byAppendixD, carlisle: byFormula, elongation: byElongation };
/** @type {Record<string, FromTable>} */
const FROM_A_TABLE = { average: byAverageTable, table: byMakersTable };
/** @type {[RegExp, string][]} A figure's dimension, by its name. */
const DIMENSIONS = [
  [/length|center|span|deflection/, "length"],
  [/^(static|p_|gauge)/, "force"],
  [/speed/, "speed"],
  [/power/, "power"],
];

/** @typedef {(drive: Drive, working: Working) => {figures: Figures, layout?: Layout}} Method */

/**
 * The maker's figures need the sheaves only to find a deflection that is not given.
 * @type {Method}
 */
function byMaker(drive, working) {
  const { us } = drive;
  const figures = makersFigures(drive, working);
  const needsSpan = figures.gauge_min && !figures.deflection;
  const placed = us.driver && us.driven && (us.center || us.span || drive.marking.length);
  if (!placed && (us.span || !needsSpan)) return { figures: { ...figures, span: us.span } };
  const layout = layOut(drive, working);
  if (us.rpm) figures.belt_speed = beltSpeed(drive, layout, working);
  return { figures, layout };
}

/** @type {Method} */
function byCalculation(drive, working) {
  const bySpeed = drive.method !== "table" || goesBySpeed(drive.marking);
  need(drive, "driver", "driven", ...(bySpeed ? ["rpm"] : []));
  const layout = layOut(drive, working);
  const belt_speed = drive.us.rpm && beltSpeed(drive, layout, working);
  const lookUp = FROM_A_TABLE[drive.method];
  if (lookUp) return { layout, figures: { ...lookUp(drive, layout, working), belt_speed } };
  const design_power = designPower(drive, working);
  const figures = FROM_POWER[drive.method](drive, layout, belt_speed, design_power, working);
  return { layout, figures: { ...figures, belt_speed, design_power } };
}

/**
 * A band deflects as a whole, so the gauge reads once for every rib.
 * @param {Drive} drive
 * @param {Figures} figures
 * @param {Working} working
 */
function atTheGauge({ ribs }, { p_min, p_max, p_new }, working) {
  if (ribs > 1) {
    working.add("band_min", ribs * p_min, "force", { ribs, p: p_min });
    working.add("band_max", ribs * p_max, "force", { ribs, p: p_max });
  }
  return { gauge_min: ribs * p_min, gauge_max: ribs * p_max, gauge_new: ribs * p_new };
}

/**
 * @param {Drive} drive
 * @param {Working} working
 */
function workOut(drive, working) {
  const { figures, layout } = (drive.method === "maker" ? byMaker : byCalculation)(drive, working);
  if (layout) {
    const { center, span, arc, beltLength } = layout;
    Object.assign(figures, { center, span, arc, belt_length: beltLength });
  }
  if (figures.p_min) {
    if (!figures.gauge_min) Object.assign(figures, atTheGauge(drive, figures, working));
    figures.deflection ??= working.add("deflection", figures.span / 64, "length", figures);
  }
  const rating = layout ? nearestRating(drive, layout) : 0;
  if (layout && figures.design_power) {
    Object.assign(figures, caps(drive, layout, figures, rating, working));
  } else if (figures.p_min) {
    Object.assign(figures, frequencyFigures(drive, layout, figures, working));
  }
  return { figures, layout, rating };
}

/**
 * C.2.c: pulsating loads and very short drives need more than the least tension. So does a load
 * too light to trust. The makers' table is already the most that used belts need.
 * @param {Drive} drive
 * @param {Layout | undefined} layout
 * @param {Notice[]} warnings
 */
function aimsHigh(drive, layout, warnings) {
  const isShort = layout !== undefined && layout.center < layout.large.marked;
  const isLight = warnings.some(({ code }) => code === "light_load");
  return drive.method !== "table" && (pulsates(drive.fields) || isShort || isLight);
}

/**
 * @param {Figures} figures
 * @param {Units} units
 */
function inUnits(figures, units) {
  const converted = Object.entries(figures).map(([name, value]) => {
    const dimension = DIMENSIONS.find(([pattern]) => pattern.test(name))?.[1] ?? "number";
    return [name, value && convert(value, dimension, "us", units)];
  });
  return Object.fromEntries(converted);
}

/**
 * @param {Drive} drive
 * @param {Layout} [layout]
 */
function sourceOf(drive, layout) {
  const method = known.drive.method.choices?.[drive.method];
  return drive.method === "table" && layout ? `${method} (${makerOf(drive, layout)})` : method;
}

/**
 * The drive's targets in its own units, with their warnings and working.
 * @param {Drive} drive
 * @returns {Targets}
 */
export function targetsFor(drive) {
  const { units, method, marking, ribs, strands } = drive;
  const working = new Working(units);
  const { figures, layout, rating } = workOut(drive, working);
  const warnings = [...warningsFor(drive, layout, figures, rating)];
  const toAskFor = stockMarking(marking, ribs);
  return {
    ...inUnits(figures, units),
    units,
    method,
    ribs,
    strands,
    source: sourceOf(drive, layout),
    section: marking.section?.name,
    marking: toAskFor,
    belts_in_words: `${toAskFor}: ${readBack(drive)}`,
    aramid: marking.aramid,
    needs: [],
    aims_high: aimsHigh(drive, layout, warnings),
    no_aim: leaveNoAim(drive, layout, figures, warnings, rating),
    warnings,
    advice: [...advice(drive, figures)],
    working: working.steps,
  };
}

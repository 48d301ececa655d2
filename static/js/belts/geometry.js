import { standard } from "../tables.js";
import { need } from "./drive.js";
import { travel } from "./sections.js";
import { figure, show } from "./units.js";
import { notice, refusal } from "./wording.js";

/** @typedef {import("./wording.js").Working} Working */

/** B.6. NaN if the belt cannot go round. @param {number} length @param {number} large @param {number} small */
function centerDistance(length, large, small) {
  const b = 4 * length - 6.28 * (large + small);
  return (b + Math.sqrt(b ** 2 - 32 * (large - small) ** 2)) / 16;
}

/** Table B-2. @param {number} ratio @param {boolean} flat */
export function arcFactor(ratio, flat) {
  const column = flat ? 2 : 1;
  const at = standard.arc_factor.findIndex(([x]) => x >= ratio - 1e-9);
  const [before, after] = [standard.arc_factor[at - 1], standard.arc_factor[at]];
  if (after[0] <= ratio + 1e-9) return after[column];
  const share = (ratio - before[0]) / (after[0] - before[0]);
  return before[column] * (1 - share) + after[column] * share;
}

/** The marked and pitch diameters of the driver, then of the driven. @param {Drive} drive */
function sheaves(drive) {
  const [driver, driven] = need(drive, "driver", "driven");
  /** @param {number} given @param {boolean} isLarge */
  const sheave = (given, isLarge) => {
    const rim = drive.fields.flat && isLarge ? 0 : (drive.marking.section?.over_datum ?? 0);
    const marked = drive.fields.diameters === "outside" ? given - rim : given;
    return { marked, pitch: marked + rim };
  };
  return [sheave(driver, driver > driven), sheave(driven, driver <= driven)];
}

/** @param {Drive} drive @param {Working} working @returns {Layout} */
export function layOut(drive, working) {
  const shown = (/** @type {number} */ inches) => show(inches, "length", drive.units);
  const [driver, driven] = sheaves(drive);
  const large = Math.max(driver.marked, driven.marked);
  const small = Math.min(driver.marked, driven.marked);
  const touching = (driver.pitch + driven.pitch) / 2;
  const { length, section, number = 0 } = drive.marking;
  const nominal = length ? centerDistance(length, large, small) : 0;
  if (length && !(nominal > touching))
    throw refusal("belt", "belt_short", { length: shown(length) });
  const warnings = [];
  const measured = drive.us.span;
  const source = drive.us.center ? "center" : measured ? "span" : "belt";
  let center = drive.us.center;
  if (source === "span") {
    center = working.add("center_from_span", Math.hypot(measured, (large - small) / 2), "length", {
      span: measured,
      large,
      small,
    });
  } else if (source === "belt") {
    if (!length) throw refusal("center", "no_center");
    center = working.add("center_from_belt", nominal, "length", { length, large, small });
    warnings.push(notice("center_estimated", { center: shown(center) }));
  }
  if (center <= touching * (1 + 1e-9))
    throw refusal(source, "touch", { center: shown(center), least: shown(touching) });
  const ratio = (large - small) / center;
  if (ratio > 1.5 + 1e-9) throw refusal(source, "wrap", { ratio: figure(ratio) });
  const sizes = { center, large, small };
  const expected = Math.sqrt(center ** 2 - ((large - small) / 2) ** 2);
  if (Math.abs(measured - expected) > 0.05 * expected) {
    warnings.push(notice("span_mismatch", { expected: shown(expected), span: shown(measured) }));
  }
  const span = working.add(
    measured ? "measured_span" : "span",
    measured ?? expected,
    "length",
    sizes,
  );
  if (length && section) {
    const [below, above] = travel(section, number, drive.ribs > 1) ?? [
      0.015 * length,
      0.015 * length,
    ];
    if (center < nominal - below || center > nominal + above) {
      warnings.push(notice("length_mismatch", { nominal: shown(nominal), center: shown(center) }));
    }
  }
  const around = 2 * center + 1.57 * (large + small) + (large - small) ** 2 / (4 * center);
  const belt_length = length ?? working.add("belt_length", around, "length", sizes);
  if (section && small < section.minimum_sheave - 1e-9) {
    warnings.push(
      notice("small_sheave", {
        small: shown(small),
        least: shown(section.minimum_sheave),
        section: section.name,
      }),
    );
  }
  const arc = (2 * Math.acos(ratio / 2) * 180) / Math.PI;
  return { pitch: driver.pitch, center, span, belt_length, arc, ratio, warnings };
}

/** @param {Drive} drive @param {Layout} layout @param {Working} working */
export function beltSpeed(drive, { pitch }, working) {
  const { rpm } = drive.us;
  const value = (rpm * pitch) / 3.82;
  const [speed, low, high] = [value, 50, 15000].map((each) => show(each, "speed", drive.units));
  if (value < 50 || value > 15000) throw refusal("rpm", "speed", { speed, low, high });
  return working.add("belt_speed", value, "speed", { rpm, pitch });
}

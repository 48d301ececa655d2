// Values as people type them: 10-1/2, 10½, 5' 6", 15,65 or 30 kW.

import { units as dimensions, fields } from "../../tables.js";
import { convert, figure, fixed, greatestCommonDivisor, show, unitName } from "../units.js";
import { refusal } from "../wording.js";

const LONGEST = 40;
const HALVINGS = [2, 4, 8, 16, 32, 64];
const FIGURES = /^[+-]?[0-9.,]*(?:[ /-]+(?!1\/min)[0-9][0-9.,]*|e[+-]?[0-9]{1,2}$)*/;
const FRACTION = /^(?:([0-9]+)[ -]+)?([0-9]+) ?\/ ?([0-9]+)$/;
const DECIMAL = /^(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?$/;
const SLASHED = /[0-9][ a-z]*\/ ?[0-9]/;
const MOTOR_FRACTION =
  /^(?:(?:[0-9]+[ -]+)?(?:1 ?\/ ?[0-9]+|3 ?\/ ?4)|[0-9]+[ -]+[1-7] ?\/ ?[38])[^0-9]*$/;

/** @param {unknown} value */
export const isBlank = (value) => String(value ?? "").trim() === "";

/**
 * What was typed, cut short for a message.
 * @param {unknown} value
 */
export const quoted = (value) => String(value).trim().slice(0, LONGEST);

/**
 * Text with typographic forms undone. A fraction sign is parted from its whole number.
 * @param {string} text
 */
export const plain = (text) =>
  text
    .replace(/[\u200b-\u200f\ufeff]/g, "")
    .replace(/[¼-¾⅐-⅞]/g, " $&")
    .normalize("NFKC")
    .replace(/\u2044/g, "/")
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/[\u2018\u2019\u2032]/g, "'")
    .replace(/[\u201c\u201d]/g, '"')
    .replace(/\s+/g, " ")
    .trim();

/** @param {unknown} typed */
const lowered = (typed) =>
  String(typed).trim().length <= LONGEST ? plain(String(typed)).toLowerCase() : "";

/**
 * The size and system of a unit, if it is one of this dimension.
 * @param {string} dimension
 * @param {string} spelling
 * @returns {[number, Units] | undefined}
 */
function unitIn(dimension, spelling) {
  const word = spelling.replace(/[ .·⋅*-]/g, "");
  for (const units of /** @type {const} */ (["us", "si"])) {
    const sizes = Object.entries(dimensions[dimension][`in_${units}`]);
    const found = sizes.find(([spellings]) => spellings.split(" ").includes(word));
    if (found) return [found[1], units];
  }
}

/**
 * The figures, and the unit after them.
 * @param {string} text
 */
function split(text) {
  const figures = text.match(FIGURES)?.[0] ?? "";
  return [figures, text.slice(figures.length).trim()];
}

/**
 * Whether people write a fraction so. 30/40 and 12/14 are two figures; 12/16 is a tape's.
 * @param {number} whole
 * @param {number} top
 * @param {number} bottom
 */
function isFraction(whole, top, bottom) {
  const inLowestTerms = greatestCommonDivisor(top, bottom) === 1;
  return top < bottom && (top === 1 || HALVINGS.includes(bottom) || (whole > 0 && inLowestTerms));
}

/**
 * Each number that unsigned figures may stand for: two for 1,250 and 1.250, the decimal first.
 * @param {string} digits
 */
function sizesOf(digits) {
  const fraction = digits.match(FRACTION);
  if (fraction) {
    const [whole, top, bottom] = fraction.slice(1).map((part) => Number(part ?? 0));
    return isFraction(whole, top, bottom) ? [whole + top / bottom] : [];
  }
  const pointed = digits.replaceAll(",", ".");
  if (/^[1-9][0-9]{0,2}\.[0-9]{3}$/.test(pointed)) {
    return [Number(pointed), Number(pointed.replace(".", ""))];
  }
  for (const [group, point] of [",.", ".,", " .", " ,"]) {
    const grouped = RegExp(`^[1-9][0-9]{0,2}(?:[${group}][0-9]{3})+(?:[${point}][0-9]+)?$`);
    if (grouped.test(digits)) return [Number(digits.replaceAll(group, "").replace(point, "."))];
  }
  return DECIMAL.test(pointed) ? [Number(pointed)] : [];
}

/** @param {string} figures */
function meanings(figures) {
  const sign = figures.startsWith("-") ? -1 : 1;
  return sizesOf(figures.replace(/^[+-]/, "")).map((size) => sign * size);
}

/** @param {string} text */
function feetAndInches(text) {
  const found = text.match(/^([0-9]+) ?(?:'|ft\.?|feet|foot)[ -]*([0-9].*)$/);
  if (!found) return undefined;
  const [figures, spelling] = split(found[2]);
  const [inches] = meanings(figures);
  const inInches = !spelling || String(unitIn("length", spelling)) === "1,us";
  return inches < 12 && inInches ? 12 * Number(found[1]) + inches : undefined;
}

/**
 * Motors under 1 hp come in 1/n and 3/4, so any other slash parts a nameplate's ratings.
 * @param {string} text
 */
const isMultiRated = (text) => SLASHED.test(text) && !MOTOR_FRACTION.test(text);

/**
 * @param {string} field
 * @param {unknown} typed
 * @param {string} dimension
 * @param {Units} units
 */
function candidates(field, typed, dimension, units) {
  const text = lowered(typed);
  const said = { typed: quoted(typed), noun: dimensions[dimension].noun };
  const inches = dimension === "length" ? feetAndInches(text) : undefined;
  if (inches !== undefined) return [convert(inches, dimension, "us", units)];
  if (dimension === "power" && isMultiRated(text)) throw refusal(field, "multi_rated", said);
  const [figures, spelling] = split(text);
  const values = meanings(figures);
  if (!values.length) throw refusal(field, figures.includes("/") ? "several" : "not_number", said);
  if (!spelling) return values;
  const unit = unitIn(dimension, spelling);
  if (!unit) throw refusal(field, "wrong_unit", said);
  const [size, system] = unit;
  return values.map((value) => convert(value * size, dimension, system, units));
}

/**
 * A comma is read the one way that is plausible for the field, and questioned when both are.
 * @param {string} field
 * @param {unknown} typed
 * @param {number[]} plausible
 * @param {{unit: string, places?: number}} rule
 */
function oneOf(field, typed, [decimal, grouped], { unit, places }) {
  if (grouped === undefined || !String(typed).includes(",")) return decimal;
  if (places !== undefined) return grouped;
  const first = `${fixed(decimal, 3)} ${unit}`;
  const second = `${figure(grouped)} ${unit}`;
  throw refusal(field, "comma", { typed: quoted(typed), first, second });
}

/**
 * A typed value, in `units`.
 * @param {string} field
 * @param {unknown} typed
 * @param {Units} units
 * @param {string} [kind] names its limits, where the field's name does not
 */
export function readQuantity(field, typed, units, kind = field) {
  const { dimension = "", range = [0, 0], places } = fields.drive[kind] ?? fields.other[kind];
  const isNumber = typeof typed === "number" && Number.isFinite(typed);
  const possible = isNumber ? [typed] : candidates(field, typed, dimension, units);
  const plausible = possible.filter((value) => {
    const us = convert(value, dimension, units, "us");
    return range[0] * (1 - 1e-9) <= us && us <= range[1] * (1 + 1e-9);
  });
  if (!plausible.length) {
    const [low, high] = range.map((end) => show(end, dimension, units));
    throw refusal(field, "out_of_range", { typed: quoted(typed), low, high });
  }
  const value = oneOf(field, typed, plausible, { unit: unitName(dimension, units), places });
  if (places === 0 && !Number.isInteger(value)) {
    throw refusal(field, "not_whole", { typed: quoted(typed) });
  }
  return Number(value.toPrecision(12));
}

/**
 * The unit typed after a value, if it is one of this dimension.
 * @param {string} dimension
 * @param {unknown} typed
 */
export const unitOf = (dimension, typed) => unitIn(dimension, split(lowered(typed))[1]);

/**
 * Whether a value's own unit makes it a force, a frequency or a length.
 * @param {unknown} typed
 */
export function measureOf(typed) {
  if (feetAndInches(lowered(typed)) !== undefined) return "length";
  return ["force", "frequency", "length"].find((measure) => unitOf(measure, typed));
}

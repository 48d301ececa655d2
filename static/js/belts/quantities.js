import { units as dimensions, fields } from "../tables.js";
import { convert, figure, fixed, show, unitName } from "./units.js";
import { refusal } from "./wording.js";

const LONGEST = 40;

/** @param {unknown} value */
export const isBlank = (value) => String(value ?? "").trim() === "";

/** @param {unknown} value */
export const quoted = (value) => String(value).trim().slice(0, LONGEST);

/** @param {string} text */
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

/** @param {string} dimension @param {string} spelling @returns {[number, Units] | undefined} */
function unitIn(dimension, spelling) {
  const word = spelling.replace(/[ .·⋅*-]/g, "");
  for (const units of /** @type {const} */ (["us", "si"])) {
    for (const [spellings, size] of Object.entries(dimensions[dimension][`in_${units}`])) {
      if (spellings.split(" ").includes(word)) return [size, units];
    }
  }
}

/** @param {string} text */
function split(text) {
  const figures = text.match(/^[+-]?[0-9.,]*(?:[ /-]+[0-9][0-9.,]*|e[+-]?[0-9]{1,2}$)*/)?.[0] ?? "";
  return [figures, text.slice(figures.length).trim()];
}

/** @param {string} figures */
function meanings(figures) {
  const sign = figures[0] === "-" ? -1 : 1;
  const digits = figures.replace(/^[+-]/, "");
  const fraction = digits.match(/^(?:([0-9]+)[ -]+)?([0-9]+) ?\/ ?([0-9]+)$/);
  if (fraction) {
    const [whole, top, bottom] = fraction.slice(1).map((part) => Number(part ?? 0));
    return top < bottom ? [sign * (whole + top / bottom)] : [];
  }
  const pointed = digits.replaceAll(",", ".");
  if (/^[1-9][0-9]{0,2}\.[0-9]{3}$/.test(pointed)) {
    return [sign * Number(pointed), sign * Number(pointed.replace(".", ""))];
  }
  for (const [group, point] of [",.", ".,", " .", " ,"]) {
    if (RegExp(`^[1-9][0-9]{0,2}(?:[${group}][0-9]{3})+(?:[${point}][0-9]+)?$`).test(digits)) {
      return [sign * Number(digits.replaceAll(group, "").replace(point, "."))];
    }
  }
  return /^(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?$/.test(pointed)
    ? [sign * Number(pointed)]
    : [];
}

/** @param {string} text */
function feetAndInches(text) {
  const found = text.match(/^([0-9]+) ?(?:'|ft\.?|feet|foot)[ -]*([0-9].*)$/);
  if (!found) return;
  const [figures, unit] = split(found[2]);
  const [inches] = meanings(figures);
  if (inches < 12 && (!unit || String(unitIn("length", unit)) === "1,us"))
    return 12 * Number(found[1]) + inches;
}

/** @param {unknown} typed */
const lowered = (typed) =>
  String(typed).trim().length <= LONGEST ? plain(String(typed)).toLowerCase() : "";

/** @param {string} field @param {unknown} typed @param {string} dimension @param {Units} units */
function candidates(field, typed, dimension, units) {
  if (typeof typed === "number" && Number.isFinite(typed)) return [typed];
  const inches = dimension === "length" ? feetAndInches(lowered(typed)) : undefined;
  if (inches !== undefined) return [convert(inches, dimension, "us", units)];
  const [figures, spelling] = split(lowered(typed));
  const values = meanings(figures);
  if (!values.length) throw refusal(field, "not_number", { typed: quoted(typed) });
  const unit = spelling ? unitIn(dimension, spelling) : /** @type {const} */ ([1, units]);
  if (!unit)
    throw refusal(field, "wrong_unit", { typed: quoted(typed), noun: dimensions[dimension].noun });
  return values.map((value) => convert(value * unit[0], dimension, unit[1], units));
}

/** A typed value, in `units`. @param {string} field @param {unknown} typed @param {Units} units */
export function readQuantity(field, typed, units, kind = field) {
  const {
    dimension = "",
    range: [low, high] = [0, 0],
    places,
  } = fields.drive[kind] ?? fields.other[kind];
  const plausible = candidates(field, typed, dimension, units).filter((value) => {
    const us = convert(value, dimension, units, "us");
    return low * (1 - 1e-9) <= us && us <= high * (1 + 1e-9);
  });
  const said = {
    typed: quoted(typed),
    low: show(low, dimension, units),
    high: show(high, dimension, units),
  };
  if (!plausible.length) throw refusal(field, "out_of_range", said);
  let value = plausible[0];
  if (plausible.length > 1 && String(typed).includes(",")) {
    const unit = unitName(dimension, units);
    const both = { first: `${fixed(value, 3)} ${unit}`, second: `${figure(plausible[1])} ${unit}` };
    if (places === undefined) throw refusal(field, "comma", { ...said, ...both });
    value = plausible[1];
  }
  if (places === 0 && !Number.isInteger(value)) throw refusal(field, "not_whole", said);
  return Number(value.toPrecision(12));
}

/** The measure that a value's own unit names, if any. @param {unknown} typed */
export function measureOf(typed) {
  const text = lowered(typed);
  if (feetAndInches(text) !== undefined) return "length";
  return ["force", "frequency", "length"].find((measure) => unitIn(measure, split(text)[1]));
}

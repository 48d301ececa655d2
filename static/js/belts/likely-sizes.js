// Suggests standard sizes that would fit a drive whose belt marking has worn off.

import { design } from "../engineering-tables.js";
import { readDrive } from "./drive.js";
import { layOut } from "./geometry.js";
import { groovesLike, lengthOf } from "./sections.js";
import { ignoreInputError, Working } from "./wording.js";

// Our rules: the tolerances for guessing a belt's size are fractions of its length.
const TAPE = 0.01; // A belt length worked out from tape measurements may be off by this fraction.
// A standard belt whose length differs by less than this fraction is worth trying.
const FITS = 0.04;

/**
 * Return the nearest standard size, if only the belt's section and the layout are known.
 * Makers also sell classical sizes between the standard ones. If one of those fits better, it comes
 * first.
 * @param {Typed} given
 * @returns {string[]}
 */
export function likelySizes({ units, belt, driver, driven, diameters, center, span }) {
  const layout = { units, belt, belts: 1, driver, driven, diameters, center, span };
  const drive = ignoreInputError(() => readDrive(layout));
  const { section, line, number } = drive?.marking ?? {};
  if (!drive || !section || section.metric || number) return [];
  const length = ignoreInputError(() => layOut(drive, new Working(drive.units)).beltLength);
  if (!length) return [];
  const column = 1 + groovesLike(section).indexOf(section.groove);
  const table = design.length_factor[section.classical ? "classical" : "narrow"];
  /** @param {number} size */
  const excess = (size) => lengthOf(section, size) - length;
  const [nearest] = table
    .flatMap((row) => (row[column] ? row[0] : []))
    .sort((a, b) => Math.abs(excess(a)) - Math.abs(excess(b)));
  const isBetween = section.classical && Math.abs(excess(nearest)) > TAPE * length;
  const sizes = isBetween ? [Math.round(nearest - excess(nearest)), nearest] : [nearest];
  return sizes
    .filter((size) => Math.abs(excess(size)) < FITS * length)
    .map((size) => `${line}${size}`);
}

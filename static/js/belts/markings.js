import { markings as patterns } from "../tables.js";
import { plain, quoted } from "./quantities.js";
import { sectionNamed } from "./sections.js";
import { figure, show } from "./units.js";
import { refusal } from "./wording.js";

const NUMBERS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
const SIZE = "~([0-9]{1,5})";

/** @param {string} text @param {string} pattern */
const matches = (text, pattern) => [
  ...text.matchAll(
    RegExp(`${patterns.before}(?:${pattern})${patterns.after}`.replaceAll("~", "[ -]*"), "g"),
  ),
];

/** @param {string} number */
const standard = (number) =>
  `(?:([0-9]{1,2})~(/|X)?~)??(R)?~(${patterns.metric}|${patterns.inch})${number}(?: ?[-/X] ?([0-9]{1,2}))?`;

/** @param {string} typed @param {string} text @param {string[]} found @param {boolean} stated @returns {Marking} */
function fromMatch(typed, text, found, stated) {
  const [, prefix, joiner, ribbed, letters, digits, suffix] = found;
  const said = { typed: quoted(typed) };
  if (prefix && suffix && Number(prefix) !== Number(suffix))
    throw refusal("belt", "marking_twice", said);
  const line = letters.replace(/[ -]/g, "");
  const aramid = stated || /[VN][APK]$|K$/.test(line);
  const ordinary = line.replace(/(.)[APK]$/, "$1");
  const section = sectionNamed(aramid ? `${ordinary}A` : ordinary);
  const count = prefix || suffix ? Number(prefix || suffix) : undefined;
  if ((!section && !aramid) || count === 0 || Number(count) > 20)
    throw refusal("belt", "marking_unknown", said);
  const number = digits ? Number(digits) : undefined;
  const length = number === undefined ? undefined : section?.length(number);
  if (length !== undefined && (length < 15 || length > 1300)) {
    throw refusal("belt", "marking_length", { ...said, length: figure(length) });
  }
  const banded = Boolean(ribbed || joiner === "/" || text.match(patterns.band));
  const family = section ? undefined : `aramid ${ordinary}`;
  return { typed, section, family, line, number, length, aramid, banded, count };
}

/** @param {string} typed @returns {Marking} */
export function readMarking(typed, stated = false) {
  const text = plain(typed)
    .toUpperCase()
    .replaceAll("×", "X")
    .replace(/[ -]{2,}/g, "-");
  const aramid = stated || Boolean(text.match(patterns.aramid));
  const said = { typed: quoted(typed) };
  for (const [family, pattern] of patterns.families) {
    if (!matches(text, pattern).length) continue;
    const band = text.match(/^([1-9][0-9]?) ?\//);
    return {
      typed,
      aramid,
      family,
      banded: Boolean(band),
      count: band ? Number(band[1]) : undefined,
    };
  }
  const sized = matches(text, standard(SIZE));
  if (sized.length > 1) throw refusal("belt", "marking_twice", said);
  const bare = text.replace(RegExp(patterns.filler, "g"), "").replace(/^[ -]+|[ -]+$/g, "");
  const found = sized[0] ?? matches(bare, `^${standard("()")}$`)[0];
  if (found) return fromMatch(typed, text, found, aramid);
  if (matches(text, patterns.light_duty).length) return { typed, aramid, family: "light duty" };
  const [meant] = matches(text.replace(/(?<![A-Z])X([VNABCD])/g, "$1X"), standard(SIZE));
  if (meant) throw refusal("belt", "marking_suggest", { ...said, suggestion: meant[0].trim() });
  throw refusal("belt", "marking_unknown", said);
}

/** @param {Marking} marking @param {number} [belts] @param {number} [ribs] */
export function beltsAndRibs({ typed, count, banded }, belts, ribs) {
  const said = { typed: quoted(typed), count, ribs };
  if (count && !banded) {
    if (!ribs && !belts && count > 1) throw refusal("belt", "marking_count", said);
    if (ribs === 1 || (!ribs && belts === count)) return [belts ?? count, 1];
  }
  if (count && ribs && ribs !== count) throw refusal("ribs", "ribs_differ", said);
  if (banded && !count && !ribs) throw refusal("ribs", "ribs_needed", said);
  const each = ribs ?? count ?? 1;
  if (!belts && each === 1) throw refusal("belts", "required");
  return [belts ?? 1, each];
}

/** @param {Drive} drive */
export function inWords({ marking, belts, ribs, units }) {
  const spelt = (/** @type {number} */ count) => NUMBERS[count - 1] ?? `${count} ×`;
  let kind = String(marking.section?.name ?? marking.family);
  if (marking.aramid && !kind.includes("aramid")) kind = `aramid ${kind}`;
  const plural = belts > 1 ? "s" : "";
  const words =
    ribs > 1
      ? `${spelt(belts)} band${plural} of ${spelt(ribs)} ${kind} belts`
      : `${spelt(belts)} ${kind} belt${plural}`;
  return marking.length ? `${words}, ${show(marking.length, "length", units)}` : words;
}

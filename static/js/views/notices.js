// Shows warnings and advice, with forces converted to the gauge's unit.

import { NEWTONS_IN } from "../belts/tension/limits.js";
import { forceFigure } from "../belts/units.js";
import { element } from "../page/dom.js";

const DANGERS = /aramid|rim_speed/;
const NOTES = /no_effect|may_be_left|mass_estimated/;

/**
 * @param {string} text
 * @param {string} unit
 */
export function inGaugeUnit(text, unit) {
  if (!NEWTONS_IN[unit]) return text;
  return text.replace(/([0-9.]*[0-9]) (lbf|N)\b/g, (_, figure, own) => {
    const force = (Number(figure) * NEWTONS_IN[own]) / NEWTONS_IN[unit];
    return `${forceFigure(force)} ${unit}`;
  });
}

/** @param {string} code */
function kindOf(code) {
  if (DANGERS.test(code)) return "p.notice.bad";
  return NOTES.test(code) ? "p.hint" : "p.notice";
}

/** @param {Notice[]} notices */
export const noticeLines = (notices, unit = "") =>
  notices.map(({ code, message }) => element(kindOf(code), inGaugeUnit(message, unit)));

/**
 * Returns the warnings, and the advice that affects which gauge to use.
 * @param {Targets} targets
 * @param {string} unit the gauge's unit
 * @param {string[]} [also] the codes of further advice to show
 */
export function cautions({ warnings, advice }, unit, also = []) {
  const ofTheGauge = unit === "Hz" ? [] : ["gauge_none", "gauge_size"];
  const wanted = [...ofTheGauge, "maker_band", "beam_nameplate", ...also];
  return noticeLines([...warnings, ...advice.filter(({ code }) => wanted.includes(code))], unit);
}

/**
 * Returns whether a light-load warning suggests using the makers' table.
 * @param {Targets} targets
 */
export const offersTable = ({ warnings }) =>
  warnings.some(({ code, message }) => code === "light_load" && message.includes("makers' table"));

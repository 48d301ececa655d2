// How a reading is judged: loose, ok or tight, and the one thing to do about it.

import { fixed } from "../units.js";
import { notice, say } from "../wording.js";
import { LEAST_READABLE, NEWTONS_IN, ROUNDING, unitOfLimits } from "./limits.js";

/** @typedef {{aramid?: boolean, newBelts?: boolean, runningIn?: boolean}} Condition */
/** @typedef {{action: string, aim?: number}} Instruction */

// Our rules, as shares of the range: the way from the minimum up to the limit.
const STEADY_AIM = 0.15; // just above the minimum (D.2.d)
const HIGH_AIM = 0.8; // in the top third (C.2.c), and for new belts
const ARAMID_HIGH_AIM = 0.75;
const MARGIN = 0.05; // that adjusting leaves between any belt and either end
const ARAMID_MARGIN = 0.2; // under the maximum
const DEAD = 1 / 3; // a belt with less than this share of the others' tension carries no load
const FAR_OVER = 1.25; // times the tension of the cap for new belts: past this, belts are too tight
const TOO_TIGHT = ["tight", "unsafe"]; // of the verdicts that are shown

/** @param {number[]} sorted */
const median = (sorted) =>
  (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;

/** A set's readings, with the limits that apply to them today. */
class Belts {
  /**
   * @param {number[]} readings
   * @param {Limits} limits
   */
  constructor(readings, limits, aramid = false, areNew = false) {
    this.readings = readings;
    this.limits = limits;
    this.aramid = aramid;
    this.areNew = areNew;
    this.mean = readings.reduce((sum, reading) => sum + reading) / readings.length;
    this.slackest = Math.min(...readings);
    this.tightest = Math.max(...readings);
    this.limit = areNew && !aramid ? limits.new : limits.high;
    this.cap = (areNew ? limits.cap_new : limits.cap) ?? Infinity;
    this.range = this.limit - limits.low;
    this.topMargin = (aramid ? ARAMID_MARGIN : MARGIN) * this.range;
  }

  /** @param {number} reading */
  isUnder(reading) {
    return reading < this.limits.low * (1 - ROUNDING);
  }

  /** @param {number} reading */
  isOver(reading) {
    return reading > this.limit * (1 + ROUNDING);
  }

  /** On the mean (D.2.d), but one aramid belt over its maximum outranks that. */
  verdict() {
    if (this.isOver(this.aramid ? this.tightest : this.mean)) return "tight";
    return this.isUnder(this.mean) ? "loose" : "ok";
  }

  /**
   * Frequency goes as the square root of tension.
   * @param {number} shareOfTension
   */
  asReading(shareOfTension) {
    return this.limits.measure === "frequency" ? Math.sqrt(shareOfTension) : shareOfTension;
  }

  areFarOverTheCap() {
    return this.tightest > this.asReading(FAR_OVER) * (this.limits.cap_new ?? Infinity);
  }

  /** When all of them are very slack, a gauge cannot tell them apart. */
  hasDeadBelt() {
    const others = [...this.readings].sort((a, b) => a - b).slice(1);
    const share = this.asReading(DEAD);
    const usual = others.length ? median(others) : 0;
    return usual >= share * this.limits.low && this.slackest < share * usual;
  }

  /** Moving the motor moves all the belts alike, so it cannot narrow their spread. */
  isUneven() {
    const spread = this.tightest - this.slackest;
    return spread > this.range + ROUNDING * this.limit || this.hasDeadBelt();
  }

  /**
   * To the fewest decimals that keep it near, within the bounds, and under the cap.
   * @param {number} wanted
   */
  rounded(wanted, least = 0, bound = Infinity) {
    const most = Math.min(bound, this.cap);
    const value = Math.min(wanted, most);
    for (let places = 0; places < 7; places++) {
      let figure = Number(fixed(value, places));
      if (figure > most) figure = Number(fixed(figure - 10 ** -places, places));
      const isNear = Math.abs(figure - value) < MARGIN * Math.min(this.range, value);
      if (isNear && (figure >= least || value < least)) return figure;
    }
    return value;
  }

  /**
   * The mean that has every belt in range. A wide spread leaves less room for margins.
   * @param {boolean} high
   */
  aim(high) {
    const { range, topMargin, mean } = this;
    const highAim = this.aramid ? ARAMID_HIGH_AIM : HIGH_AIM;
    const wanted = this.limits.low + (high ? highAim : STEADY_AIM) * range;
    const least = this.limits.low + (mean - this.slackest);
    const most = this.limit - (this.tightest - mean);
    const margins = MARGIN * range + topMargin;
    const room = margins ? Math.min((most - least) / margins, 1) : 0;
    const aim = Math.min(Math.max(wanted, least + room * MARGIN * range), most - room * topMargin);
    return this.rounded(aim, least, most);
  }

  /** New belts lose tension quickly (D.2.d), so the bottom of their range will not do. */
  needTightening() {
    const enoughWhenNew = Math.min(this.limits.high, this.limits.low + this.range / 2);
    return this.isUnder(this.slackest) || (this.areNew && this.mean < enoughWhenNew);
  }
}

/**
 * Our rule for a typing error. A band stretches by a few percent at most.
 * @param {number} reading
 * @param {Limits} limits
 */
function isUnlikely(reading, { measure, low, cap = Infinity, new: top }) {
  if (measure === "length") return reading < 0.95 * low || reading > 1.05 * top;
  return reading !== 0 && (reading < Math.min(low, cap) / 3 || reading > 3 * top);
}

/**
 * Whether a belt is over the maximum, but all are within the limits for new ones.
 * @param {number[]} readings
 * @param {Limits} limits
 */
function suitsRunIn(readings, limits) {
  const [used, fresh] = [false, true].map((areNew) => new Belts(readings, limits, false, areNew));
  const { slackest, tightest } = used;
  const isInRange = !fresh.isOver(tightest) && !fresh.isUnder(slackest);
  return used.isOver(tightest) && isInRange && fresh.mean <= fresh.cap;
}

/**
 * @param {number[]} readings
 * @param {Limits} limits
 */
export function isUnsafeForAramid(readings, limits) {
  const belts = new Belts(readings, limits, true);
  return belts.verdict() === "tight" || belts.areFarOverTheCap();
}

/**
 * What people are shown for a verdict, everywhere: a key of `verdicts` in wording.json.
 * @param {string} verdict
 * @param {number[]} readings
 * @param {Limits} limits
 * @param {Condition} condition
 */
export function shownVerdict(verdict, readings, limits, { aramid, newBelts, runningIn }) {
  const belts = new Belts(readings, limits, false, newBelts);
  if (runningIn && !aramid && !newBelts && suitsRunIn(readings, limits)) return "running_in";
  if (verdict === "tight" || belts.areFarOverTheCap()) return aramid ? "unsafe" : "tight";
  return belts.isUneven() ? "uneven" : verdict;
}

/**
 * @param {string} way the key of the instruction
 * @param {number} figure
 * @param {Limits} limits
 * @param {string} [ofWhat] the key of the words around its figure
 */
function adjustment(way, figure, limits, ofWhat) {
  const unit = unitOfLimits(limits);
  const aim = `${fixed(figure, 6)} ${unit}`;
  if (limits.measure === "force" && figure * NEWTONS_IN[unit] < LEAST_READABLE * NEWTONS_IN.lbf) {
    return say("unreadable", { aim });
  }
  const key = way === "loosen" && limits.too_light ? "loosen_light" : way;
  return say(key, { aim: ofWhat ? say(ofWhat, { aim }) : aim });
}

/**
 * Where no one figure suits every belt, the tightest decides how far to go.
 * @param {Belts} belts
 * @param {string} shown
 */
function forTheTightest(belts, shown) {
  const { limits, tightest } = belts;
  const ceiling = belts.rounded(belts.limit - belts.topMargin);
  if (TOO_TIGHT.includes(shown)) return adjustment("loosen", ceiling, limits, "on_the_tightest");
  if (belts.isUnder(belts.mean) && tightest < ceiling) {
    return adjustment("tighten", ceiling, limits, "on_the_tightest");
  }
  return say("uneven");
}

/**
 * @param {Belts} belts
 * @param {string} shown
 * @param {boolean} high
 * @returns {Instruction}
 */
function forTheMean(belts, shown, high) {
  const { limits, mean } = belts;
  const aim = belts.aim(high);
  const ofWhat = belts.readings.length > 1 ? "on_average" : "";
  if (belts.isOver(belts.tightest) || (TOO_TIGHT.includes(shown) && aim < mean)) {
    return { action: adjustment("loosen", aim, limits, ofWhat), aim };
  }
  if (belts.needTightening() && aim > mean * (1 + ROUNDING)) {
    return { action: adjustment("tighten", aim, limits, ofWhat), aim };
  }
  if (mean > belts.cap || belts.isUnder(belts.slackest)) return { action: say("at_the_cap") };
  return { action: say("leave"), aim };
}

/**
 * The one thing to do, and the mean to aim for. The first case that applies decides.
 * @param {Belts} belts
 * @param {string} shown
 * @param {boolean} willLoosen
 * @returns {Instruction}
 */
function instruction(belts, shown, willLoosen) {
  const { readings, limits, aramid, areNew, tightest } = belts;
  if (belts.hasDeadBelt()) return { action: say("replace") };
  if (limits.no_aim && shown !== "unsafe") return { action: say("check_first") };
  if (shown === "running_in") return { action: say("leave") };
  if (limits.no_aim || belts.isUneven()) {
    const asNew = areNew || (willLoosen && tightest > limits.new);
    return { action: forTheTightest(new Belts(readings, limits, aramid, asNew), shown) };
  }
  return forTheMean(belts, shown, areNew || willLoosen || Boolean(limits.aims_high));
}

/**
 * The verdict, with what to do about it. Belts run in until their 48-hour check is due.
 * @param {number[]} readings
 * @param {Limits} limits
 * @returns {Judgement}
 */
export function judge(readings, limits, aramid = false, newBelts = false, runningIn = false) {
  const belts = new Belts(readings, limits, aramid, newBelts);
  const verdict = belts.verdict();
  const shown = shownVerdict(verdict, readings, limits, { aramid, newBelts, runningIn });
  const raised = {
    aramid_overtension: shown === "unsafe",
    may_be_left: shown === "running_in",
    uneven_belts: shown !== "running_in" && belts.isUneven(),
    unlikely_reading: readings.some((reading) => isUnlikely(reading, limits)),
    mass_estimated: limits.estimated,
  };
  const warnings = Object.entries(raised).flatMap(([code, holds]) => (holds ? notice(code) : []));
  const advice = instruction(belts, shown, runningIn && verdict === "tight");
  return { mean: belts.mean, verdict, shown_verdict: shown, warnings, ...advice };
}

/**
 * The figure to set them to, which is known before any reading.
 * @param {Limits} limits
 * @param {boolean} aramid
 */
export const aimForNewBelts = (limits, aramid) => judge([0], limits, aramid, true).aim;

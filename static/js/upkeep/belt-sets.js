// The belts that are on a drive now, and how they are being run in.

import { HOUR, inOrder } from "./history.js";
import { Clock } from "./operating-hours.js";

const RUN_IN_HOURS = [24, 48]; // C.3.b
const LEEWAY = 6; // our rule: operating hours that a run-in check may be early

class BeltSet {
  /**
   * @param {RecordSummary[]} work the installation, and all that came after it
   * @param {Clock} clock
   */
  constructor([install, ...later], clock) {
    this.install = install;
    this.checks = later.filter(({ outcome }) => outcome);
    /** The later records whose hour meter can be set against the installation's. */
    this.metered = later.filter((work) => clock.meters.agree(install, work));
    this.clock = clock;
  }

  /**
   * Whether the 48-hour check is still to come, by the meter and by the calendar too.
   * @param {RecordSummary} check
   */
  isRunningIn(check) {
    const { clock, install } = this;
    const hours = Math.max(clock.since(install, check), clock.between(install.at, check.at));
    return hours < Math.max(...RUN_IN_HOURS);
  }

  /** The hours of each run-in check that no check has met. */
  openRunIns() {
    const ages = this.checks.map((check) => this.clock.since(this.install, check) + 1e-9);
    return RUN_IN_HOURS.filter((due) => ages.every((age) => age < due - LEEWAY));
  }

  /**
   * What the meter will read at this age, unless the installation's reading is in doubt.
   * @param {number} hours
   */
  meterAt(hours) {
    const start = this.install.hour_meter;
    const inDoubt = this.clock.meters.doubted.has(this.install) && !this.metered.length;
    return start === undefined || inDoubt ? undefined : start + hours;
  }

  /**
   * When the set has run this long. Once the meter has passed it, that date stays put.
   * @param {number} hours
   */
  reaches(hours) {
    const { clock, install } = this;
    let known = install;
    for (const work of this.metered) {
      const excess = clock.since(install, work) - hours;
      if (excess >= 0) return Math.max(known.at, work.at - (excess / clock.duty) * HOUR);
      known = work;
    }
    return clock.after(known.at, hours - clock.since(install, known));
  }
}

/** @typedef {BeltSet | undefined} PresentBelts */

/**
 * Belts fitted before the records began are in no set.
 * @param {RecordSummary[]} ordered
 * @param {Clock} clock
 * @returns {PresentBelts}
 */
export function presentBelts(ordered, clock) {
  const fitted = ordered.findLastIndex(({ kind }) => kind === "install");
  return fitted < 0 ? undefined : new BeltSet(ordered.slice(fitted), clock);
}

/**
 * Whether a check that is about to be recorded is of belts that are running in.
 * @param {RecordSummary} check
 * @param {RecordSummary[]} others
 * @param {number} hoursPerDay
 */
export function duringRunIn(check, others, hoursPerDay) {
  const before = inOrder([...others.filter(({ at }) => at <= check.at), check]);
  return Boolean(presentBelts(before, new Clock(before, hoursPerDay))?.isRunningIn(check));
}

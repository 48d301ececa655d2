// Which hour-meter readings can be believed. The rules are ours.

import { HOUR, inOrder, STATUS_AFTER } from "./history.js";

const [SLACK_HOURS, SLACK_SHARE] = [2, 0.02]; // that a meter may gain on the time that has passed
const DROPPED_TENTHS = 1; // hours that it may seem to lose, read with its tenths and then without

/** @param {RecordSummary} work */
export const isMetered = (work) => work.hour_meter !== undefined;

/**
 * NaN unless both carry a reading.
 * @param {RecordSummary} first
 * @param {RecordSummary} later
 */
export const hoursGained = (first, later) => Number(later.hour_meter) - Number(first.hour_meter);

/**
 * Whether one meter could have given both readings.
 * @param {RecordSummary} first
 * @param {RecordSummary} later
 */
function follows(first, later) {
  const passed = (later.at - first.at) / HOUR;
  const gained = hoursGained(first, later);
  return gained > -DROPPED_TENTHS && gained <= passed * (1 + SLACK_SHARE) + SLACK_HOURS;
}

/**
 * A history's readings, sorted into runs that one meter could have given.
 *
 * A reading that follows from no run is doubted, and starts its own. If it was a slip, the next
 * reading goes back to the run before it. If it was a new meter, the next one carries it on.
 */
export class Meters {
  /** @param {RecordSummary[]} ordered */
  constructor(ordered) {
    /** @type {Set<RecordSummary>} */
    this.doubted = new Set();
    /** @type {Map<RecordSummary, RecordSummary | undefined>} For each record, the first in its run. */
    this.runs = new Map();
    /** @type {RecordSummary | undefined} */
    let believed;
    /** @type {RecordSummary | undefined} */
    let previous;
    for (const work of ordered.filter(isMetered)) {
      const before = [believed, previous].find((each) => each && follows(each, work));
      this.runs.set(work, before ? this.runs.get(before) : work);
      if (before || !previous) believed = work;
      else this.doubted.add(work);
      previous = work;
    }
  }

  /**
   * @param {RecordSummary} first
   * @param {RecordSummary} later
   */
  agree(first, later) {
    return follows(first, later) && this.runs.get(first) === this.runs.get(later);
  }
}

/**
 * Whether a new reading is at odds with those before it or, if back-dated, those after.
 * @param {RecordSummary} work
 * @param {RecordSummary[]} others
 */
export function cannotBeRight(work, others) {
  const { doubted } = new Meters(inOrder([...others, work]));
  return doubted.has(work) || doubted.size > new Meters(inOrder(others)).doubted.size;
}

/** By the hour meter, or else elapsed time × hours a day/24, less any time out of service. */
export class Clock {
  /**
   * @param {RecordSummary[]} ordered
   * @param {number} hoursPerDay
   */
  constructor(ordered, hoursPerDay) {
    this.duty = hoursPerDay / 24;
    this.meters = new Meters(ordered);
    /** @type {string | undefined} Undefined until a record sets it. */
    this.status = undefined;
    /** @type {[number, number][]} */
    this.stops = [];
    this.stopped = Infinity;
    for (const work of ordered.filter(({ kind }) => kind in STATUS_AFTER)) this.note(work);
  }

  /** @param {RecordSummary} work a change of status */
  note({ kind, at }) {
    this.status = STATUS_AFTER[kind];
    if (kind !== "in_service") this.stopped = Math.min(this.stopped, at);
    else if (this.stopped < Infinity) {
      this.stops.push([this.stopped, at]);
      this.stopped = Infinity;
    }
  }

  /**
   * @param {number} start
   * @param {number} until
   */
  inService(start, until) {
    const end = Math.min(until, this.stopped);
    let running = end - start;
    for (const [stop, restart] of this.stops) {
      running -= Math.max(Math.min(restart, end) - Math.max(stop, start), 0);
    }
    return Math.max(running, 0) / HOUR;
  }

  /**
   * By the calendar.
   * @param {number} start
   * @param {number} end
   */
  between(start, end) {
    return this.inService(start, end) * this.duty;
  }

  /**
   * By the meter where both readings can be believed, up to the time spent in service.
   * @param {RecordSummary} first
   * @param {RecordSummary} later
   */
  since(first, later) {
    if (!this.meters.agree(first, later)) return this.between(first.at, later.at);
    return Math.min(Math.max(hoursGained(first, later), 0), this.inService(first.at, later.at));
  }

  /**
   * When the drive will have run this much more, if it is not stopped again.
   * @param {number} start
   * @param {number} hours
   */
  after(start, hours) {
    let end = start + (hours / this.duty) * HOUR;
    for (const [stop, restart] of this.stops) {
      if (restart > start && stop < end) end += restart - Math.max(stop, start);
    }
    return end;
  }
}

// Finding the moment of a pluck: a level that jumps well above what it was.

import { mean } from "./series.js";

const [BEFORE, GAP, AFTER] = [0.4, 0.03, 0.15]; // seconds
const KEPT = 4; // seconds

export class Onsets {
  /**
   * @param {number} rise how many times its earlier self the level must be
   * @param {number} floor the least that the earlier level is taken to be
   */
  constructor(rise, floor) {
    this.rise = rise;
    this.floor = floor;
    /** @type {{at: number, level: number}[]} */
    this.levels = [];
    this.searchedTo = -Infinity;
  }

  /**
   * @param {number} at in seconds
   * @param {number} level
   */
  add(at, level) {
    if (!this.levels.length) this.searchedTo = at + BEFORE / 2;
    this.levels.push({ at, level });
    while (this.levels[0].at < at - KEPT) this.levels.shift();
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  meanOver(from, to) {
    return mean(this.levels.filter(({ at }) => at >= from && at < to).map(({ level }) => level));
  }

  /**
   * The time of the next onset, if there is one by `until`. Each is given once.
   * @param {number} until
   */
  next(until) {
    for (const { at, level } of this.levels) {
      if (at <= this.searchedTo || at > until) continue;
      this.searchedTo = at;
      const least = this.rise * Math.max(this.meanOver(at - BEFORE, at - GAP), this.floor);
      if (level > least && this.meanOver(at, at + AFTER) > least) {
        this.searchedTo = at + AFTER;
        return at;
      }
    }
    return undefined;
  }

  /** @param {number} at the end of a ring-down, so that none counts twice */
  skipTo(at) {
    this.searchedTo = at;
  }
}

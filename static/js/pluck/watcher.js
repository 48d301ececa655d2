// The frequency of each pluck that a camera sees.

import { withoutAlias } from "./alias.js";
import { BANDS, EdgeFollower, profilesOf } from "./edges.js";
import { Onsets } from "./onsets.js";
import { detrending, fitRingDown } from "./ring-down.js";
import { dot, median } from "./series.js";

const LOWEST = 5; // Hz
const RING = 0.8; // seconds of each pluck that are fitted
const KEPT = 3; // seconds
const FEWEST_FRAMES = 16;
const LEAST_EXPLAINED = 0.75;
const LEAST_SWING = 0.5; // pixels
const [LEAST_DECAY, FEWEST_CYCLES] = [0.4, 1.3]; // for each second; while it falls to 1/e

/**
 * How far the middle one of three is from the line between the others, in the middling band.
 * @param {Sighting[]} sightings
 */
function jerkOf([first, middle, last]) {
  const share = (middle.at - first.at) / (last.at - first.at);
  const off = middle.places.map(
    (place, band) => place - first.places[band] * (1 - share) - last.places[band] * share,
  );
  return median(off.map(Math.abs));
}

/**
 * Whether the background swung twice as much as the belt, as when the phone is knocked.
 * @param {Sighting[]} ring
 * @param {number[]} times
 * @param {number[][]} series
 */
function wasShaken(ring, times, series) {
  const detrended = detrending(times);
  /** @param {number[]} values */
  function energy(values) {
    const swing = detrended(values);
    return dot(swing, swing);
  }
  return energy(ring.map(({ shake }) => shake)) > 4 * median(series.map(energy));
}

/**
 * @param {Sighting[]} ring from just after the belt was let go
 * @returns {Pluck}
 */
function pluckSeen(ring) {
  if (ring.length < FEWEST_FRAMES) return { why: "few_frames" };
  const times = ring.map(({ at }) => at - ring[0].at);
  const rate = frameRate(times);
  const series = Array.from({ length: BANDS }, (_, band) => ring.map(({ places }) => places[band]));
  if (wasShaken(ring, times, series)) return { why: "shaken" };
  const fit = fitRingDown(times, series, LOWEST - 2, rate / 2);
  if (median(fit.series.map(({ size }) => size)) < LEAST_SWING) return { why: "faint" };
  const isClean = median(fit.series.map(({ explained }) => explained)) >= LEAST_EXPLAINED;
  if (!isClean || fit.decay < LEAST_DECAY) return { why: "unclear" };
  const phases = fit.series.map(({ phase }) => phase);
  const pluck = withoutAlias(fit.hz, rate, phases);
  if (!pluck.hz) return pluck;
  return fit.hz < LOWEST || pluck.hz / fit.decay < FEWEST_CYCLES ? { why: "damped" } : pluck;
}

/**
 * From the frames that came on time, whatever the camera says that it gives.
 * @param {number[]} times
 */
function frameRate(times) {
  const gaps = times.slice(1).map((time, at) => time - times[at]);
  const usual = median(gaps);
  return gaps.reduce((frames, gap) => frames + Math.round(gap / usual), 0) / times[gaps.length];
}

/** One way that the belt might run through the picture. */
class View {
  follower = new EdgeFollower();
  onsets = new Onsets(2.5, 0.03);
  /** @type {Sighting[]} */
  sightings = [];

  /**
   * @param {Float32Array[]} profiles
   * @param {number} at
   */
  add(profiles, at) {
    const { sightings } = this;
    sightings.push(this.follower.follow(profiles, at));
    while (sightings[0].at < at - KEPT) sightings.shift();
    const latest = sightings.slice(-3);
    if (latest.length === 3) this.onsets.add(latest[1].at, jerkOf(latest));
  }
}

export class Watcher {
  views = [new View(), new View()];
  size = "";
  latest = -Infinity;

  /** The one with the clearer edge. */
  get view() {
    const [level, upright] = this.views;
    return level.follower.strength >= upright.follower.strength ? level : upright;
  }

  /**
   * @param {Frame} frame
   * @param {number} at when it was taken, in seconds
   * @returns {Pluck | undefined} one whose ring-down has just ended
   */
  add(frame, at) {
    if (at <= this.latest) return undefined;
    const size = `${frame.width} × ${frame.height}`;
    if (size !== this.size) this.views = [new View(), new View()]; // the phone was turned
    [this.size, this.latest] = [size, at];
    for (const [way, profiles] of profilesOf(frame).entries()) this.views[way].add(profiles, at);
    const { view } = this;
    const onset = view.onsets.next(at - RING);
    const pluck =
      onset === undefined ? onset : pluckSeen(view.sightings.filter((each) => each.at > onset));
    for (const { onsets } of this.views) onsets.skipTo(pluck?.hz ? at : view.onsets.searchedTo);
    return pluck;
  }

  /** The belt's motion in the last few seconds, from −1 to 1. */
  trace() {
    const { sightings } = this.view;
    if (sightings.length < FEWEST_FRAMES) return [];
    const detrended = detrending(sightings.map(({ at }) => at - sightings[0].at));
    const places = detrended(sightings.map((each) => each.places[BANDS / 2]));
    const most = Math.max(3, ...places.map(Math.abs));
    return places.map((place) => place / most);
  }
}

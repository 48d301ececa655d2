// Runs each kind of trial through the estimators, in the same way as the app.

import { agreement } from "../../static/js/pluck/agreement.js";
import { Listener } from "../../static/js/pluck/listener.js";
import { Watcher } from "../../static/js/pluck/watcher.js";
import { Chance } from "./chance.js";
import { heard, RATE, simulatedNoise, simulatedPluck } from "./sound.js";
import { video } from "./video.js";

/** @typedef {Record<string, {hz: number, sound: number[]}[]>} Recordings grouped by kind */
/** @typedef {{truth?: number, hz?: number, whys: PluckFailure[]}} Trial */
/** @typedef {(chance: Chance, recordings: Recordings) => Trial} Kind */

/** @param {Iterable<Pluck | undefined>} plucks */
function readingOf(plucks) {
  const [found, whys] = [/** @type {number[]} */ ([]), /** @type {PluckFailure[]} */ ([])];
  for (const pluck of plucks) {
    if (pluck?.why) whys.push(pluck.why);
    if (!pluck?.hz) continue;
    found.push(pluck.hz);
    const { hz, why } = agreement(found);
    if (hz || why) return { hz, whys };
  }
  return { whys };
}

/** @param {Iterable<[Frame, number]>} frames */
function* watching(frames) {
  const watcher = new Watcher();
  for (const [frame, at] of frames) yield watcher.add(frame, at);
}

/** @param {number[]} sound */
function* listening(sound) {
  const listener = new Listener(RATE);
  for (let at = 0; at < sound.length; at += 400) yield listener.add(sound.slice(at, at + 400));
}

/**
 * @param {number} rate
 * @returns {Kind}
 */
function filmed(rate, low = 8, high = 25) {
  return (chance) => {
    const truth = chance.between(low, high);
    return { truth, ...readingOf(watching(video(chance, { hz: truth, rate }))) };
  };
}

/**
 * @param {("none" | "knock" | "rest")[]} events
 * @returns {Kind}
 */
function stillBelt(events) {
  return (chance) => {
    const [event, rate] = [chance.oneOf(events), chance.oneOf([60, 60, 30])];
    return readingOf(watching(video(chance, { hz: chance.between(8, 25), rate, event })));
  };
}

/**
 * @param {Chance} chance
 * @param {Recordings} recordings
 */
const noiseOf = (chance, { noise }) => (noise ? chance.oneOf(noise).sound : simulatedNoise(chance));

/**
 * @param {string} kind
 * @returns {Kind}
 */
function recorded(kind) {
  return (chance, recordings) => {
    const [{ hz, sound }, speed] = [chance.oneOf(recordings[kind]), chance.between(0.95, 1.05)];
    const mixed = heard(chance, noiseOf(chance, recordings), sound, speed);
    return { truth: hz * speed, ...readingOf(listening(mixed)) };
  };
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} stiffest
 * @returns {Kind}
 */
function simulated(low, high, stiffest) {
  return (chance, recordings) => {
    const truth = low * (high / low) ** chance.next();
    const pluck = simulatedPluck(chance, truth, stiffest * chance.next());
    return { truth, ...readingOf(listening(heard(chance, noiseOf(chance, recordings), pluck))) };
  };
}

/** @type {Kind} */
function noPluck(chance, recordings) {
  const knock = recordings.knock && chance.next() < 0.5 ? chance.oneOf(recordings.knock) : null;
  const speed = chance.between(0.7, 1.4);
  return readingOf(listening(heard(chance, noiseOf(chance, recordings), knock?.sound, speed)));
}

/** @type {Record<string, Kind>} */
const KINDS = {
  video_60: filmed(60),
  video_30: filmed(30),
  video_fast: filmed(60, 27, 50),
  video_still: stillBelt(["none", "knock"]),
  video_resting: stillBelt(["rest"]),
  sound_real: recorded("pluck"),
  sound_real_low: recorded("low pluck"),
  sound_real_belt: recorded("belt"),
  sound_supple: simulated(40, 300, 0.0005),
  sound_stiff: simulated(40, 300, 0.25),
  sound_slow: simulated(10, 35, 0.0005),
  sound_none: noPluck,
};

/**
 * @param {{kind: string, seeds: number[], recordings: Recordings}} wanted
 */
export const trials = ({ kind, seeds, recordings }) =>
  seeds.map((seed) => KINDS[kind](new Chance(seed * 7919), recordings));

// Fitting one damped cosine, over a slow trend, to several series taken at the same times.

import { dot, mean } from "./series.js";

const TREND = 3; // the degree of its polynomial
const STEP = 0.25; // Hz, in the first search
const DECAYS = [1.5, 4, 8]; // for each second, in the first search

/**
 * @typedef {object} RingDown
 * @property {number} hz
 * @property {number} decay for each second
 * @property {{explained: number, size: number, phase: number}[]} series
 */

/**
 * @param {number[]} values
 * @param {number[][]} basis of unit length, and at right angles
 */
function without(values, basis) {
  const rest = [...values];
  for (const axis of basis) {
    const share = dot(rest, axis);
    for (let at = 0; at < rest.length; at++) rest[at] -= share * axis[at];
  }
  return rest;
}

/**
 * Gives a function that takes the slow trend out of a series.
 * @param {number[]} times in seconds, from 0
 */
export function detrending(times) {
  /** @type {number[][]} */
  const basis = [];
  for (let degree = 0; degree <= TREND; degree++) {
    const powers = times.map((time) => time ** degree);
    const axis = without(powers, basis);
    const length = Math.sqrt(dot(axis, axis));
    basis.push(axis.map((value) => value / length));
  }
  return (/** @type {number[]} */ values) => without(values, basis);
}

/**
 * Gives a function that fits each series at one frequency and decay.
 * @param {number[]} times
 * @param {number[][]} series
 * @returns {(hz: number, decay: number) => RingDown}
 */
function fitting(times, series) {
  const detrended = detrending(times);
  const flat = series.map(detrended);
  return (hz, decay) => {
    const [cos, sin] = [Math.cos, Math.sin].map((wave) =>
      detrended(times.map((time) => Math.exp(-decay * time) * wave(2 * Math.PI * hz * time))),
    );
    const [cc, ss, cs] = [dot(cos, cos), dot(sin, sin), dot(cos, sin)];
    const determinant = cc * ss - cs * cs + 1e-6;
    const fitted = flat.map((values) => {
      const [onCos, onSin] = [dot(values, cos), dot(values, sin)];
      const a = (onCos * ss - onSin * cs) / determinant;
      const b = (onSin * cc - onCos * cs) / determinant;
      const explained = (a * onCos + b * onSin) / (dot(values, values) + 1e-9);
      return { explained, size: Math.hypot(a, b), phase: Math.atan2(-b, a) };
    });
    return { hz, decay, series: fitted };
  };
}

/** @param {RingDown} fit */
const quality = ({ series }) => mean(series.map(({ explained }) => explained));

/** @param {RingDown[]} fits */
const bestOf = (fits) => fits.reduce((best, fit) => (quality(fit) > quality(best) ? fit : best));

/**
 * The best fit in the whole band. The times need not be evenly spaced.
 * @param {number[]} times in seconds, from 0
 * @param {number[][]} series
 * @param {number} lowest
 * @param {number} highest
 */
export function fitRingDown(times, series, lowest, highest) {
  const fit = fitting(times, series);
  let best = fit(lowest, DECAYS[0]);
  for (let hz = lowest; hz < highest; hz += STEP) {
    best = bestOf([best, ...DECAYS.map((decay) => fit(hz, decay))]);
  }
  for (let step = STEP; step > 0.005; step *= 0.8) {
    const { hz, decay } = best;
    const nearby = [step, -step].flatMap((by) => [fit(hz + by, decay), fit(hz, decay + 8 * by)]);
    best = bestOf([best, ...nearby]);
  }
  return best;
}

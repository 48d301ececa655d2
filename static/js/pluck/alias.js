// A camera sees f and (frame rate − f) alike. Its rolling shutter can tell them apart: the far side
// of the picture is taken later, so the phase turns along the belt by f × the time to read a frame.
//
// Browsers do not say which way a sensor is read, or how fast. All that is sure is that it takes no
// longer than a frame. So a large turn rules the slower one out, and a small turn proves nothing.

import { mean } from "./series.js";

const HIGHEST = 26.5; // Hz that are read: a little past CAMERA_TOP, which no range may pass
const TAKEN_AS_UNDER = 33; // Hz: a faster span is for the microphone
const BLIND = 1.2; // Hz on each side of half the frame rate

/**
 * The least that the phase surely turns from one side of the picture to the other, in cycles.
 * @param {number[]} phases of its bands, in order
 */
function sureTurn(phases) {
  const steps = phases.slice(1).map((phase, at) => {
    const step = (phase - phases[at]) / (2 * Math.PI);
    return step - Math.round(step);
  });
  const usual = mean(steps);
  const scatter = Math.sqrt(mean(steps.map((step) => (step - usual) ** 2)));
  return (Math.abs(usual) - scatter) * phases.length;
}

/**
 * @param {number} seen the frequency under half the frame rate
 * @param {number} rate frames a second
 * @param {number[]} phases
 * @returns {Pluck}
 */
export function withoutAlias(seen, rate, phases) {
  const other = rate - seen;
  const isTooSlow = sureTurn(phases) > (1.1 * seen) / rate;
  const isInDoubt = Math.abs(seen - rate / 2) < BLIND || (!isTooSlow && other < TAKEN_AS_UNDER);
  if (isInDoubt) return { why: rate > 2 * HIGHEST ? "too_fast" : "few_frames" };
  const hz = isTooSlow ? other : seen;
  if (hz > HIGHEST) return { why: "too_fast" };
  // With very few frames, the next alias up is in the band too.
  return rate + seen < TAKEN_AS_UNDER ? { why: "few_frames" } : { hz };
}

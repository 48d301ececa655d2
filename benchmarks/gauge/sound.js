// Simulates what a phone's microphone hears: five plucks or knocks in noise, with little bass.

import { TIMEOUT_SECONDS } from "../../static/js/pluck/agreement.js";
import { dot } from "../../static/js/pluck/series.js";

/** @typedef {import("./chance.js").Chance} Chance */

export const RATE = 8000;
const [FIRST, APART, PLUCKS] = [1, 2.2, 5]; // seconds, seconds, count
const LENGTH = TIMEOUT_SECONDS * RATE;

/**
 * Applies a fourth-order Butterworth high-pass filter (24 dB per octave).
 * @param {number[]} sound
 * @param {number} hz
 */
function highPassed(sound, hz) {
  const k = Math.tan((Math.PI * hz) / RATE);
  return [0.5412, 1.3066].reduce((input, q) => {
    const scale = 1 / (1 + k / q + k * k);
    const [a1, a2] = [2 * (k * k - 1) * scale, (1 - k / q + k * k) * scale];
    let [first, second] = [0, 0];
    return input.map((sample) => {
      const output = scale * sample + first;
      first = second - 2 * scale * sample - a1 * output;
      second = scale * sample - a2 * output;
      return output;
    });
  }, sound);
}

/**
 * @param {number[]} sound
 * @param {number} speed
 */
const played = (sound, speed) =>
  Array.from({ length: Math.floor((sound.length - 1) / speed) }, (_, at) => {
    const [whole, share] = [Math.floor(at * speed), (at * speed) % 1];
    return sound[whole] * (1 - share) + sound[whole + 1] * share;
  });

/** @param {number[]} sound */
const loudness = (sound) => Math.sqrt(dot(sound, sound) / sound.length);

/**
 * Simulates a span plucked near its middle. Stiffness raises each overtone more than the last.
 * @param {Chance} chance
 * @param {number} hz
 * @param {number} stiffness
 */
export function simulatedPluck(chance, hz, stiffness) {
  const [place, decay] = [chance.between(0.35, 0.5), chance.between(2, 7)];
  const modes = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map((order) => ({
    hz: order * hz * Math.sqrt((1 + stiffness * order ** 2) / (1 + stiffness)),
    size: Math.sin(order * Math.PI * place) / order,
    decay: decay * (0.7 + 0.3 * order),
  }));
  const heard = modes.filter((mode) => mode.hz < RATE / 2);
  return Array.from({ length: 1.5 * RATE }, (_, at) =>
    heard.reduce((total, mode) => {
      const wave = Math.sin((2 * Math.PI * mode.hz * at) / RATE);
      return total + mode.size * Math.exp((-mode.decay * at) / RATE) * wave;
    }, 0),
  );
}

/**
 * Simulates hiss with the hum of a motor.
 * @param {Chance} chance
 */
export function simulatedNoise(chance) {
  const hum = (2 * Math.PI * chance.oneOf([50, 60, 29.2])) / RATE;
  return Array.from({ length: LENGTH }, (_, at) =>
    [1, 2, 4, 6].reduce((total, order) => total + Math.sin(order * hum * at), chance.normal()),
  );
}

/**
 * Mixes five copies of an event into noise. The signal-to-noise ratio, 10 to 20 dB, is measured
 * over the event's first half second, after both are high-pass filtered.
 * @param {Chance} chance
 * @param {number[]} noise looped from a random starting point
 * @param {number[]} [event]
 * @param {number} [speed] the event's playback speed, which varies by about 0.3% each time
 */
export function heard(chance, noise, event, speed = 1) {
  const [corner, start] = [chance.between(150, 250), Math.floor(chance.next() * noise.length)];
  const looped = Array.from({ length: LENGTH }, (_, at) => noise[(start + at) % noise.length]);
  const sound = highPassed(looped, corner);
  const wanted = loudness(sound) * 10 ** (chance.between(10, 20) / 20);
  for (let count = 0; event && count < PLUCKS; count++) {
    const one = highPassed(played(event, speed * (1 + 0.003 * chance.normal())), corner);
    const gain = wanted / loudness(one.slice(0, RATE / 2));
    const from = Math.round((FIRST + count * APART + chance.between(0, 0.05)) * RATE);
    const kept = one.slice(0, 2 * RATE);
    for (const [at, sample] of kept.entries()) {
      sound[from + at] += gain * sample * Math.min(1, (kept.length - at) / (0.1 * RATE));
    }
  }
  return sound;
}

// A span's frequency from its tones. A phone hears little under 250 Hz, so the lowest tone is often
// missing, and the loudest is seldom the answer: the spacing of the series is.

import { sum } from "./series.js";

const [LOWEST, HIGHEST] = [38, 500]; // Hz that are read
const SLOWEST_TRIED = 12; // Hz: a slower span must be refused, not read by its overtones
const LEAST_EXPLAINED = 0.8;
const ALONE = 30; // dB over the noise, at which one tone shows that it has no neighbors
const [LEAST_FALL, MOST_FALL] = [1.1, 300]; // in power, over 0.2 s
const STIFFEST = 0.3; // what bending adds to the first mode, as a share of what tension gives

/** @typedef {{hz: number, tones: Tone[], orders: number[], weight: number}} Series */

/** @param {Tone[]} tones */
const weightOf = (tones) => sum(tones.map(({ clear }) => clear - 10));

/** @param {Series[]} all */
const heaviest = (all) => all.reduce((best, each) => (each.weight > best.weight ? each : best));

/**
 * The tones that are multiples of about this frequency. It is refined as they rise.
 * @param {Tone[]} all in rising order
 * @param {number} guess
 * @returns {Series}
 */
function evenSeries(all, guess) {
  /** @type {Series} */
  const series = { hz: guess, tones: [], orders: [], weight: 0 };
  let [moment, total] = [guess, 1];
  for (const tone of all) {
    const order = Math.round(tone.hz / series.hz);
    const slack = Math.min(0.012 * tone.hz + 0.5, 0.07 * series.hz);
    if (!order || Math.abs(tone.hz - order * series.hz) > slack) continue;
    series.tones.push(tone);
    series.orders.push(order);
    moment += (tone.clear * tone.hz) / order;
    total += tone.clear;
    series.hz = moment / total;
  }
  return { ...series, weight: weightOf(series.tones) };
}

/**
 * Of those that explain the most, the highest: half of a frequency explains all that it does.
 * @param {Tone[]} tones
 */
function bestEvenSeries(tones) {
  const clearest = [...tones].sort((a, b) => b.clear - a.clear).slice(0, 4);
  const guesses = clearest.flatMap(({ hz }) =>
    Array.from({ length: Math.floor(hz / SLOWEST_TRIED) }, (_, at) => hz / (at + 1)),
  );
  const all = guesses.map((guess) => evenSeries(tones, guess));
  const most = heaviest(all).weight;
  const good = all.filter(({ weight }) => weight >= 0.9 * most);
  return good.reduce((best, series) => (series.hz > best.hz ? series : best));
}

/**
 * A stiff belt's overtones are sharp. With that to fit as well, its lowest tone must be heard.
 * @param {Tone[]} all
 * @param {number} stiffness
 * @returns {Series}
 */
function stiffSeries(all, stiffness) {
  const { hz } = all[0];
  const found = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10].flatMap((order) => {
    const mode = order * hz * Math.sqrt((1 + stiffness * order ** 2) / (1 + stiffness));
    const tone = all.find((each) => Math.abs(each.hz / mode - 1) < 0.005);
    return tone ? [{ tone, order }] : [];
  });
  const tones = found.map(({ tone }) => tone);
  return { hz, tones, orders: found.map(({ order }) => order), weight: weightOf(tones) };
}

/** @param {Tone[]} tones */
function bestStiffSeries(tones) {
  const stiffnesses = Array.from({ length: 300 }, (_, at) => STIFFEST * ((at + 1) / 300) ** 2);
  return heaviest(stiffnesses.map((stiffness) => stiffSeries(tones, stiffness)));
}

/**
 * Whether the tones that it leaves out are of a span at a half or a third of it.
 * @param {Series} series
 * @param {Tone[]} tones
 */
function mayBeAnOvertone(series, tones) {
  const isBetween = (/** @type {Tone} */ { hz }) => Math.abs(((hz / series.hz) % 1) - 0.5) < 0.25;
  const rest = tones.filter((tone) => !series.tones.includes(tone) && isBetween(tone));
  return [2, 3].some((part) => evenSeries(rest, series.hz / part).weight > 5);
}

/**
 * Whether it is mostly the series of a multiple of itself, brought down by a stray tone or two.
 * @param {Series} series
 */
function mayBeAnUndertone({ tones, orders, weight }) {
  const ofEvery = (/** @type {number} */ step) => tones.filter((_, at) => orders[at] % step === 0);
  return [2, 3, 5].some((step) => weightOf(ofEvery(step)) > 0.8 * weight);
}

/**
 * A few tones fit some series by chance. They must be many of its members, or very clear.
 * @param {Series} series
 */
function isConvincing({ tones, orders, weight }) {
  const [lowest, highest] = [orders[0], orders[orders.length - 1]];
  if (tones.length === 1) return lowest === 1 && tones[0].clear >= ALONE;
  if (tones.length === 2) return lowest === 1 && highest <= 3 && weight >= 14;
  return weight >= 25 && lowest <= 6 && tones.length >= 0.4 * (highest - lowest + 1);
}

/** @param {Tone[]} tones */
function seriesOf(tones) {
  const isWhole = (/** @type {Series} */ series) =>
    series.weight >= LEAST_EXPLAINED * weightOf(tones) && isConvincing(series);
  const even = bestEvenSeries(tones);
  if (isWhole(even)) return even;
  const stiff = bestStiffSeries(tones);
  return stiff.tones.length >= 3 && isWhole(stiff) ? stiff : undefined;
}

/**
 * @param {Tone[]} all in rising order
 * @returns {Pluck}
 */
export function pluckOf(all) {
  if (!all.length) return { why: "knock" };
  // An engine that is opened up has a series too, but it does not die away.
  const dying = all.filter(({ early, late }) => early > LEAST_FALL * late);
  const series = weightOf(dying) > 0.6 * weightOf(all) && seriesOf(dying);
  if (!series) return { why: "noisy" };
  if (series.tones.every(({ early, late }) => early > MOST_FALL * late)) return { why: "knock" };
  if (series.hz < LOWEST) return { why: "too_slow" };
  if (mayBeAnOvertone(series, all) || mayBeAnUndertone(series)) return { why: "octave" };
  return series.hz > HIGHEST ? { why: "knock" } : { hz: series.hz };
}

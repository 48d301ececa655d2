/** A seeded random number generator. */
export class Chance {
  /** @param {number} seed */
  constructor(seed) {
    this.state = seed;
  }

  /** Returns a number from 0 up to 1, made by hashing a counter. */
  next() {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  }

  /**
   * @param {number} low
   * @param {number} high
   */
  between(low, high) {
    return low + (high - low) * this.next();
  }

  normal() {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  /**
   * @template T
   * @param {T[]} choices
   */
  oneOf(choices) {
    return choices[Math.floor(this.next() * choices.length)];
  }

  /**
   * Returns a drifting signal: four sine waves in a frequency band, with about this amplitude.
   * @param {number} low in Hz
   * @param {number} high
   * @param {number} size
   */
  wander(low, high, size) {
    const waves = Array.from({ length: 4 }, () => [this.between(low, high), this.next()]);
    return (/** @type {number} */ time) =>
      waves.reduce(
        (total, [hz, phase]) => total + (size / 2) * Math.sin(2 * Math.PI * (hz * time + phase)),
        0,
      );
  }
}

// Simulates video of a belt from a handheld phone. Lengths are in pixels.

/** @typedef {import("./chance.js").Chance} Chance */
/** @typedef {{hz: number, rate: number, event?: "pluck" | "knock" | "rest" | "none"}} Options */

const [LONG, SHORT, MARGIN] = [240, 135, 40];
const [FIRST, APART, PLUCKS] = [0.9, 1.9, 5]; // seconds, seconds, count

/**
 * Draws a background of blotches of several sizes or, in a fifth of scenes, a plain sky.
 * @param {Chance} chance
 */
function backdrop(chance) {
  const contrast = chance.next() < 0.2 ? 0 : chance.between(4, 14);
  const waves = Array.from({ length: 10 }, () => [0.03 * chance.normal(), 0.25 * chance.normal()]);
  const brightness = chance.between(110, 190);
  return Array.from({ length: LONG }, (_, x) =>
    Float32Array.from({ length: SHORT + 2 * MARGIN }, (_, y) =>
      waves.reduce((sum, [u, v], at) => sum + contrast * Math.sin(u * x + v * y + at), brightness),
    ),
  );
}

/**
 * Simulates five decaying vibrations, each after a slow pull and at a slightly different frequency.
 * @param {Chance} chance
 * @param {number} hz
 * @param {number} size
 * @param {number} decay per second
 * @returns {(time: number, overtone?: number) => number} `overtone` is the second mode's share
 */
function ringing(chance, hz, size, decay) {
  const plucks = Array.from({ length: PLUCKS }, (_, at) => ({
    start: FIRST + at * APART + chance.between(0, 0.1),
    turn: 2 * Math.PI * hz * (1 + 0.003 * chance.normal()),
    pull: size * chance.between(0.6, 1),
  }));
  return (time, overtone = 0) => {
    const latest = plucks.findLast(({ start }) => time > start - 0.4);
    if (!latest) return 0;
    const { start, turn, pull } = latest;
    const age = time - start;
    if (age < 0) return pull * (1 + overtone) * Math.cos((age / 0.8) * Math.PI) ** 2;
    const second = overtone * Math.exp(-2 * decay * age) * Math.cos(2.05 * turn * age);
    return pull * (Math.exp(-decay * age) * Math.cos(turn * age) + second);
  };
}

class Scene {
  /**
   * @param {Chance} chance
   * @param {Options} wanted
   */
  constructor(chance, { hz, rate, event = "pluck" }) {
    this.chance = chance;
    this.backdrop = backdrop(chance);
    const decay = chance.between(1.5, 6);
    this.belt = ringing(chance, hz, event === "pluck" ? chance.between(3, 12) : 0, decay);
    // A hand quickly damps a knocked phone, but a phone resting on something vibrates like a belt.
    const jolt = ["knock", "rest"].includes(event) ? chance.between(1, 6) : 0;
    this.knock = ringing(chance, hz, jolt, event === "rest" ? decay : chance.between(15, 40));
    this.sway = chance.wander(0.2, 2, chance.between(1, 5));
    this.tremor = chance.wander(7, 12, chance.between(0.05, 0.4));
    this.roll = chance.wander(0.2, 3, 0.006);
    this.middle = SHORT * chance.between(0.4, 0.6);
    this.tilt = 0.07 * chance.normal();
    this.thickness = chance.between(8, 30);
    this.rubber = chance.between(20, 60);
    this.overtone = chance.between(0, 0.3);
    this.exposure = chance.between(0.002, 0.012);
    // The rolling shutter runs either way along the belt, or in a quarter of scenes across it.
    this.readout = (chance.oneOf([1, -1, 1, -1, 1, -1, 0, 0]) * chance.between(0.3, 0.95)) / rate;
    this.flicker = { hz: chance.oneOf([100, 120]), depth: chance.between(0, 0.15) };
    this.grain = Float32Array.from({ length: 2 * SHORT * LONG }, () => 4 * chance.normal());
    const isUpright = chance.next() < 0.5;
    const [width, height] = isUpright ? [SHORT, LONG] : [LONG, SHORT];
    this.strides = isUpright ? [4 * SHORT, 4] : [4, 4 * LONG];
    this.frame = { data: new Uint8ClampedArray(4 * width * height), width, height };
  }

  /**
   * Draws one line of pixels across the belt.
   * @param {number} x
   * @param {number} time
   * @param {Float32Array} grain
   */
  drawLine(x, time, grain) {
    const along = x / LONG - 0.5;
    const shake = this.sway(time) + this.tremor(time) + this.knock(time);
    const moved = shake + this.roll(time) * along * LONG;
    const [from, to] = [-0.5, 0.5].map(
      (end) => Math.cos(along) * this.belt(time + end * this.exposure, this.overtone * along),
    );
    const middle = this.middle + this.tilt * along * LONG + moved + (from + to) / 2;
    const blur = 1.5 + Math.abs(to - from);
    const gain = 1 + this.flicker.depth * Math.sin(2 * Math.PI * this.flicker.hz * time);
    const [line, offset] = [this.backdrop[x], Math.floor(MARGIN - moved)];
    const share = MARGIN - moved - offset;
    for (let y = 0; y < SHORT; y++) {
      const behind = line[y + offset] * (1 - share) + line[y + offset + 1] * share;
      const depth = (this.thickness / 2 - Math.abs(y - middle)) / blur + 0.5;
      const covered = Math.max(0, Math.min(1, depth));
      const green = gain * (behind + covered * (this.rubber - behind)) + grain[x * SHORT + y];
      this.frame.data[x * this.strides[0] + y * this.strides[1] + 1] = green;
    }
  }

  /** @param {number} time */
  at(time) {
    const grain = this.grain.subarray(Math.floor(this.chance.next() * SHORT * LONG));
    for (let x = 0; x < LONG; x++) this.drawLine(x, time + (this.readout * x) / LONG, grain);
    return this.frame;
  }
}

/**
 * Yields each frame with a slightly inaccurate timestamp. Up to a fifth of frames are dropped.
 * @param {Chance} chance
 * @param {Options} wanted
 * @returns {Generator<[Frame, number]>}
 */
export function* video(chance, wanted) {
  const [scene, dropped] = [new Scene(chance, wanted), chance.between(0, 0.2)];
  for (let time = 0; time < FIRST + PLUCKS * APART; time += 1 / wanted.rate) {
    if (chance.next() >= dropped) yield [scene.at(time), time + 0.0005 * chance.normal()];
  }
}

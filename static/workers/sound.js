// Downsamples sound on the audio thread: sends every nth sample to the page, in blocks.

const BLOCK = 400;

class Downsampler extends AudioWorkletProcessor {
  /** @type {number[]} */
  block = [];
  count = 0;

  /** @param {{processorOptions: {every: number}}} options */
  constructor({ processorOptions }) {
    super();
    this.every = processorOptions.every;
  }

  /** @param {Float32Array[][]} inputs */
  process([[samples = new Float32Array()]]) {
    for (const sample of samples) {
      if (this.count++ % this.every === 0) this.block.push(sample);
    }
    if (this.block.length >= BLOCK) this.port.postMessage(this.block.splice(0));
    return true;
  }
}

registerProcessor("downsampler", Downsampler);

// Feeding the camera or the microphone to its estimator. Neither is stored or sent.

import { Listener } from "../pluck/listener.js";
import { Watcher } from "../pluck/watcher.js";
import { closeCamera, openSensor } from "./camera.js";

/**
 * @callback Sensor
 * @param {(pluck: Pluck) => void} onPluck
 * @param {AbortSignal} signal it ends the taking
 * @param {HTMLVideoElement} video
 * @returns {Promise<{trace(): number[]}>}
 */

const LONG_SIDE = 240; // pixels that a frame is shrunk to
const RATE = 8000; // samples a second, about, that sound is thinned to

/**
 * @param {string} sensor
 * @param {MediaStreamConstraints} wanted
 * @param {AbortSignal} signal
 */
async function streamOf(sensor, wanted, signal) {
  const stream = await openSensor(sensor, wanted);
  if (signal.aborted) closeCamera(stream);
  signal.throwIfAborted();
  signal.addEventListener("abort", () => closeCamera(stream));
  return stream;
}

/**
 * Gives a function that shrinks the video's present frame.
 * @param {HTMLVideoElement} video
 */
function shrinking(video) {
  const canvas = document.createElement("canvas");
  const context = /** @type {CanvasRenderingContext2D} */ (
    canvas.getContext("2d", { willReadFrequently: true })
  );
  return () => {
    const scale = LONG_SIDE / Math.max(video.videoWidth, video.videoHeight);
    const [width, height] = [video.videoWidth, video.videoHeight].map((n) => Math.round(n * scale));
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    context.drawImage(video, 0, 0, width, height);
    return context.getImageData(0, 0, width, height);
  };
}

/** @type {Sensor} */
async function camera(onPluck, signal, video) {
  if (!video.requestVideoFrameCallback) {
    throw new Error("This browser cannot time its video frames. Update it, or use a gauge.");
  }
  const wanted = { facingMode: "environment", frameRate: 60, width: 640 };
  video.srcObject = await streamOf("camera", { video: wanted }, signal);
  video.hidden = false;
  await video.play();
  const [watcher, shrunk] = [new Watcher(), shrinking(video)];
  /** @type {VideoFrameRequestCallback} */
  function onFrame(_, { captureTime, mediaTime }) {
    if (signal.aborted) return;
    video.requestVideoFrameCallback(onFrame);
    // Frames are dropped, and a camera may give fewer than it says, so they are never counted.
    const pluck = watcher.add(shrunk(), captureTime ? captureTime / 1000 : mediaTime);
    if (pluck) onPluck(pluck);
  }
  video.requestVideoFrameCallback(onFrame);
  return watcher;
}

/** @type {Sensor} */
async function microphone(onPluck, signal) {
  const context = new AudioContext(); // at once, since Safari starts one only within a tap
  signal.addEventListener("abort", () => context.close());
  // These are made for speech, and would take out a belt's low notes.
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  const stream = await streamOf("microphone", { audio }, signal);
  await context.audioWorklet.addModule(new URL("./sound-worklet.js", import.meta.url));
  const every = Math.max(1, Math.floor(context.sampleRate / RATE));
  const listener = new Listener(context.sampleRate / every);
  const thinner = new AudioWorkletNode(context, "thinner", { processorOptions: { every } });
  thinner.port.onmessage = ({ data }) => {
    const pluck = !signal.aborted && listener.add(data);
    if (pluck) onPluck(pluck);
  };
  const lowPass = () => new BiquadFilterNode(context, { frequency: RATE / 4 });
  const smoothed = context.createMediaStreamSource(stream).connect(lowPass()).connect(lowPass());
  smoothed.connect(thinner).connect(context.destination); // it puts out silence
  await context.resume();
  return listener;
}

/** @type {Record<string, Sensor>} */
export const SENSORS = { camera, microphone };

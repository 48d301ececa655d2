// Opens the back camera, and controls its flashlight and choice of lens.

import { _ } from "../text.js";

/** @type {Record<string, Record<string, string>>} By sensor, and then by the browser's error. */
const EXPLANATIONS = {
  camera: {
    insecure: _("The camera needs HTTPS, and this address is plain HTTP."),
    NotAllowedError: _("The camera is blocked. Allow it in the browser's settings for this site."),
    NotFoundError: _("This device has no camera."),
    NotReadableError: _("Another app is using the camera."),
  },
  microphone: {
    insecure: _("The microphone needs HTTPS, and this address is plain HTTP."),
    NotAllowedError: _(
      "The microphone is blocked. Allow it in the browser's settings for this site.",
    ),
    NotFoundError: _("This device has no microphone."),
    NotReadableError: _("Another app is using the microphone."),
  },
};

/**
 * Opens the camera or the microphone. If that fails, throws an error worded for the user.
 * @param {string} sensor
 * @param {MediaStreamConstraints} constraints
 */
export async function openSensor(sensor, constraints) {
  if (!navigator.mediaDevices) throw new Error(EXPLANATIONS[sensor].insecure);
  return navigator.mediaDevices.getUserMedia(constraints).catch(({ name, message }) => {
    throw new Error(EXPLANATIONS[sensor][name] ?? message);
  });
}

/** @param {MediaTrackConstraints} lensConstraints */
const request = (lensConstraints) =>
  openSensor("camera", { video: { width: 1280, ...lensConstraints } });

const defaultLens = () => request({ facingMode: "environment" });

/** Opens the lens that was chosen last time, or the default back lens if that fails. */
export async function openCamera() {
  if (!localStorage.lens) return defaultLens();
  return request({ deviceId: { exact: localStorage.lens } }).catch(defaultLens);
}

/** @param {MediaStream} [stream] */
export function closeCamera(stream) {
  for (const track of stream?.getTracks() ?? []) track.stop();
}

/** @param {MediaStreamTrack} track */
export const hasTorch = (track) =>
  Boolean(/** @type {{torch?: boolean} | undefined} */ (track.getCapabilities?.())?.torch);

/**
 * @param {MediaStreamTrack} track
 * @param {boolean} torch
 */
export const switchTorch = (track, torch) =>
  track.applyConstraints({ advanced: [/** @type {MediaTrackConstraintSet} */ ({ torch })] });

export async function lenses() {
  const devices = await navigator.mediaDevices.enumerateDevices();
  return devices.filter(({ kind }) => kind === "videoinput").map(({ deviceId }) => deviceId);
}

/**
 * @param {MediaStreamTrack} track
 * @param {string[]} ids
 */
export function chooseNextLens(track, ids) {
  const current = ids.indexOf(String(track.getSettings().deviceId));
  localStorage.lens = ids[(current + 1) % ids.length];
}

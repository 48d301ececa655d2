// The back camera, its torch and its other lenses.

/**
 * Opens the camera or the microphone, or says in words why it would not.
 * @param {string} sensor
 * @param {MediaStreamConstraints} wanted
 */
export async function openSensor(sensor, wanted) {
  if (!navigator.mediaDevices) {
    throw new Error(`The ${sensor} needs HTTPS, and this address is plain HTTP.`);
  }
  /** @type {Record<string, string>} */
  const known = {
    NotAllowedError: `The ${sensor} is blocked. Allow it in the browser's settings for this site.`,
    NotFoundError: `This device has no ${sensor}.`,
    NotReadableError: `Another app is using the ${sensor}.`,
  };
  return navigator.mediaDevices.getUserMedia(wanted).catch(({ name, message }) => {
    throw new Error(known[name] ?? message);
  });
}

/** @param {MediaTrackConstraints} which */
const request = (which) => openSensor("camera", { video: { width: 1280, ...which } });

const usualLens = () => request({ facingMode: "environment" });

/** With the lens that was chosen last time, if it is still there. */
export async function openCamera() {
  if (!localStorage.lens) return usualLens();
  return request({ deviceId: { exact: localStorage.lens } }).catch(usualLens);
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
  const present = ids.indexOf(String(track.getSettings().deviceId));
  localStorage.lens = ids[(present + 1) % ids.length];
}

// The scanner. It takes a tag's code and nothing else: no scanned address is ever opened.

import { decode } from "../parts/decoder.js";
import { control, fill, go, main, part, show } from "../parts/dom.js";
import { drawn, onCanvas } from "../parts/photos.js";
import { codeIn } from "../tags.js";

/** @type {Record<string, string>} */
const CAMERA_FAULTS = {
  NotAllowedError: "The camera is blocked. Allow it in the browser's settings for this site.",
  NotFoundError: "This device has no camera.",
  NotReadableError: "Another app is using the camera.",
};

export function scanner() {
  show("scan", "Scan a tag");
  const video = /** @type {HTMLVideoElement} */ (main.querySelector("video"));
  const tellWhy = (/** @type {string} */ problem) => video.isConnected && fill(main, { problem });
  /** @type {MediaStream | undefined} */
  let stream;
  let turn = 0;

  const stop = () => {
    turn++;
    for (const track of stream?.getTracks() ?? []) track.stop();
  };

  /** @param {string[]} texts */
  const open = (texts) => {
    const code = texts.map(codeIn).find(Boolean);
    if (code && video.isConnected) go(`/t/${code}`, { replace: true });
    else if (texts.length) tellWhy("That is not a Beltcheck tag.");
    return code;
  };

  /** @param {MediaStreamTrack} track */
  const offerControls = async (track) => {
    const [torch, lens] = [part(main, "torch"), part(main, "lens")];
    torch.hidden = !(
      /** @type {{torch?: boolean} | undefined} */ (track.getCapabilities?.())?.torch
    );
    torch.ariaPressed = "false";
    torch.onclick = () => {
      const on = torch.ariaPressed !== "true";
      torch.ariaPressed = String(on);
      track.applyConstraints({
        advanced: [/** @type {MediaTrackConstraintSet} */ ({ torch: on })],
      });
    };
    const ids = (await navigator.mediaDevices.enumerateDevices())
      .filter(({ kind }) => kind === "videoinput")
      .map(({ deviceId }) => deviceId);
    lens.hidden = ids.length < 2;
    lens.onclick = () => {
      localStorage.lens = ids[(ids.indexOf(String(track.getSettings().deviceId)) + 1) % ids.length];
      start();
    };
  };

  const start = async () => {
    stop();
    const mine = turn;
    try {
      if (!navigator.mediaDevices)
        throw new Error("The camera needs HTTPS, and this address is plain HTTP.");
      const camera = (/** @type {MediaTrackConstraints} */ which) =>
        navigator.mediaDevices.getUserMedia({ video: { width: 1280, ...which } });
      const usual = () => camera({ facingMode: "environment" });
      const opened = await (localStorage.lens
        ? camera({ deviceId: { exact: localStorage.lens } }).catch(usual)
        : usual());
      if (mine !== turn) return opened.getVideoTracks()[0].stop();
      stream = opened;
      video.srcObject = stream;
      video.hidden = false;
      await video.play();
      offerControls(stream.getVideoTracks()[0]);
      while (
        mine === turn &&
        !(
          video.videoWidth &&
          open(await decode(drawn(video, video.videoWidth, video.videoHeight, 1280)))
        )
      ) {
        await new Promise((resolve) => setTimeout(resolve, 120));
      }
    } catch (error) {
      if (mine !== turn) return;
      const { name, message } = /** @type {Error} */ (error);
      stop();
      video.hidden = true;
      tellWhy(`${CAMERA_FAULTS[name] ?? message} Use a photo, or type the code.`);
    }
  };

  const photo = control(main, "photo");
  photo.onchange = async () => {
    try {
      const texts = await decode(await onCanvas(/** @type {FileList} */ (photo.files)[0], 2000));
      if (!open(texts) && !texts.length)
        tellWhy("No QR code was found in that photo. Move closer, or type the code.");
    } catch (error) {
      tellWhy(/** @type {Error} */ (error).message);
    }
    photo.value = "";
  };
  const typed = control(main, "code");
  /** @type {HTMLFormElement} */ (typed.form).onsubmit = (event) => {
    event.preventDefault();
    if (!open([typed.value])) tellWhy("That is not a tag's code. Check its 8 characters.");
  };

  // A phone stops the camera when the app is hidden, and does not start it again.
  const follow = () => (document.hidden ? stop() : start());
  document.addEventListener("visibilitychange", follow);
  start();
  return {
    leave() {
      stop();
      document.removeEventListener("visibilitychange", follow);
    },
  };
}

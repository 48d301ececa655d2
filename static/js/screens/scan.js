// The scanner. It takes a tag's code and nothing else: no scanned address is ever opened.

import * as camera from "../device/camera.js";
import { decode } from "../device/decoder.js";
import { drawn, onCanvas } from "../device/pictures.js";
import { showFaults } from "../forms/saving.js";
import { control, fill, main, part, theForm } from "../page/dom.js";
import { go, show } from "../page/screen.js";
import { codeIn } from "../tags.js";

const BETWEEN_FRAMES = 120; // ms

/** @param {string} code */
const openDrive = (code) => go(`/t/${code}`, { replace: true });

/** @param {HTMLFormElement} form */
function readTyped(form) {
  const code = codeIn(control(form, "code").value);
  if (code) openDrive(code);
  else showFaults(form, { code: "That is not a tag's code. Check its 8 characters." });
}

class Scanner {
  constructor() {
    this.video = /** @type {HTMLVideoElement} */ (main.querySelector("video"));
    /** @type {MediaStream | undefined} */
    this.stream = undefined;
    this.turn = 0;
    // A phone stops the camera when the app is hidden, and does not start it again.
    this.follow = () => (document.hidden ? this.stop() : this.start());
    document.addEventListener("visibilitychange", this.follow);
  }

  /** @param {string} problem */
  tellWhy(problem) {
    if (this.video.isConnected) fill(main, { problem });
  }

  /**
   * Whether one of the texts is a tag's.
   * @param {string[]} texts
   */
  openTag(texts) {
    const code = texts.map(codeIn).find(Boolean);
    if (code && this.video.isConnected) openDrive(code);
    else if (texts.length) this.tellWhy("That is not a Beltcheck tag.");
    return Boolean(code);
  }

  /**
   * @param {HTMLElement} torch its button
   * @param {MediaStreamTrack} track
   */
  async toggleTorch(torch, track) {
    const on = torch.ariaPressed !== "true";
    try {
      await camera.switchTorch(track, on);
      torch.ariaPressed = String(on);
    } catch {
      this.tellWhy(`The torch would not go ${on ? "on" : "off"}.`);
    }
  }

  /**
   * Both at once, since they share a row.
   * @param {MediaStreamTrack} track
   */
  async offerControls(track) {
    const [torch, lens] = [part(main, "torch"), part(main, "lens")];
    const lenses = await camera.lenses().catch(() => []);
    torch.hidden = !camera.hasTorch(track);
    torch.ariaPressed = "false";
    torch.onclick = () => this.toggleTorch(torch, track);
    lens.hidden = lenses.length < 2;
    lens.onclick = () => {
      camera.chooseNextLens(track, lenses);
      this.start();
    };
  }

  async readFrame() {
    const { videoWidth: width, videoHeight: height } = this.video;
    return width ? decode(drawn(this.video, width, height, 1280)) : [];
  }

  /** @param {number} turn it ends when another begins */
  async watch(turn) {
    const stream = await camera.openCamera();
    if (turn !== this.turn) return camera.closeCamera(stream);
    this.stream = stream;
    Object.assign(this.video, { srcObject: stream, hidden: false });
    await this.video.play();
    this.offerControls(stream.getVideoTracks()[0]);
    while (turn === this.turn && !this.openTag(await this.readFrame())) {
      await new Promise((resolve) => setTimeout(resolve, BETWEEN_FRAMES));
    }
  }

  start() {
    this.stop();
    const { turn } = this;
    this.watch(turn).catch((error) => {
      if (turn !== this.turn) return;
      this.stop();
      this.video.hidden = true;
      this.tellWhy(`${error.message} Use a photo, or type the code.`);
    });
  }

  stop() {
    this.turn++;
    camera.closeCamera(this.stream);
  }

  /** @param {HTMLInputElement} input */
  async readPhoto(input) {
    try {
      const [file] = input.files ?? [];
      const texts = await decode(await onCanvas(file, 2000));
      if (texts.length) this.openTag(texts);
      else this.tellWhy("No QR code was found in that photo. Move closer, or type the code.");
    } catch (error) {
      this.tellWhy(/** @type {Error} */ (error).message);
    }
    input.value = "";
  }

  leave() {
    this.stop();
    document.removeEventListener("visibilitychange", this.follow);
  }
}

export function open() {
  show("scan", "Scan a tag");
  const scanner = new Scanner();
  for (const input of [control(main, "shot"), control(main, "photo")]) {
    input.onchange = () => scanner.readPhoto(input);
  }
  theForm().onsubmit = (event) => {
    event.preventDefault();
    readTyped(theForm());
  };
  scanner.start();
  return scanner;
}

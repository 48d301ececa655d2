// The scanner screen. It takes only the tag code from a QR code, and never opens a scanned URL.

import * as camera from "../device/camera.js";
import { decode } from "../device/decoder.js";
import { drawFile, drawScaled } from "../device/pictures.js";
import { revealFaults, showFaults } from "../forms/saving.js";
import { control, main, part, theForm } from "../page/dom.js";
import { go, show } from "../page/screen.js";
import { _ } from "../text.js";
import { codeIn } from "../upkeep/tag-codes.js";
import { TemporaryNotice } from "../views/temporary-notice.js";

const BETWEEN_FRAMES = 120; // ms
const FOREIGN = _("That is not a Beltcheck tag.");

/** @param {string} code */
const openDrive = (code) => go(`/t/${code}`, { replace: true });

/** @param {HTMLFormElement} form */
function setUpCodeForm(form) {
  const input = control(form, "code");
  input.oninput = () => showFaults(form, {});
  form.onsubmit = (event) => {
    event.preventDefault();
    const code = codeIn(input.value);
    if (code) return openDrive(code);
    const cause = input.value.trim()
      ? _("That is not a tag's code. Check its 8 characters.")
      : _("Type the 8 characters under the tag's QR code.");
    revealFaults(form, { code: cause });
  };
}

class Scanner {
  constructor() {
    this.video = /** @type {HTMLVideoElement} */ (main.querySelector("video"));
    this.notice = new TemporaryNotice(part(main, "problem"));
    this.torch = part(main, "torch");
    this.lens = part(main, "lens");
    /** @type {MediaStream | undefined} */
    this.stream = undefined;
    this.turn = 0;
    // A phone stops the camera when the app is hidden, and does not start it again.
    this.follow = () => (document.hidden ? this.stop() : this.start());
    document.addEventListener("visibilitychange", this.follow);
  }

  /**
   * Opens the drive for the first tag code among the scanned texts. Returns whether there was one.
   * @param {string[]} texts
   */
  openTag(texts) {
    const code = texts.map(codeIn).find(Boolean);
    if (code && this.video.isConnected) openDrive(code);
    else if (texts.length && !this.notice.remark) this.notice.setRemark(FOREIGN);
    return Boolean(code);
  }

  /** @param {MediaStreamTrack} track */
  async toggleTorch(track) {
    const on = this.torch.ariaPressed !== "true";
    try {
      await camera.switchTorch(track, on);
      this.torch.ariaPressed = String(on);
      this.notice.setRemark("");
    } catch {
      this.notice.setRemark(
        on ? _("The flashlight did not turn on.") : _("The flashlight did not turn off."),
      );
    }
  }

  /**
   * Shows the flashlight and lens buttons at the same moment, because they share a row.
   * @param {MediaStreamTrack} track
   */
  async offerControls(track) {
    const { torch, lens } = this;
    const lenses = await camera.lenses().catch(() => []);
    torch.hidden = !camera.hasTorch(track);
    torch.ariaPressed = "false";
    torch.onclick = () => this.toggleTorch(track);
    lens.hidden = lenses.length < 2;
    lens.onclick = () => {
      camera.chooseNextLens(track, lenses);
      this.start();
    };
  }

  async readFrame() {
    const { videoWidth: width, videoHeight: height } = this.video;
    return width ? decode(drawScaled(this.video, width, height, 1280)) : [];
  }

  /** @param {number} turn scanning stops once `this.turn` no longer equals this */
  async watch(turn) {
    const stream = await camera.openCamera();
    if (turn !== this.turn) return camera.closeCamera(stream);
    this.stream = stream;
    this.video.srcObject = stream;
    this.notice.setFault("");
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
      this.video.srcObject = null;
      this.torch.hidden = true;
      this.notice.setFault(
        _("{problem} Use a photo, or type the code.", { problem: error.message }),
      );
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
      const texts = await decode(await drawFile(file, 2000));
      const none = _("No QR code was found in that photo. Move closer, or type the code.");
      this.notice.setRemark(texts.length ? "" : none);
      this.openTag(texts);
    } catch (error) {
      this.notice.setRemark(/** @type {Error} */ (error).message);
    }
    this.notice.line.scrollIntoView({ block: "nearest" });
    input.value = "";
  }

  leave() {
    this.stop();
    document.removeEventListener("visibilitychange", this.follow);
  }
}

export function open() {
  show("scan", _("Scan a tag"));
  const scanner = new Scanner();
  for (const input of [control(main, "shot"), control(main, "photo")]) {
    input.onchange = () => scanner.readPhoto(input);
  }
  setUpCodeForm(theForm());
  scanner.start();
  return scanner;
}

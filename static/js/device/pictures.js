// Draws pictures from the camera or a file upright, and shrinks them on the phone.

import { _ } from "../text.js";

// Photos are shrunk to at most this many pixels on their longest side.
const LONGEST_SIDE = 1600;
// Safari limits the total memory of all canvases and is slow to free old ones, so one is reused.
const canvas = document.createElement("canvas");

/**
 * Draws a picture on the shared canvas, where it stays only until the next picture is drawn.
 * @param {CanvasImageSource} source
 * @param {number} width
 * @param {number} height
 * @param {number} side the longest side allowed, in pixels
 */
export function drawScaled(source, width, height, side) {
  const scale = Math.min(1, side / Math.max(width, height));
  canvas.width = Math.ceil(width * scale);
  canvas.height = Math.ceil(height * scale);
  const context = /** @type {CanvasRenderingContext2D} */ (
    canvas.getContext("2d", { willReadFrequently: true })
  );
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(source, 0, 0, canvas.width, canvas.height);
  return context;
}

/**
 * Draws an image file on the shared canvas. Going through an img element applies its orientation.
 * @param {Blob} file
 * @param {number} side
 */
export async function drawFile(file, side) {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
    return drawScaled(image, image.naturalWidth, image.naturalHeight, side);
  } catch {
    throw new Error(_("That file is not a picture that this phone can read."));
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/** @param {File} file */
export async function asSmallJpeg(file) {
  await drawFile(file, LONGEST_SIDE);
  /** @type {Blob | null} */
  const jpeg = await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", 0.8));
  if (!jpeg) throw new Error(_("The photo is too large."));
  return jpeg.arrayBuffer();
}

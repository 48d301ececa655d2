// Pictures from the camera or a file: turned upright, and shrunk on the phone.

const LONGEST_SIDE = 1600; // px
// Safari caps the memory of all canvases together, and frees old ones late. So there is one.
const canvas = document.createElement("canvas");

/**
 * It holds until the next is drawn.
 * @param {CanvasImageSource} source
 * @param {number} width
 * @param {number} height
 * @param {number} side the longest that the canvas may have
 */
export function drawn(source, width, height, side) {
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
 * Drawing an img applies its orientation.
 * @param {Blob} file
 * @param {number} side
 */
export async function onCanvas(file, side) {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
    return drawn(image, image.naturalWidth, image.naturalHeight, side);
  } catch {
    throw new Error("That file is not a picture that this phone can read.");
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/** @param {File} file */
export async function asSmallJpeg(file) {
  await onCanvas(file, LONGEST_SIDE);
  /** @type {Blob | null} */
  const jpeg = await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", 0.8));
  if (!jpeg) throw new Error("The photo is too large.");
  return jpeg.arrayBuffer();
}

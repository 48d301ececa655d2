// Reads QR codes. The browser's own detector is tried first, and the bundled decoder is always the
// fallback, because Chrome on Android silently finds nothing until it has downloaded a library.

import { _ } from "../text.js";

const WORKER_URL = document.documentElement.dataset.decoder;

/** @typedef {(image: ImageData) => Promise<string[]>} Decoder */

/** @type {Promise<Decoder | undefined> | undefined} */
let nativeDecoder;
/** @type {Decoder | undefined} */
let bundledDecoder;

/** @returns {Promise<Decoder | undefined>} */
async function createNativeDecoder() {
  if (!("BarcodeDetector" in self)) return undefined;
  if (!(await BarcodeDetector.getSupportedFormats()).includes("qr_code")) return undefined;
  const detector = new BarcodeDetector({ formats: ["qr_code"] });
  return async (image) => (await detector.detect(image)).map(({ rawValue }) => rawValue);
}

/** @returns {Decoder} */
function createBundledDecoder() {
  const missing = new Error(_("The scanner is not on this phone. Type the code under the tag."));
  if (!WORKER_URL) throw missing;
  const worker = new Worker(WORKER_URL);
  const broken = new Promise((_, reject) => {
    worker.onerror = () => {
      bundledDecoder = undefined;
      reject(missing);
    };
  });
  return (image) => {
    const { port1, port2 } = new MessageChannel();
    worker.postMessage(image, [port2, image.data.buffer]);
    const answered = new Promise((resolve) => {
      port1.onmessage = ({ data }) => resolve(data);
    });
    return Promise.race([broken, answered]);
  };
}

/**
 * Returns the text of each QR code on a canvas.
 * @param {CanvasRenderingContext2D} context
 */
export async function decode(context) {
  const image = context.getImageData(0, 0, context.canvas.width, context.canvas.height);
  nativeDecoder ??= createNativeDecoder().catch(() => undefined);
  const found = await (await nativeDecoder)?.(image).catch(() => undefined);
  if (found?.length) return found;
  try {
    bundledDecoder ??= createBundledDecoder();
    return await bundledDecoder(image);
  } catch (error) {
    if (found) return found;
    throw error;
  }
}

// Reading QR codes. The browser's own detector goes first, and the packaged decoder is always
// behind it: Chrome on Android finds nothing, and says nothing, until it has fetched a library.

const PACKAGED = document.documentElement.dataset.decoder;

/** @typedef {(image: ImageData) => Promise<string[]>} Decoder */

/** @type {Promise<Decoder | undefined> | undefined} */
let own;
/** @type {Decoder | undefined} */
let ours;

/** @returns {Promise<Decoder | undefined>} */
async function browsersOwn() {
  if (!("BarcodeDetector" in self)) return undefined;
  if (!(await BarcodeDetector.getSupportedFormats()).includes("qr_code")) return undefined;
  const detector = new BarcodeDetector({ formats: ["qr_code"] });
  return async (image) => (await detector.detect(image)).map(({ rawValue }) => rawValue);
}

/** @returns {Decoder} */
function packaged() {
  const missing = new Error("The QR decoder is not on this phone. Type the code under the tag.");
  if (!PACKAGED) throw missing;
  const worker = new Worker(PACKAGED);
  const broken = new Promise((_, reject) => {
    worker.onerror = () => {
      ours = undefined;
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
 * The text of each QR code on a canvas.
 * @param {CanvasRenderingContext2D} context
 */
export async function decode(context) {
  const image = context.getImageData(0, 0, context.canvas.width, context.canvas.height);
  own ??= browsersOwn().catch(() => undefined);
  const found = await (await own)?.(image).catch(() => undefined);
  if (found?.length) return found;
  try {
    ours ??= packaged();
    return await ours(image);
  } catch (error) {
    if (found) return found;
    throw error;
  }
}

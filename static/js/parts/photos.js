// Photos: shrunk and turned upright on the phone, and sent apart from their record.

import { draftPictures, keepDraftPictures, picture, uuid } from "../store/outbox.js";
import { ROOT } from "../store/server.js";
import { button, control, element, fill, tell } from "./dom.js";

/** The file on a canvas no larger than `side`. Drawing an img applies its orientation. @param {Blob} file @param {number} side */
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

/** @param {CanvasImageSource} source @param {number} width @param {number} height @param {number} side */
export function drawn(source, width, height, side) {
  const scale = Math.min(1, side / Math.max(width, height));
  const canvas = Object.assign(document.createElement("canvas"), {
    width: Math.ceil(width * scale),
    height: Math.ceil(height * scale),
  });
  const context = /** @type {CanvasRenderingContext2D} */ (
    canvas.getContext("2d", { willReadFrequently: true })
  );
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(source, 0, 0, canvas.width, canvas.height);
  return context;
}

/** @param {ArrayBuffer | undefined} jpeg @param {string} [id] */
function thumbnail(jpeg, id) {
  const image = Object.assign(new Image(), { alt: "Photo", loading: "lazy" });
  image.src = jpeg
    ? URL.createObjectURL(new Blob([jpeg], { type: "image/jpeg" }))
    : `${ROOT}/api/v1/photos/${id}`;
  image.onload = () => URL.revokeObjectURL(image.src);
  image.onerror = () => image.replaceWith("Photo (needs signal)");
  return image;
}

/** @param {string[] | undefined} ids */
export function gallery(ids) {
  if (!ids?.length) return;
  const frames = ids.map((id) => {
    const frame = button("", () => frame.classList.toggle("large"));
    picture(id).then((jpeg) => frame.append(thumbnail(jpeg, id)));
    return frame;
  });
  return element("div.photos", ...frames);
}

/** @param {File} file @returns {Promise<ArrayBuffer>} */
async function shrunk(file) {
  const { canvas } = await onCanvas(file, 1600);
  return new Promise((resolve, reject) => {
    canvas.toBlob(
      (jpeg) => (jpeg ? resolve(jpeg.arrayBuffer()) : reject(new Error("The photo is too large."))),
      "image/jpeg",
      0.8,
    );
  });
}

/** Wire a form's photo field, and give a way to get what was chosen. @param {HTMLFormElement} form @param {string} key its draft's */
export function photoField(form, key) {
  const input = /** @type {HTMLInputElement} */ (form.querySelector("[type=file]"));
  /** @type {Map<string, ArrayBuffer>} */
  const chosen = new Map();
  const count = control(form, "photos"); // so that a draft of photos alone is noticed
  let working = Promise.resolve();
  /** @param {() => Promise<unknown>} change */
  const inTurn = (change) => {
    const steps = async () => {
      await change();
      fill(form, { chosen: [...chosen].map(frame) });
      count.value = String(chosen.size || "");
      form.dispatchEvent(new Event("input"));
      await keepDraftPictures(key, chosen);
    };
    working = working.then(steps).catch((error) => tell(error.message, "bad"));
  };
  /** @param {[string, ArrayBuffer]} photo */
  const frame = ([id, jpeg]) => {
    const remove = button("Remove", () => inTurn(async () => chosen.delete(id)));
    remove.prepend(thumbnail(jpeg));
    return remove;
  };
  if (count.value) {
    inTurn(async () => {
      for (const [id, jpeg] of (await draftPictures(key)) ?? []) chosen.set(id, jpeg);
    });
  }
  input.onchange = () => {
    for (const file of input.files ?? [])
      inTurn(async () => chosen.set(uuid(), await shrunk(file)));
    input.value = "";
  };
  /** @param {Pick<Entry, "drive_id" | "drive_name" | "owner">} of @param {string} [after] their record @returns {Promise<Entry[]>} */
  return async ({ drive_id, drive_name, owner }, after) => {
    await working;
    return [...chosen].map(([id, jpeg]) => ({
      id,
      type: "photo",
      drive_id,
      drive_name,
      owner,
      after,
      body: {},
      jpeg,
    }));
  };
}

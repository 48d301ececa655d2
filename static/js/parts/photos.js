// Photos: shrunk and turned upright on the phone, and sent apart from their record.

import { picture, uuid } from "../store/outbox.js";
import { ROOT } from "../store/server.js";
import { button, element, part, tell } from "./dom.js";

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

/** Wire a form's photo field, and give a way to get what was chosen. @param {ParentNode} form */
export function photoField(form) {
  const input = /** @type {HTMLInputElement} */ (form.querySelector("[type=file]"));
  /** @type {Map<string, ArrayBuffer>} */
  const chosen = new Map();
  let shrinking = Promise.resolve();
  /** @param {File} file */
  const add = async (file) => {
    const { canvas } = await onCanvas(file, 1600);
    /** @type {Blob} */
    const blob = await new Promise((resolve, reject) =>
      canvas.toBlob(
        (made) => (made ? resolve(made) : reject(new Error("The photo is too large."))),
        "image/jpeg",
        0.8,
      ),
    );
    const id = uuid();
    chosen.set(id, await blob.arrayBuffer());
    const frame = button("Remove", () => {
      chosen.delete(id);
      frame.remove();
    });
    frame.prepend(thumbnail(chosen.get(id)));
    part(form, "chosen").append(frame);
  };
  input.onchange = () => {
    for (const file of input.files ?? [])
      shrinking = shrinking.then(() => add(file)).catch((error) => tell(error.message, "bad"));
    input.value = "";
  };
  /** @param {Pick<Entry, "drive_id" | "drive_name" | "owner">} of @param {string} [after] their record @returns {Promise<Entry[]>} */
  return async ({ drive_id, drive_name, owner }, after) => {
    await shrinking;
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

// What is done to a drive now and then: photos, its tag, its status, and the office pages.

import { button, fill, go, link, main, part } from "../parts/dom.js";
import { keepDraft, onSave, refuseIf, setDraft, typedIn } from "../parts/forms.js";
import { photoField } from "../parts/photos.js";
import { about, recordEntry } from "../parts/recording.js";
import { fetchDrive } from "../store/fleet.js";
import { change } from "../store/server.js";
import { save } from "../store/sync.js";
import { checklist } from "../tables.js";
import { codeIn } from "../tags.js";
import { showAbout } from "./work.js";

const OFFICE = {
  "/label": "Print label",
  "": "Chart and report",
  "/review": "Drive review",
  "/resheave": "Change the speed",
};

/** @param {Copy} drive @param {Me} me */
export function manage(drive, me) {
  const { id, status } = drive;
  const tagForm = showAbout("manage", "Manage", drive);
  const writes = me.role !== "viewer";
  const done = (/** @type {string} */ told) => go(`/d/${id}`, { replace: true, told });
  const office = drive.unsent
    ? []
    : Object.entries(OFFICE).map(([path, text]) => link("a.button", `/drives/${id}${path}`, text));
  fill(main, {
    links: [
      writes &&
        link(
          "a.button",
          drive.unsent ? "/phone" : `/d/${id}/edit`,
          drive.unsent ? "Edit once it is sent" : "Edit drive",
        ),
      ...office,
    ],
  });
  part(main, "writes").hidden = !writes;

  /** @param {string} kind @param {string} text */
  const setStatus = (kind, text) =>
    button(text, async () => {
      const note = prompt(`${text}: ${drive.name}. Add a note if you like.`);
      if (note === null) return;
      await save([recordEntry(drive, me, { kind, note })]);
      done(`${checklist.kinds[kind]}.`);
    });
  fill(main, {
    status: [
      status === "in_service"
        ? setStatus("out_of_service", "Take out of service")
        : setStatus("in_service", "Put back in service"),
      status !== "retired" && setStatus("retire", "Retire"),
    ],
  });

  keepDraft(tagForm, `${id} tag`);
  onSave(tagForm, async (pressed) => {
    const tag = pressed?.dataset.tag ?? codeIn(typedIn(tagForm).tag);
    if (!tag) refuseIf({ tag: "Type the 8 characters under the blank tag's QR code." });
    const now = await change("PATCH", `/drives/${id}`, { tag });
    setDraft(`${id} tag`);
    await fetchDrive(id).catch(() => {});
    done(`The tag is now ${now.tag}.`);
  });

  const photoForm = /** @type {HTMLFormElement} */ (part(main, "pictures"));
  keepDraft(photoForm, `${id} photos`);
  const photos = photoField(photoForm, `${id} photos`);
  onSave(photoForm, async () => {
    const chosen = await photos(about(drive, me));
    if (!chosen.length) throw new Error("Add a photo first.");
    await save(chosen);
    setDraft(`${id} photos`);
    done("Photos saved.");
  });
}

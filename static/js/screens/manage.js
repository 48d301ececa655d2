// The Manage screen, for occasional tasks: a drive's photos, tag and status, and its office pages.

import { throwIfErrors } from "../belts/wording.js";
import { keepDraft } from "../forms/drafts.js";
import { assignTag } from "../forms/drive/tagging.js";
import { PhotoField } from "../forms/photo-field.js";
import { onSave } from "../forms/saving.js";
import { typedIn } from "../forms/values.js";
import { askUser } from "../page/dialog.js";
import { button, fill, link, main, part, theForm } from "../page/dom.js";
import { backToDrive, go, show } from "../page/screen.js";
import { draftKey, dropDraft } from "../store/drafts.js";
import { entryContext, recordEntry } from "../store/entries.js";
import { fetchDrive } from "../sync/fetch-drive.js";
import { change } from "../sync/server.js";
import { save } from "../sync/sync.js";
import { checklist } from "../tables.js";
import { codeIn } from "../upkeep/tag-codes.js";
import { askToDiscard } from "../views/unsent.js";

const OFFICE = {
  "/label": "Print label",
  "": "Chart and report",
  "/review": "Drive review",
  "/resheave": "Change the speed",
};
/** @type {Record<string, string>} */
const CHANGES = {
  out_of_service: "Take out of service",
  in_service: "Put back in service",
  retire: "Retire",
};
/** @type {Record<string, string[]>} For each status, the kinds of record that can follow. */
const NEXT_STATUSES = {
  in_service: ["out_of_service", "retire"],
  out_of_service: ["in_service", "retire"],
  retired: ["in_service"],
};

/** @param {Visit} visit */
function links({ drive: { id, unsent }, me }) {
  const canWrite = me.role !== "viewer";
  const discard = async () => {
    if (await askToDiscard({ id, type: "drive" }))
      go("/", { replace: true, bannerText: "Discarded." });
  };
  const office = Object.entries(unsent ? {} : OFFICE);
  return [
    canWrite && link("a.button", `/d/${id}/edit`, "Edit drive"),
    canWrite && unsent && button("Discard drive", discard),
    ...office.map(([path, text]) => link("a.button", `/drives/${id}${path}`, text)),
    canWrite && link("a.button", `/d/${id}/edit?place`, "Set its place"),
  ];
}

/**
 * @param {Visit} visit
 * @param {string} kind
 */
async function changeStatus({ drive, me }, kind) {
  const title = `${CHANGES[kind]}?`;
  const note = await askUser({ title, text: drive.name, label: "Note, if any", action: "Yes" });
  if (note === undefined) return;
  await save([recordEntry(drive, me, { kind, note })]);
  backToDrive(drive.id, `${checklist.kinds[kind]}.`);
}

/**
 * @param {HTMLFormElement} form
 * @param {Visit} visit
 */
function tagForm(form, { drive, me }) {
  const key = draftKey(me, "tag", drive.id);
  keepDraft(form, key);
  part(form, "mint").hidden = Boolean(drive.unsent);
  onSave(form, async (pressed) => {
    if (pressed === part(form, "mint")) return makeNewTag(drive);
    const tag = codeIn(typedIn(form).tag);
    if (!tag) throwIfErrors({ tag: "Type the 8 characters under the blank tag's QR code." });
    await assignTag(String(tag), drive, me);
    dropDraft(key);
  });
}

/**
 * Asks the server for a new tag. This needs signal, because only the server can create tags.
 * @param {Copy} drive
 */
async function makeNewTag({ id }) {
  const { tag } = await change("PATCH", `/drives/${id}`, { tag: "new" });
  await fetchDrive(id).catch(() => {});
  backToDrive(id, `The tag is now ${tag}.`);
}

/**
 * @param {HTMLFormElement} form
 * @param {Visit} visit
 */
function photoForm(form, { drive, me }) {
  const key = draftKey(me, "photos", drive.id);
  keepDraft(form, key);
  const photos = new PhotoField(form, key);
  onSave(form, async () => {
    const chosen = await photos.entries(entryContext(drive, me));
    if (!chosen.length) throw new Error("Add a photo first.");
    await save(chosen);
    dropDraft(key);
    backToDrive(drive.id, "Photos saved.");
  });
}

/**
 * @param {Visit} visit
 * @returns {undefined}
 */
export function open(visit) {
  const { drive, me } = visit;
  show("manage", "Manage", drive);
  const changes = NEXT_STATUSES[drive.status].map((kind) =>
    button(CHANGES[kind], () => changeStatus(visit, kind)),
  );
  fill(main, { links: links(visit), status: changes });
  part(main, "writes").hidden = me.role === "viewer";
  tagForm(theForm(), visit);
  photoForm(/** @type {HTMLFormElement} */ (part(main, "pictures")), visit);
}

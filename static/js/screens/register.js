// The screen for registering a drive, or fixing a registration that the server refused. Scanning a
// blank tag also opens it.

import { keepDraft } from "../forms/drafts.js";
import { asTyped } from "../forms/drive/fields.js";
import { DriveForm, formWithDriveFields } from "../forms/drive/form.js";
import { offerDrives } from "../forms/drive/picker.js";
import { detailsIn, setUpLocationFields } from "../forms/drive/registration.js";
import { offerCopyFromDrive } from "../forms/drive/same-as.js";
import { assignTag, refuseIfTaken } from "../forms/drive/tagging.js";
import { onSave } from "../forms/saving.js";
import { setValues, typedIn } from "../forms/values.js";
import { userAgrees } from "../page/dialog.js";
import { main, part } from "../page/dom.js";
import { backToDrive, show, tell } from "../page/screen.js";
import { setState, state } from "../store/database.js";
import { draftKey, dropDraft } from "../store/drafts.js";
import { driveEntry } from "../store/entries.js";
import { pending } from "../store/fleet.js";
import { uuid } from "../store/uuid.js";
import { save } from "../sync/sync.js";
import { codeIn } from "../upkeep/tag-codes.js";

const SAME_VISIT = 4 * 3600e3; // ms for which the last site is suggested again

/** Returns the id, from the URL, of a draft to finish or a refused registration to fix. */
function wantedId() {
  const asked = new URLSearchParams(location.search);
  return asked.get("draft") ?? asked.get("mend") ?? "";
}

/** @param {State} state */
const recentSite = ({ last_site }) =>
  last_site && Date.now() - last_site.at < SAME_VISIT ? last_site.name : "";

/**
 * @param {string} tag
 * @param {Me} me
 * @param {State} phoneState
 */
function offerBlankTag(tag, me, phoneState) {
  const partial = phoneState.sites?.length || !phoneState.synced_at;
  const warning = " This phone holds only part of the fleet, so the tag may be in use.";
  tell(
    `Tag ${tag} is blank. Register its drive, or put it on one that is here.${partial ? warning : ""}`,
    "",
  );
  const fold = part(main, "existing");
  fold.hidden = false;
  offerDrives(
    fold,
    () => recentSite(phoneState),
    async (card) => {
      const question = { title: `Put tag ${tag} on ${card.name}?`, action: "Put it on" };
      const text = "Its old tag will still open it.";
      if (await userAgrees({ ...question, text })) await assignTag(tag, card, me);
    },
  );
}

/**
 * @param {DriveForm} driveForm
 * @param {string} id
 * @param {Me} me
 */
async function register(driveForm, id, me) {
  const typedTag = typedIn(driveForm.form).tag;
  const tag = typedTag ? codeIn(typedTag) : undefined;
  const isMistyped = typedTag && !tag;
  const fault = { tag: "This is not a tag's code. Check its 8 characters." };
  const details = detailsIn(driveForm, isMistyped ? fault : {});
  await refuseIfTaken(tag, id);
  await save([driveEntry(id, { ...details, tag }, me)]);
  setState({ last_site: { name: String(details.site), at: Date.now() } }).catch(() => {});
  return tag ? "Drive saved." : "Drive saved. Print its label under Manage.";
}

/** @type {OpenScreen} */
export async function open({ me, tag: blankTag }) {
  const refusedEntry = (await pending()).find(({ id, refused }) => refused && id === wantedId());
  const phoneState = await state();
  show("register", "Register a drive");
  const form = formWithDriveFields();
  const [id, key] = [refusedEntry?.id ?? uuid(), draftKey(me, "register", wantedId())];
  const fresh = { units: me.units, site: recentSite(phoneState), tag: blankTag };
  setValues(form, refusedEntry ? asTyped(/** @type {Fields} */ (refusedEntry.body)) : fresh);
  keepDraft(form, key);
  // Overwrite any tag restored from an abandoned draft, since it belongs to another machine.
  if (refusedEntry) tell(String(refusedEntry.refused?.error), "bad");
  else setValues(form, { tag: blankTag });
  if (blankTag) offerBlankTag(blankTag, me, phoneState);
  const driveForm = new DriveForm(form);
  setUpLocationFields(driveForm);
  offerCopyFromDrive(driveForm);
  onSave(form, async () => {
    const bannerText = await register(driveForm, id, me);
    dropDraft(key);
    backToDrive(id, bannerText);
  });
  return undefined;
}

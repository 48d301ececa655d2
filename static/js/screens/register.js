// Registering a drive, or mending a registration that the server refused. A blank tag comes here.

import { keepDraft } from "../forms/drafts.js";
import { asTyped } from "../forms/drive/fields.js";
import { DriveForm, formWithDriveFields } from "../forms/drive/form.js";
import { offerDrives } from "../forms/drive/picker.js";
import { detailsIn, helpWithThePlace } from "../forms/drive/registration.js";
import { offerSameAs } from "../forms/drive/same-as.js";
import { putTagOn, refuseIfTaken } from "../forms/drive/tagging.js";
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

const SAME_VISIT = 4 * 3600e3; // ms for which the last site is offered again

/** The id of a draft to finish, or of a refused registration to correct. */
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
 * @param {State} held
 */
function offerTheBlank(tag, me, held) {
  const partial = held.sites?.length || !held.synced_at;
  const doubt = " This phone holds only part of the fleet, so the tag may be in use.";
  tell(
    `Tag ${tag} is blank. Register its drive, or put it on one that is here.${partial ? doubt : ""}`,
    "",
  );
  const fold = part(main, "existing");
  fold.hidden = false;
  offerDrives(
    fold,
    () => recentSite(held),
    async (card) => {
      const question = { title: `Put tag ${tag} on ${card.name}?`, action: "Put it on" };
      const text = "Its old tag will still open it.";
      if (await userAgrees({ ...question, text })) await putTagOn(tag, card, me);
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
  const mending = (await pending()).find(({ id, refused }) => refused && id === wantedId());
  const held = await state();
  show("register", "Register a drive");
  const form = formWithDriveFields();
  const [id, key] = [mending?.id ?? uuid(), draftKey(me, "register", wantedId())];
  const fresh = { units: me.units, site: recentSite(held), tag: blankTag };
  setValues(form, mending ? asTyped(/** @type {Fields} */ (mending.body)) : fresh);
  keepDraft(form, key);
  // A tag from an earlier, abandoned form is not the one on this machine.
  if (mending) tell(String(mending.refused?.error), "bad");
  else setValues(form, { tag: blankTag });
  if (blankTag) offerTheBlank(blankTag, me, held);
  const driveForm = new DriveForm(form);
  helpWithThePlace(driveForm);
  offerSameAs(driveForm);
  onSave(form, async () => {
    const told = await register(driveForm, id, me);
    dropDraft(key);
    backToDrive(id, told);
  });
  return undefined;
}

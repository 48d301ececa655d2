// The three uses of the drive form: calculate, register and edit.

import { say } from "../belts/wording.js";
import { control, element, fill, go, main, part, show, tell, template } from "../parts/dom.js";
import { asTyped, driveForm } from "../parts/drive-form.js";
import {
  keepDraft,
  onSave,
  refuseIf,
  setDraft,
  setValues,
  showFaults,
  typedIn,
} from "../parts/forms.js";
import { addReadingFields, judgeForm } from "../parts/readings.js";
import { about } from "../parts/recording.js";
import { state } from "../store/database.js";
import { cards, fetchDrive, find, pending } from "../store/fleet.js";
import { uuid } from "../store/outbox.js";
import { firstReminders } from "../store/pending.js";
import { change } from "../store/server.js";
import { save } from "../store/sync.js";
import { fields as known } from "../tables.js";
import { codeIn } from "../tags.js";
import { showAbout } from "./work.js";

/** The screen's form, with the drive's fields put into it. */
function theForm() {
  const form = /** @type {HTMLFormElement} */ (main.querySelector("form"));
  part(form, "fields").append(template("fields"));
  return form;
}

/** @param {Me | undefined} me */
export function calculator(me) {
  show("calculator", "Calculator");
  const form = theForm();
  addReadingFields(part(form, "found"), "found", 1, {});
  setValues(form, { units: me?.units ?? "us" });
  keepDraft(form, "calc");
  driveForm(form, (targets) => {
    part(form, "try").hidden = !targets;
    const typed = typedIn(form);
    const faults =
      targets && judgeForm(form, { found: typed.found }, targets, Boolean(typed.new_belts)).faults;
    if (faults) showFaults(form, faults);
  });
  form.onsubmit = (event) => event.preventDefault();
  part(form, "keep").hidden = !me || me.role === "viewer";
  part(form, "keep").onclick = () => {
    setDraft("register", typedIn(form));
    go("/register");
  };
}

/** The fields, name and site once all are sound. @param {HTMLFormElement} form @param {ReturnType<typeof driveForm>} outcome */
async function checked(form, outcome) {
  const { faults, drive, targets } = await outcome();
  const { name, site, tag } = typedIn(form);
  const code = tag ? codeIn(tag) : undefined;
  refuseIf({
    ...(!name && { name: say("required") }),
    ...(tag && !code && { tag: "This is not a tag's code. Check its 8 characters." }),
    ...faults,
  });
  return { name, site, tag: code, targets, fields: /** @type {Drive} */ (drive).fields };
}

/** @param {HTMLFormElement} form */
async function suggestSites(form) {
  const sites = new Set((await cards()).map(({ site }) => site));
  fill(form, { sites: [...sites].map((site) => site && element("option", site)) });
}

/** Register a drive, or mend a registration that the server refused. @param {Me} me @param {string} [blankTag] */
export async function register(me, blankTag) {
  const mending = (await pending()).find(
    ({ id, refused }) => refused && id === new URLSearchParams(location.search).get("mend"),
  );
  const { sites, synced_at } = await state();
  show("register", "Register a drive");
  const form = theForm();
  const key = mending?.id ?? "register";
  setValues(form, mending ? asTyped(/** @type {Fields} */ (mending.body)) : { units: me.units });
  keepDraft(form, key);
  // A tag from an earlier, abandoned form is not the one on this machine.
  if (!mending) setValues(form, { tag: blankTag });
  if (blankTag) {
    const doubt =
      sites?.length || !synced_at
        ? " This phone holds only part of the fleet, so the tag may be in use."
        : "";
    tell(`Tag ${blankTag} is blank. Register its drive.${doubt}`, "");
  } else if (mending) tell(String(mending.refused?.error), "bad");
  const outcome = driveForm(form);
  suggestSites(form);
  onSave(form, async () => {
    const { name, site, tag, fields, targets } = await checked(form, outcome);
    const holder = tag && !mending && (await find(tag));
    if (holder) refuseIf({ tag: `This tag is already on ${holder.name}.` });
    const id = mending?.id ?? uuid();
    const at = new Date().toISOString();
    const interval_days = Number(fields.interval_days ?? me.interval_days);
    const copy = {
      id,
      name,
      site,
      tag,
      fields,
      targets,
      interval_days,
      status: "in_service",
      revision: 1,
      reminders: firstReminders(at),
      unsent: true,
    };
    await save([
      {
        id,
        type: "drive",
        ...about(copy, me),
        body: { name, site, tag, ...fields, registered_at: at },
        copy,
      },
    ]);
    setDraft(key);
    go(`/d/${id}`, {
      replace: true,
      told: tag ? "Drive saved." : "Drive saved. Print its label under Manage.",
    });
  });
}

/** Needs signal, so that two people cannot overwrite each other unawares. @param {Copy} drive */
export function edit(drive) {
  showAbout("register", "Edit drive", drive);
  const form = theForm();
  const key = `${drive.id} edit ${drive.revision}`;
  control(form, "tag").closest(".field")?.remove();
  setValues(form, { ...asTyped(drive.fields), name: drive.name, site: drive.site });
  keepDraft(form, key);
  const outcome = driveForm(form);
  suggestSites(form);
  onSave(form, async () => {
    const { name, site, fields } = await checked(form, outcome);
    const cleared = Object.fromEntries(Object.keys(known.drive).map((field) => [field, null]));
    const now = await change("PATCH", `/drives/${drive.id}`, {
      ...cleared,
      ...fields,
      name,
      site,
      revision: drive.revision,
    });
    setDraft(key);
    await fetchDrive(drive.id).catch(() => {});
    go(`/d/${drive.id}`, {
      replace: true,
      told:
        now.revision > drive.revision
          ? `Saved as revision ${now.revision}.`
          : "Nothing was changed.",
    });
  });
}

// The screens for other work on a drive: new belts, an inspection, a note.

import { say } from "../belts/wording.js";
import { checkForm } from "../parts/check.js";
import { control, element, fill, go, link, main, part, show, template } from "../parts/dom.js";
import { keepDraft, onSave, refuseIf, setDraft, typedIn } from "../parts/forms.js";
import { photoField } from "../parts/photos.js";
import { about, commonFields, recordEntry, showLastMeter } from "../parts/recording.js";
import { save } from "../store/sync.js";
import { checklist } from "../tables.js";

/** Show a screen about a drive, and give its form. @param {string} name @param {string} title @param {Copy} drive */
export function showAbout(name, title, drive) {
  show(name, title);
  main.prepend(link("a.back", `/d/${drive.id}`, `‹ ${drive.name}`));
  return /** @type {HTMLFormElement} */ (main.querySelector("form"));
}

/**
 * @param {HTMLFormElement} form @param {Copy} drive @param {Me} me @param {string} title
 * @param {(typed: Record<string, string>, faults: Faults, photos: number) => Record<string, unknown>} content
 */
function saveWithPhotos(form, drive, me, title, content) {
  const key = `${drive.id} ${title}`;
  keepDraft(form, key);
  showLastMeter(form, drive);
  const photos = photoField(form, key);
  onSave(form, async () => {
    const typed = typedIn(form);
    /** @type {Faults} */
    const faults = {};
    const count = (await photos(about(drive, me))).length;
    const entry = recordEntry(drive, me, {
      ...commonFields(typed, faults),
      ...content(typed, faults, count),
    });
    refuseIf(faults);
    await save([entry, ...(await photos(entry, entry.id))]);
    setDraft(key);
    go(`/d/${drive.id}`, { replace: true, told: `${title} saved.` });
  });
}

/** @param {Copy} drive @param {Me} me */
export function newBelts(drive, me) {
  const form = showAbout("belts", "New belts", drive);
  if (drive.targets) checkForm(form, drive, drive.targets, me, true);
  else
    form.replaceWith(
      element(
        "p.notice",
        "This needs the drive's targets, which come with the next sync. Save a note for now.",
      ),
    );
}

/** The checklist items that concern this drive, and any that are open on it. @param {Copy} drive */
function applicable({ fields, targets, reminders = [] }) {
  const belts = Number(fields.belts);
  const band = Number(targets?.ribs) > 1;
  /** @type {Record<string, unknown>} */
  const has = {
    separate: !band,
    several: belts > 1,
    strands: belts > 1 || band,
    band,
    idler: fields.idler && fields.idler !== "none",
    skid: fields.separate_skid,
    slush: fields.service === "slush_pump" || fields.flow,
  };
  return Object.entries(checklist.items).filter(
    ([key, { only }]) => !only || has[only] || reminders.some(({ item }) => item === key),
  );
}

/** @param {Copy} drive @param {Me} me */
export function inspection(drive, me) {
  const form = showAbout("inspection", "Inspection", drive);
  const items = applicable(drive);
  const open = (drive.reminders ?? []).map(({ item }) => item);
  for (const [key, { check, clause, limit, remedy }] of items) {
    const row = template("item");
    const was = open.includes(key) && element("span.badge", "Open defect");
    fill(row, { check: [check, element("small", ` ${clause}`), was], limit, remedy });
    for (const input of row.querySelectorAll("input")) input.name = key;
    part(form, "items").append(row);
  }
  part(form, "rest").onclick = () => {
    const typed = typedIn(form);
    // An open defect is never closed in passing: it needs its own answer.
    for (const [key] of items.filter(([key]) => !typed[key] && !open.includes(key)))
      control(form, key).checked = true;
    form.dispatchEvent(new Event("input"));
  };
  saveWithPhotos(form, drive, me, "Inspection", (typed, faults) => {
    const answered = (/** @type {string | undefined} */ answer) =>
      items.filter(([key]) => typed[key] === answer);
    const [first] = answered(undefined);
    if (first) faults.items = `Answer every item. Next: “${first[1].check}”.`;
    return {
      kind: "inspection",
      passed: answered("ok").map(([key]) => key),
      failed: answered("fault").map(([key]) => key),
    };
  });
}

/** @param {Copy} drive @param {Me} me */
export function note(drive, me) {
  saveWithPhotos(
    showAbout("note", "Note or hours", drive),
    drive,
    me,
    "Note",
    (typed, faults, photos) => {
      if (!typed.note && typed.hour_meter) return { kind: "hours" };
      if (!typed.note && !photos) faults.note = say("required");
      return { kind: "note", note: typed.note || "Photo" };
    },
  );
}

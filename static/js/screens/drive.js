// One drive: its targets, the check, what is due and its history.

import { readDrive } from "../belts/drive.js";
import { targetsFor } from "../belts/methods.js";
import { noting } from "../belts/wording.js";
import { checkForm } from "../parts/check.js";
import { button, element, fill, go, link, main, part, show, tell } from "../parts/dom.js";
import { gallery } from "../parts/photos.js";
import { recordEntry } from "../parts/recording.js";
import { explanation } from "../parts/targets.js";
import { reminderLine, timeline } from "../parts/timeline.js";
import { fetchDrive, find, pending } from "../store/fleet.js";
import { byUrgency, isDue } from "../store/pending.js";
import { ROOT } from "../store/server.js";
import { save } from "../store/sync.js";
import { checklist } from "../tables.js";
import { pressing, siteAnd } from "./home.js";

/** @param {Copy} drive @param {Me} me @param {Shown} record */
async function voidRecord(drive, me, record) {
  const reason = prompt(
    `Why is this ${checklist.kinds[record.kind].toLowerCase()} wrong? It stays in the history, struck out.`,
  )?.trim();
  if (reason === "") tell("Not voided: a reason is needed.", "bad");
  if (!reason) return;
  const after = (await pending()).find(({ id }) => id.startsWith(record.id))?.id;
  await save([{ ...recordEntry(drive, me, { kind: "void", voids: record.id, reason }), after }]);
}

/** @param {Copy} drive @param {Me} me @param {Reminder} reminder */
function openItem(drive, me, reminder) {
  const { item } = reminder;
  const repair = () => save([recordEntry(drive, me, { kind: "repair", passed: [item] })]);
  return element(
    "li",
    reminderLine(reminder),
    item && element("p", checklist.items[item]?.remedy),
    item && me.role !== "viewer" && button("It is put right", repair),
  );
}

/** @param {Copy} drive @param {string} [scanned] */
function remarks({ status, clash, tag, unsent, targets, label_out_of_date }, scanned) {
  return [
    status !== "in_service" && `This drive is ${status.replaceAll("_", " ")}.`,
    unsent && "Registered on this phone, and not yet sent.",
    !targets && "This method's targets come from the server. They will appear after a sync.",
    clash &&
      `Two drives were registered on tag ${clash}. Check that this is the right one, and settle it on the Fleet page.`,
    scanned && tag && scanned !== tag && `That tag has been replaced by ${tag}.`,
    label_out_of_date && "Any label printed earlier is out of date. Go by this screen.",
  ].map((text) => text && element("p.notice", text));
}

/** @param {Copy} first @param {Me} me @param {string} [scanned] the tag that opened it */
export function driveScreen(first, me, scanned) {
  const { id, targets, fields } = first;
  const writes = me.role !== "viewer";
  show("drive", first.name);
  const form = /** @type {HTMLFormElement} */ (main.querySelector("form"));
  if (targets) {
    checkForm(form, first, targets, me, false);
    const steps = targets.working ?? noting({}, () => targetsFor(readDrive(fields)).working) ?? [];
    fill(main, { explanation: explanation(targets, fields, steps) });
  } else form.hidden = true;
  const paths = { belts: "New belts", inspect: "Inspect", note: "Note or hours", manage: "Manage" };
  fill(main, {
    actions: Object.entries(paths).map(
      ([path, text]) => (writes || path === "manage") && link("a.button", `/d/${id}/${path}`, text),
    ),
  });

  let drawn = "";
  /** @param {Copy} drive */
  const draw = (drive) => {
    if (drawn === JSON.stringify(drive)) return;
    drawn = JSON.stringify(drive);
    fill(main, {
      about: siteAnd(drive, targets?.belts_in_words, drive.tag),
      remarks: remarks(drive, scanned),
      due: pressing(drive).filter(isDue).slice(0, 1).map(reminderLine),
      reminders: [...(drive.reminders ?? [])]
        .sort(byUrgency)
        .map((reminder) => openItem(drive, me, reminder)),
      pictures: gallery(drive.photos),
      history: timeline(drive, writes ? (record) => voidRecord(drive, me, record) : undefined),
    });
    part(main, "open").hidden = !drive.reminders?.length;
    if (drive.more && Number(drive.history?.length) < 100) fetchDrive(id).catch(() => {});
  };
  draw(first);
  return {
    async refresh() {
      const drive = await find(id);
      if (!drive || !form.isConnected) return;
      if (drive.revision === first.revision && Boolean(drive.targets) === Boolean(targets))
        draw(drive);
      else
        go(location.pathname.slice(ROOT.length), {
          replace: true,
          told: "This drive's details have just been updated.",
        });
    },
  };
}

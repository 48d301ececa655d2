// Putting a blank tag on a drive.

import { refuseIf } from "../../belts/wording.js";
import { backToDrive } from "../../page/screen.js";
import { tagEntry } from "../../store/entries.js";
import { find } from "../../store/fleet.js";
import { save } from "../../sync/sync.js";

/**
 * @param {string | undefined} tag
 * @param {string} id the drive that it is meant for
 */
export async function refuseIfTaken(tag, id) {
  const holder = tag && (await find(tag));
  if (holder && holder.id !== id) refuseIf({ tag: `This tag is already on ${holder.name}.` });
}

/**
 * @param {string} tag
 * @param {Pick<Card, "id" | "name">} drive
 * @param {Me} me
 */
export async function putTagOn(tag, drive, me) {
  await refuseIfTaken(tag, drive.id);
  await save([tagEntry(drive, me, tag)]);
  backToDrive(drive.id, `The tag is now ${tag}.`);
}

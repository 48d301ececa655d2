// Shows what to read before working on a drive: its notes, its status, and any disputed edits.

import { button, element } from "../page/dom.js";
import { fetchDrive } from "../sync/fetch-drive.js";
import { change } from "../sync/server.js";

/**
 * @param {Copy} drive
 * @param {string} [scanned] the tag that was scanned to open the drive
 */
function statusLines(drive, scanned) {
  const { status, clash, tag, unsent, edit_unsent, label_out_of_date } = drive;
  const isReplaced = scanned && tag && scanned !== tag;
  return [
    status !== "in_service" && `This drive is ${status.replaceAll("_", " ")}.`,
    unsent && "Registered on this phone, and not yet sent.",
    !unsent && edit_unsent && "Changed on this phone, and not yet sent.",
    clash &&
      `Two drives were registered on tag ${clash}. Check that this is the right one, and settle it on the Fleet page.`,
    isReplaced && `That tag has been replaced by ${tag}.`,
    label_out_of_date && "Any label printed earlier is out of date. Go by this screen.",
  ];
}

/**
 * @param {Copy} drive
 * @param {NonNullable<Copy["disputes"]>[number]} dispute
 * @param {boolean} maySettle
 */
function disputeNotice(drive, { id, by, lines }, maySettle) {
  /** @param {boolean} apply */
  const settle = (apply) => async () => {
    await change("POST", `/disputes/${id}`, { apply });
    await fetchDrive(drive.id);
  };
  const answers = [
    button("Keep it as it is", settle(false)),
    button(`Use what ${by} gave`, settle(true)),
  ];
  return element(
    "div.notice.bad",
    "Two people changed this drive at the same time. Which is right?",
    ...lines.map((line) => element("p", element("b", line))),
    maySettle && element("div.grid", ...answers),
  );
}

/**
 * @param {Visit} visit
 * @returns {Child[]}
 */
export function remarks({ drive, me, tag }) {
  const { notes } = drive.fields;
  return [
    ...(drive.disputes ?? []).map((dispute) => disputeNotice(drive, dispute, me.role !== "viewer")),
    Boolean(notes) && element("p.notice.multiline", String(notes)),
    ...statusLines(drive, tag).map((text) => text && element("p.notice", text)),
  ];
}

// The form for recording a tension check or new belts.

import { inPlaceOfRange, measuresOf, unitOfLimits } from "../../belts/tension/limits.js";
import { control, fill, link, part } from "../../page/dom.js";
import { draft, draftKey } from "../../store/drafts.js";
import { isRunningIn } from "../../upkeep/record.js";
import { DANGER } from "../../upkeep/reminders.js";
import { showLockOut } from "../../views/lock-out.js";
import { cautions, offersTable } from "../../views/notices.js";
import { dials } from "../../views/targets.js";
import { signAndWord } from "../../views/verdict.js";
import { dated } from "../drafts.js";
import { addKeys } from "../keys.js";
import { showFaults } from "../saving.js";
import { typedIn } from "../values.js";
import { commonFields, setUpRecordForm } from "./common-fields.js";
import { offerPlucking, withPlucks } from "./plucking.js";
import { addReadingFields, judgeForm, offerGaugeUnits } from "./readings.js";

/** @typedef {ReturnType<typeof withPlucks>} Judged */

/** @param {Typed} typed */
export const aboutNewBelts = ({ make, reason, matched }) => ({
  make,
  reason,
  matched: matched ? matched === "true" : undefined,
});

/**
 * @param {Judged} judged
 * @returns {import("../saving.js").Confirmation | undefined}
 */
function confirmReading(judged) {
  const field = /** @type {const} */ (["found", "left"]).find((side) =>
    judged[side]?.warnings.some(({ code }) => code === "unlikely_reading"),
  );
  return field && { field, question: "Is that reading right?", keepLabel: "Yes, keep it" };
}

/**
 * Returns whether the drive has a danger reminder caused by its tension, as opposed to a defect.
 * @param {Copy} drive
 */
const isInDanger = ({ reminders = [] }) =>
  reminders.some(({ urgency, item }) => urgency === DANGER && !item);

/**
 * Asks for confirmation if some belts have no reading. A single reading may represent the whole
 * set, unless the drive has a tension danger that another belt could still be causing.
 * @param {Judged} judged
 * @param {Copy} drive
 * @returns {import("../saving.js").Confirmation | undefined}
 */
function confirmUnreadBelts({ found, left }, drive) {
  const [read, belts] = [(left ?? found)?.readings.length ?? 0, Number(drive.fields.belts)];
  if (!read || read >= belts || (read === 1 && !isInDanger(drive))) return undefined;
  const why = isInDanger(drive) ? " One of the others may still be above its maximum." : "";
  return {
    field: `${left ? "left" : "found"}${read > 1 ? read : ""}`,
    question: `Only ${read} of the ${belts} belts ${read > 1 ? "have" : "has"} a reading.${why}`,
    fixLabel: "Read the rest",
    keepLabel: "Save without them",
  };
}

/**
 * @param {Judged} judged
 * @returns {import("../saving.js").Confirmation | undefined}
 */
function confirmUnjudgedPluck({ found, left, plucked }) {
  if (!found || left || !plucked?.left) return undefined;
  return {
    field: "left",
    question:
      "The as-left pluck has no verdict, so the belts would be recorded as they were found.",
    fixLabel: "Gauge them",
    keepLabel: "Save as found",
  };
}

/**
 * @param {Judged} judged
 * @param {boolean} newBelts
 * @returns {FieldErrors}
 */
function whatIsMissing({ found, left, limits, slack, plucked }, newBelts) {
  if (!found && !left) return newBelts || plucked ? {} : { found: "Type the reading." };
  if (limits.measure !== "length" || slack) return {};
  return { slack_length: "Tape the band slack first: a used band has grown." };
}

/**
 * @param {Judged} judged
 * @param {boolean} newBelts
 */
function savedInWords({ found, left, plucked }, newBelts) {
  const saved = newBelts ? "New belts saved" : "Check saved";
  const last = left ?? found;
  if (!last && plucked && !newBelts)
    return "The phone's reading is saved. It does not count as a check.";
  const verdict = last ? `: ${signAndWord(last.shown_verdict)}` : "";
  return `${saved}${verdict}. Put the guard back on.`;
}

export class CheckForm {
  /**
   * @param {HTMLFormElement} form
   * @param {Visit} visit
   * @param {Targets} targets
   * @param {boolean} newBelts
   */
  constructor(form, visit, targets, newBelts) {
    this.form = form;
    /** Replace this after a sync, because its history says whether the belts are in break-in. */
    this.drive = visit.drive;
    this.targets = targets;
    this.newBelts = newBelts;
    this.canWrite = visit.me.role !== "viewer";
    /** The unit of the numbers that are on the screen. */
    this.unit = "";
    const job = newBelts ? "belts" : "check";
    this.draftKey = draftKey(visit.me, job, visit.drive.id);
    this.addFields(draft(this.draftKey)?.values ?? {});
    setUpRecordForm(form, visit, job, (typed, faults) => this.recording(typed, faults));
    form.addEventListener("input", () => this.update());
    this.update();
  }

  /** @param {Typed} earlier */
  addFields(earlier) {
    const { form, drive, targets } = this;
    for (const side of this.newBelts ? ["left"] : ["found", "left"]) {
      const oneEach = `${side}1` in earlier || isInDanger(drive);
      addReadingFields(part(form, side), side, Number(drive.fields.belts), oneEach);
      offerPlucking(form, side, drive);
    }
    offerGaugeUnits(form, targets);
    const slack = control(form, "slack_length");
    if (measuresOf(targets)[0] === "length") addKeys(form, slack);
    else slack.closest(".field")?.remove();
    showLockOut(form, drive);
    part(form, "entry").hidden = !this.canWrite || drive.status === "retired";
  }

  /** @param {Limits} shown */
  showTargets(shown) {
    const { form, drive, targets, newBelts } = this;
    fill(form, { dials: dials(targets, shown, newBelts) });
    if (this.unit === unitOfLimits(shown)) return;
    this.unit = unitOfLimits(shown);
    const lines = cautions(targets, this.unit, newBelts ? ["gauge_size_new"] : []);
    const edit = `/d/${drive.id}/edit`;
    const links = [
      offersTable(targets) &&
        link("a.button.wide", `${edit}?method=table`, "Use the makers' table"),
      inPlaceOfRange(shown) && link("a.button.wide", edit, "Check the drive's details"),
    ];
    fill(form, { cautions: [...lines, ...(this.canWrite ? links : [])] });
  }

  update() {
    const { form, drive, targets, newBelts } = this;
    const typed = typedIn(form);
    const common = commonFields(dated(typed, this.draftKey), {});
    const stage = { newBelts, runningIn: isRunningIn(drive, common) };
    const byGauge = judgeForm(form, typed, targets, stage);
    const judged = withPlucks(form, byGauge, { drive, targets, typed }, stage);
    this.showTargets(judged.shown);
    const anyReading = Object.keys(typed).some((name) => typed[name] && /found|left/.test(name));
    part(form, "left").hidden = !newBelts && !anyReading;
    part(form, "pluck-left").hidden = part(form, "left").hidden;
    fill(form, { problem: "" });
    showFaults(form, judged.faults);
    return judged;
  }

  /**
   * @param {Typed} typed
   * @param {FieldErrors} faults
   * @returns {import("./common-fields.js").Recording}
   */
  recording(typed, faults) {
    const { newBelts } = this;
    const judged = this.update();
    Object.assign(faults, whatIsMissing(judged, newBelts), judged.faults);
    const content = {
      kind: newBelts ? "install" : "check",
      units: this.targets.units,
      found: judged.found?.readings,
      left: judged.left?.readings,
      measure: judged.limits.measure,
      slack_length: judged.slack,
      plucked: judged.plucked,
      ...(newBelts && aboutNewBelts(typed)),
    };
    const confirmations = [
      confirmReading(judged),
      confirmUnjudgedPluck(judged),
      confirmUnreadBelts(judged, this.drive),
    ];
    return { content, bannerText: savedInWords(judged, newBelts), confirmations };
  }
}

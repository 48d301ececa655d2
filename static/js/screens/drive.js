// The drive screen: its targets, the check form, what is due, and its history.

import { fixed } from "../belts/units.js";
import { ignoreInputError } from "../belts/wording.js";
import { directionsTo } from "../device/place.js";
import { CheckForm } from "../forms/record/check.js";
import { askUser } from "../page/dialog.js";
import { button, element, fill, link, main, part, template, theForm } from "../page/dom.js";
import { redraw, show, tell } from "../page/screen.js";
import { placeOf } from "../store/card.js";
import { recordEntry } from "../store/entries.js";
import { find, pending } from "../store/fleet.js";
import { dueSoon } from "../store/round.js";
import { fetchDrive } from "../sync/fetch-drive.js";
import { save } from "../sync/sync.js";
import { checklist } from "../tables.js";
import { byUrgency, DANGER, isDue } from "../upkeep/reminders.js";
import { calendarOffer } from "../views/calendar-file.js";
import { chart } from "../views/chart.js";
import { explain } from "../views/explanation.js";
import { gallery } from "../views/gallery.js";
import { historyItems } from "../views/history.js";
import { offerNext } from "../views/next-drive.js";
import { remarks } from "../views/remarks.js";
import { reminderLine } from "../views/reminders.js";
import { siteLine } from "../views/site.js";
import { beltsToOrder } from "../views/targets.js";

const RECORD_FORMS = { belts: "New belts", inspect: "Inspect", note: "Note or hours" };
const ENOUGH_HISTORY = 100;

/**
 * @param {Copy} drive
 * @param {Me} me
 * @param {Shown} record
 */
async function voidRecord(drive, me, record) {
  const reason = await askUser({
    title: `Void this record: ${checklist.kinds[record.kind]}`,
    text: "It stays in the history, struck out.",
    label: "Why is it wrong?",
    whenEmpty: "A reason is needed.",
    action: "Void it",
  });
  if (!reason) return;
  tell("");
  const after = (await pending()).find(({ id }) => id.startsWith(record.id))?.id;
  await save([{ ...recordEntry(drive, me, { kind: "void", voids: record.id, reason }), after }]);
}

/**
 * @param {Copy} drive
 * @param {Me} me
 * @param {string} item
 */
async function markRepaired(drive, me, item) {
  const note = await askUser({
    title: "Has this been repaired?",
    text: checklist.items[item]?.fault ?? item,
    label: "What was done, if you know",
    action: "Yes, it is repaired",
  });
  if (note === undefined) return;
  await save([recordEntry(drive, me, { kind: "repair", passed: [item], note: note || undefined })]);
}

/**
 * @param {Copy} drive
 * @param {Me} me
 * @param {Reminder} reminder
 */
function reminderItem(drive, me, reminder) {
  const { item } = reminder;
  if (!item) return element("li", reminderLine(reminder));
  return element(
    "li",
    reminderLine(reminder),
    element("p", checklist.items[item]?.remedy),
    me.role !== "viewer" && button("Mark repaired", () => markRepaired(drive, me, item)),
  );
}

/**
 * Returns a string that changes when the data behind the screen's forms changes. Numbers are
 * normalized, because a sync may return the same value in a different format.
 * @param {Copy} drive
 */
function basisOf({ name, fields, targets }) {
  const given = Object.entries(fields).filter(([, value]) => value !== "");
  const figures = given.map(
    ([field, value]) => `${field} ${Number(value) ? fixed(Number(value), 6) : value}`,
  );
  return JSON.stringify([name, figures.sort(), Boolean(targets)]);
}

/**
 * Shows the fields that a drive with no targets still needs. Their code is loaded on demand.
 * @param {Visit} visit
 */
async function offerMeasuring(visit) {
  const { drive, me } = visit;
  const [fold, form] = [part(main, "unjudged"), theForm()];
  if (me.role === "viewer" || drive.status === "retired") {
    form.replaceWith(
      element("p.notice", "This drive has not been measured, so it has no targets."),
    );
    return;
  }
  const [{ setUpMeasureForm }, { unjudgedForm }] = await Promise.all([
    import("../forms/drive/editing.js"),
    import("../forms/record/unjudged.js"),
  ]);
  if (!form.isConnected) return;
  fold.append(form);
  fold.hidden = false;
  unjudgedForm(form, visit, false);
  fold.before(template("measure"));
  setUpMeasureForm(theForm(), visit);
}

/**
 * @param {Copy} drive
 * @param {Me} me
 */
function actions({ id, unsent, fields }, me) {
  const place = placeOf(fields);
  const directions = place && { href: directionsTo(place), target: "_blank", rel: "noreferrer" };
  const recordForms = Object.entries(me.role === "viewer" ? {} : RECORD_FORMS);
  return [
    ...recordForms.map(([path, text]) => link("a.button", `/d/${id}/${path}`, text)),
    link("a.button", `/d/${id}/manage`, "Manage"),
    !unsent && link("a.button", `/drives/${id}`, "Chart"),
    !unsent && link("a.button", `/drives/${id}/review`, "Review"),
    directions && Object.assign(element("a.button", "Directions"), directions),
  ];
}

/**
 * Calculates the steps behind the targets, which the server omits when the phone can calculate
 * them. The code for this is loaded after the screen is shown.
 * @param {Fields} fields
 */
async function workingFor(fields) {
  const { readDrive } = await import("../belts/drive.js");
  const { targetsFor } = await import("../belts/tension/methods.js");
  return ignoreInputError(() => targetsFor(readDrive(fields)).working);
}

/**
 * Returns whether new belts are still unsent, in which case the server cannot send their reminders.
 * @param {Copy} drive
 */
const hasUnsentBelts = ({ history = [] }) =>
  history.some(({ kind, unsent }) => kind === "install" && unsent);

/**
 * Returns the most urgent reminder that is due, along with every other danger.
 * @param {Copy} drive
 */
const mostUrgent = (drive) =>
  dueSoon(drive)
    .filter(isDue)
    .filter(({ urgency }, place) => urgency === DANGER || place === 0);

class DriveScreen {
  /** @param {Visit} visit */
  constructor(visit) {
    const { targets } = visit.drive;
    this.visit = visit;
    this.drive = visit.drive;
    this.working = targets?.working;
    this.drawn = "";
    this.form = theForm();
    this.explanation = part(main, "explanation");
    this.isMeasuring = false;
    this.check = targets && new CheckForm(this.form, visit, targets, false);
    this.form.addEventListener("input", () => this.draw());
    this.draw();
    if (targets && !this.working) this.addWorking();
  }

  async addWorking() {
    this.working = await workingFor(this.drive.fields).catch(() => undefined);
    if (this.form.isConnected) this.explain();
  }

  explain() {
    const { targets, fields } = this.drive;
    if (!targets || !this.check) return;
    const whole = { ...targets, working: this.working };
    explain(this.explanation, whole, fields, this.check.unit);
  }

  /** Draws everything except the form, unless nothing has changed. */
  draw() {
    const { drive } = this;
    const { me } = this.visit;
    const unit = this.check?.unit ?? "";
    const drawing = JSON.stringify([drive, unit]);
    if (drawing === this.drawn) return;
    this.drawn = drawing;
    const asset = String(drive.fields.asset ?? "");
    const reminders = [...(drive.reminders ?? [])].sort(byUrgency);
    const onVoid = me.role === "viewer" ? undefined : voidRecord.bind(null, drive, me);
    fill(main, {
      about: siteLine(drive, element("b", beltsToOrder(drive)), drive.tag, asset),
      remarks: remarks({ ...this.visit, drive }),
      due: mostUrgent(drive).map(reminderLine),
      actions: actions(drive, me),
      chart: chart(drive, unit),
      "calendar-now": hasUnsentBelts(drive) && calendarOffer(drive),
      calendar: !hasUnsentBelts(drive) && calendarOffer(drive),
      reminders: reminders.map((reminder) => reminderItem(drive, me, reminder)),
      pictures: gallery(drive.photos),
      history: historyItems(drive, { unit, onVoid }),
    });
    part(main, "open").hidden = !reminders.length;
    this.explain();
    const wantsMore = drive.more && Number(drive.history?.length) < ENOUGH_HISTORY;
    if (wantsMore) fetchDrive(drive.id).catch(() => {});
  }

  async refresh() {
    const first = this.visit.drive;
    const drive = await find(first.id);
    if (!drive || !this.explanation.isConnected) return;
    // This phone's own edit comes back as a new revision with the same fields.
    const isRevised = drive.revision !== first.revision && !first.edit;
    if ((isRevised || basisOf(drive) !== basisOf(first)) && !this.isMeasuring) {
      redraw("This drive's details have just been updated.");
      return;
    }
    this.drive = drive;
    if (this.check) this.check.drive = drive;
    this.draw();
  }
}

/** @type {OpenScreen} */
export async function open(visit) {
  show("drive", visit.drive.name);
  const screen = new DriveScreen(visit);
  await offerNext(visit, part(main, "next"));
  if (visit.drive.targets) return screen;
  await offerMeasuring(visit);
  // Once the user starts typing, a sync must not redraw the form. The server merges the changes.
  theForm()?.addEventListener("input", () => {
    screen.isMeasuring = true;
  });
  return screen;
}

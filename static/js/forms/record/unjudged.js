// The form for a check or new belts on a drive with no targets yet. Readings get no verdict.

import { measureOf, readQuantity } from "../../belts/parsing/quantities.js";
import { unitName } from "../../belts/units.js";
import { collectErrors } from "../../belts/wording.js";
import { control, fill, part } from "../../page/dom.js";
import { withUnit } from "../../page/words.js";
import { draft, draftKey } from "../../store/drafts.js";
import { unitsOf } from "../../upkeep/record.js";
import { showLockOut } from "../../views/lock-out.js";
import { typedIn } from "../values.js";
import { aboutNewBelts } from "./check.js";
import { setUpRecordForm } from "./common-fields.js";
import { addReadingFields, offerGaugeUnits } from "./readings.js";

/**
 * @param {Typed} typed
 * @param {Units} units
 * @param {FieldErrors} faults
 */
function readingsIn(typed, units, faults) {
  const first = withUnit(typed.found || typed.left || "1", typed.measure);
  const measure = measureOf(first) === "frequency" ? "frequency" : "force";
  const [found, left] = ["found", "left"].map((side) => {
    const names = Object.keys(typed).filter((name) => name.startsWith(side) && typed[name]);
    const readings = names.flatMap((name) => {
      const reading = withUnit(typed[name], typed.measure);
      return (
        collectErrors(faults, () => readQuantity(name, reading, units, `${measure}_reading`)) ?? []
      );
    });
    return readings.length ? readings : undefined;
  });
  return { found, left, measure, units };
}

/**
 * @param {HTMLFormElement} form
 * @param {Visit} visit
 * @param {boolean} newBelts
 */
export function unjudgedForm(form, visit, newBelts) {
  const { drive } = visit;
  const [job, units] = [newBelts ? "belts" : "check", unitsOf(drive)];
  for (const side of newBelts ? ["left"] : ["found", "left"]) {
    const oneEach = `${side}1` in (draft(draftKey(visit.me, job, drive.id))?.values ?? {});
    addReadingFields(part(form, side), side, Number(drive.fields.belts ?? 1), oneEach);
  }
  offerGaugeUnits(form);
  control(form, "slack_length").closest(".field")?.remove();
  showLockOut(form, drive);
  fill(form, { dials: "", cautions: "With no targets yet, a reading is kept but not judged." });
  setUpRecordForm(form, visit, job, (typed, faults) => {
    const readings = readingsIn(typed, units, faults);
    if (newBelts) {
      const content = { kind: "install", ...readings, ...aboutNewBelts(typed) };
      return { content, bannerText: "New belts saved." };
    }
    if (!readings.found && !readings.left) faults.found ??= "Type the reading.";
    return { content: { kind: "check", ...readings }, bannerText: "Check saved, unjudged." };
  });
  const showUnit = () => {
    const unit = typedIn(form).measure || unitName("force", units);
    for (const label of form.querySelectorAll("[data-part=inputs] .unit")) {
      label.textContent = ` (${unit})`;
    }
  };
  form.addEventListener("input", showUnit);
  showUnit();
}

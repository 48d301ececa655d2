// The form for a tension check, and for new belts.

import { measureOf } from "../belts/quantities.js";
import { measuresOf, rangeInWords } from "../belts/verdict.js";
import { save } from "../store/sync.js";
import { checklist } from "../tables.js";
import { control, fill, go, part } from "./dom.js";
import { draft, keepDraft, onSave, refuseIf, setDraft, showFaults, typedIn } from "./forms.js";
import { photoField } from "./photos.js";
import { addReadingFields, judgeForm, VERDICTS } from "./readings.js";
import { commonFields, recordEntry, showLastMeter } from "./recording.js";
import { cautions, dials } from "./targets.js";

/** @param {Record<string, string>} typed */
function aboutNewBelts({ make, matched, reason }) {
  const isMatched = matched ? matched === "true" : undefined;
  const failed = isMatched === false ? ["matched"] : [];
  const passed = Object.keys(checklist.items).filter(
    (item) => checklist.items[item].new_belts && !failed.includes(item),
  );
  return [
    { make, reason, matched: isMatched },
    { reason: checklist.reasons[reason], failed, passed },
  ];
}

/** @param {HTMLFormElement} form @param {Copy} drive @param {Targets} targets @param {Me} me @param {boolean} newBelts */
export function checkForm(form, drive, targets, me, newBelts) {
  const key = `${drive.id} ${newBelts ? "belts" : "check"}`;
  const measures = measuresOf(targets);
  for (const side of newBelts ? ["left"] : ["found", "left"])
    addReadingFields(part(form, side), side, Number(drive.fields.belts), draft(key));
  const drop = (/** @type {string} */ name) => control(form, name).closest(".field")?.remove();
  for (const option of control(form, "measure").querySelectorAll("option")) {
    if (option.value && !measures.includes(String(measureOf(`1 ${option.value}`)))) option.remove();
  }
  if (measures[0] !== "length") drop("slack_length");
  keepDraft(form, key);
  const photos = photoField(form, key);
  showLastMeter(form, drive);
  fill(form, { cautions: cautions(targets, newBelts) });
  part(form, "entry").hidden = me.role === "viewer" || drive.status === "retired";

  const update = () => {
    const typed = typedIn(form);
    const judged = judgeForm(form, typed, targets, newBelts);
    fill(form, { dials: dials(targets, judged.limits, newBelts), problem: "" });
    part(form, "left").hidden =
      !newBelts && !Object.keys(typed).some((name) => /^(found|left)/.test(name) && typed[name]);
    part(form, "unlikely").hidden = true;
    const last = judged.left ?? judged.found;
    const runningIn = !newBelts && drive.reminders?.some(({ kind }) => kind.startsWith("run_in"));
    part(form, "settling").hidden = !(
      runningIn &&
      last?.verdict === "tight" &&
      last.mean <= judged.limits.new
    );
    showFaults(form, judged.faults);
    return { typed, ...judged };
  };
  form.addEventListener("input", update);
  update();

  onSave(form, async (button) => {
    const { typed, faults, limits, slack, found, left } = update();
    const common = commonFields(typed, faults);
    const last = left ?? found;
    if (!last && !newBelts) faults.found ??= "Type the reading.";
    if (last && limits.measure === "length" && !slack)
      faults.slack_length ??= "Tape the band slack first: a used band has grown.";
    refuseIf(faults);
    const warnings = [...(found?.warnings ?? []), ...(left?.warnings ?? [])].map(
      ({ code }) => code,
    );
    if (warnings.includes("unlikely_reading") && !button?.closest("[data-part=unlikely]")) {
      part(form, "unlikely").hidden = false;
      part(form, "unlikely").scrollIntoView({ block: "nearest" });
      return;
    }
    const [belts, shown] = newBelts ? aboutNewBelts(typed) : [];
    const readings = {
      found: found?.readings,
      left: left?.readings,
      measure: limits.measure,
      slack_length: slack,
    };
    const content = {
      kind: newBelts ? "install" : "check",
      units: targets.units,
      ...readings,
      ...belts,
      ...common,
    };
    const verdicts = {
      verdict_found: found?.verdict,
      verdict_left: left?.verdict,
      range: last && rangeInWords(limits, newBelts),
      warnings,
    };
    const entry = recordEntry(drive, me, content, { ...verdicts, ...shown });
    await save([entry, ...(await photos(entry, entry.id))]);
    setDraft(key);
    go(`/d/${drive.id}`, {
      replace: true,
      told: `${newBelts ? "New belts" : "Check"} saved${last ? ": " : "."}${last ? VERDICTS[last.verdict] : ""}`,
    });
  });
}

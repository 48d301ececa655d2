// The drive's fields, with their targets worked out as they are typed.

import { dimensionOf, readDrive } from "../belts/drive.js";
import { beltsAndRibs, inWords, readMarking } from "../belts/markings.js";
import { targetsFor, worksOffline } from "../belts/methods.js";
import { powerWays } from "../belts/power.js";
import { unitName } from "../belts/units.js";
import { limitsFor } from "../belts/verdict.js";
import { noting, say } from "../belts/wording.js";
import { ask, Refused } from "../store/server.js";
import { fields as known, services } from "../tables.js";
import { control, element, fill, part } from "./dom.js";
import { setValues, showFaults, typedIn } from "./forms.js";
import { withUnit } from "./readings.js";
import { cautions, dials, explanation } from "./targets.js";

/** @typedef {{faults: Faults, drive?: Drive, targets?: Targets}} Outcome */

/** A stored drive as the form's values. @param {Fields} fields */
export function asTyped(fields) {
  const [way = "none"] = powerWays(fields);
  return { ...fields, way: way === "pumping_unit" ? "peak_torque" : way };
}

/** Show the fields that the choices call for, and read those. @param {HTMLFormElement} form */
function chosenFields(form) {
  const typed = typedIn(form);
  /** @type {Record<string, string>} */
  const choices = { ...typed, table: typed.service in services.general ? "general" : "" };
  for (const group of /** @type {NodeListOf<HTMLElement>} */ (
    form.querySelectorAll("[data-when]")
  )) {
    const [name, values] = String(group.dataset.when).split("=");
    group.hidden = !values.split("|").includes(choices[name]);
  }
  // These describe the machine, so they are kept whichever way the load is given.
  const describing = ["service", "spm", "prime_mover"];
  if (typed.way !== "none") describing.push("pumping_unit");
  if (typed.way === "peak_torque" && typed.pumping_unit && !typed.service) describing.push("power");
  const given = Object.keys(known.drive).map((name) => {
    const input = control(form, name);
    const dimension = dimensionOf(name, typed);
    const unit = dimension && unitName(dimension, /** @type {Units} */ (typed.units));
    const label = input.closest(".field")?.querySelector(".unit");
    if (label) label.textContent = unit ? ` (${unit})` : "";
    const kept = describing.includes(name) || !input.closest("[hidden]");
    const isDefault =
      input instanceof HTMLSelectElement && !input.selectedIndex && name !== "units";
    return [name, kept && !isDefault ? (typed[name] ?? "") : ""];
  });
  return Object.fromEntries(given);
}

/** @param {Record<string, string>} given @returns {Promise<Outcome>} */
async function workOut(given) {
  /** @type {Faults} */
  const faults = {};
  const drive = noting(faults, () => readDrive(given));
  if (!drive || worksOffline(drive.fields))
    return { faults, drive, targets: drive && noting(faults, () => targetsFor(drive)) };
  try {
    return {
      faults,
      drive,
      targets: await ask("/calc", { method: "POST", body: JSON.stringify(drive.fields) }, 5),
    };
  } catch (error) {
    return { faults: error instanceof Refused ? error.fields : {}, drive };
  }
}

/** The marking read back as soon as it makes sense. @param {Record<string, string>} given */
function readBack({ belt, belts, ribs, aramid, units }) {
  const marking = noting({}, () => readMarking(belt, aramid === "true"));
  const counts =
    marking &&
    noting({}, () => beltsAndRibs(marking, Number(belts) || undefined, Number(ribs) || undefined));
  const words =
    counts && inWords(/** @type {Drive} */ ({ marking, belts: counts[0], ribs: counts[1], units }));
  return { words, needsRibs: marking?.banded && !marking.count, foreign: marking?.family };
}

/** @param {Faults} faults @param {Record<string, string>} given */
function whatIsMissing(faults, given) {
  const names = Object.keys(faults);
  if (!names.length)
    return "This method needs signal. Appendix D and the maker's figures work without it.";
  if (faults.power && !given.power) return "Still needed: the load.";
  const labels = names.map((name) => known.drive[name]?.label ?? name);
  const cause = faults[names[0]];
  return cause === say("required")
    ? `Still needed: ${labels.join(", ")}.`
    : `${labels[0]}: ${cause}`;
}

/** Before the units change, write each bare figure's unit after it, so that it keeps its meaning. @param {HTMLFormElement} form @param {Targets} before */
function spellOutUnits(form, before) {
  const typed = typedIn(form);
  for (const name of Object.keys(typed)) {
    const dimension =
      name === "found"
        ? limitsFor(before).measure
        : name in known.drive && dimensionOf(name, typed);
    if (dimension && unitName(dimension, "us") !== unitName(dimension, "si")) {
      setValues(form, { [name]: withUnit(typed[name], unitName(dimension, before.units)) });
    }
  }
}

/** Wire the form, and give a way to get its latest outcome. @param {HTMLFormElement} form @param {(targets?: Targets) => void} [then] */
export function driveForm(form, then) {
  let turn = 0;
  let shownFor = "";
  /** @type {Targets | undefined} */
  let latest;
  const method = control(form, "method");
  const update = async () => {
    const mine = ++turn;
    const given = chosenFields(form);
    const { words, needsRibs, foreign } = readBack(given);
    fill(form, { words: words && `Read as ${words}` });
    part(form, "maker").hidden = !foreign || method.value === "maker";
    if (needsRibs) control(form, "ribs").closest("details")?.setAttribute("open", "");
    const outcome = await workOut(given);
    if (mine !== turn) return outcome;
    const { faults, drive, targets } = outcome;
    // A figure half typed is not yet wrong.
    showFaults(
      form,
      Object.fromEntries(
        Object.entries(faults).filter(
          ([name]) => given[name] && control(form, name) !== document.activeElement,
        ),
      ),
    );
    const wasOpen = part(form, "explanation").querySelector("details")?.open;
    if (shownFor !== JSON.stringify(outcome)) {
      shownFor = JSON.stringify(outcome);
      fill(form, {
        dials: targets && dials(targets, limitsFor(targets)),
        cautions: targets ? cautions(targets) : element("p.hint", whatIsMissing(faults, given)),
        explanation: targets && drive && explanation(targets, drive.fields, targets.working ?? []),
      });
      part(form, "explanation").querySelector("details")?.toggleAttribute("open", Boolean(wasOpen));
    }
    latest = targets;
    then?.(targets);
    return outcome;
  };
  // Figures that gave no answer were most likely meant in the other units all along.
  control(form, "units").oninput = () => latest && spellOutUnits(form, latest);
  control(form, "way").oninput = () => {
    const unknown = control(form, "way").value === "none";
    if (method.value === (unknown ? "api1b" : "average"))
      method.value = unknown ? "average" : "api1b";
  };
  part(form, "maker").onclick = () => {
    setValues(form, { method: "maker", way: "none" });
    form.dispatchEvent(new Event("input"));
  };
  form.addEventListener("input", update);
  update();
  return update;
}

// Appendix D and the maker's figures. The server works out the other methods.

import { fields as known } from "../tables.js";
import { need } from "./drive.js";
import { arcFactor, beltSpeed, layOut } from "./geometry.js";
import { inWords } from "./markings.js";
import { designPower, powerWays } from "./power.js";
import { convert, fixed, show, unitName } from "./units.js";
import { notice, refusal, say, Working } from "./wording.js";

/** @typedef {Record<string, number>} Figures in US units */

const GAUGES = [35, 66, 99];
/** @type {[RegExp, string][]} */
const DIMENSIONS = [
  [/^(belt_length|center|span|deflection)/, "length"],
  [/^(static|p_|gauge)/, "force"],
  [/speed/, "speed"],
  [/power/, "power"],
];

/** @param {Fields} fields */
export const worksOffline = (fields) =>
  ["api1b", "maker"].includes(String(fields.method ?? "api1b"));

/** @param {Drive} drive @param {Layout} layout @param {Working} working @returns {Figures} */
function appendixD(drive, layout, working) {
  const { k_m, k_y, kg_per_m, aramid } = /** @type {Section} */ (drive.marking.section);
  const { span, belt_length: length, ratio, arc } = layout;
  const { belts, ribs } = drive;
  const flat = Boolean(drive.fields.flat);
  const strands = belts * ribs;
  const speed = beltSpeed(drive, layout, working);
  const hp = designPower(drive, working);
  const k = working.add(flat ? "flat_arc_factor" : "arc_factor", arcFactor(ratio, flat), "number", {
    ratio,
    arc,
  });
  const tension =
    (((15 * (2.5 - k)) / k) * hp) / ((strands * speed) / 1000) + (k_m * speed ** 2) / 1e6;
  working.add("static_tension", tension, "force", { k, hp, strands, speed, k_m });
  const y =
    belts > 1
      ? working.add("stiffness", k_y, "force")
      : working.add("single_stiffness", (k_y * span) / length, "force", { k_y, span, length });
  const p_min = working.add("p_min", (tension + y) / 16, "force", { tension, y });
  const p_max = working.add("p_max", (1.5 * tension + y) / 16, "force", { tension, y });
  const p_new = working.add(
    aramid ? "aramid_p_new" : "p_new",
    aramid ? p_max : 2 * p_min,
    "force",
    { p_min },
  );
  const mass = drive.us.mass ? convert(drive.us.mass, "mass", "us", "si") : kg_per_m;
  const newtons = convert(tension, "force", "us", "si");
  const metres = span * 0.0254;
  const hz_min = working.add("hz_min", Math.sqrt(newtons / mass) / (2 * metres), "frequency", {
    newtons,
    mass,
    metres,
  });
  if (ribs > 1) {
    working.add("band_min", ribs * p_min, "force", { ribs, p: p_min });
    working.add("band_max", ribs * p_max, "force", { ribs, p: p_max });
  }
  return {
    belt_speed: speed,
    design_power: hp,
    arc_factor: k,
    static_tension: tension,
    p_min,
    p_max,
    p_new,
    gauge_min: ribs * p_min,
    gauge_max: ribs * p_max,
    gauge_new: ribs * p_new,
    hz_min,
    hz_max: hz_min * Math.sqrt(1.5),
    hz_new: hz_min * Math.sqrt((16 * p_new - y) / tension),
  };
}

/** @param {Drive} drive @param {Working} working @returns {Figures} */
function makersFigures(drive, working) {
  const [low, high] = need(drive, "target_min", "target_max");
  const top = drive.us.target_new ?? high;
  if (high < low) throw refusal("target_max", "target_order", { other: "target_min" });
  if (top < high) throw refusal("target_new", "target_order", { other: "target_max" });
  if (top > high && drive.marking.aramid) throw refusal("target_new", "aramid_new");
  const measure = String(drive.fields.target_measure ?? "force");
  working.add("maker_min", low, measure);
  working.add("maker_max", high, measure);
  if (measure === "frequency") return { hz_min: low, hz_max: high, hz_new: top };
  const [p_min, p_max, p_new] = [low, high, top].map((force) => force / drive.ribs);
  return {
    p_min,
    p_max,
    p_new,
    gauge_min: low,
    gauge_max: high,
    gauge_new: top,
    deflection: drive.us.target_deflection,
  };
}

/** @param {Drive} drive @param {Working} working @returns {[Figures, Layout?]} */
function calculated(drive, working) {
  const { us } = drive;
  if (drive.fields.method !== "maker") {
    need(drive, "driver", "driven", "rpm");
    const layout = layOut(drive, working);
    return [appendixD(drive, layout, working), layout];
  }
  const figures = makersFigures(drive, working);
  const placed = us.driver && us.driven && (us.center || us.span || drive.marking.length);
  if (!placed && (us.span || !figures.gauge_min || figures.deflection))
    return [{ ...figures, span: us.span }];
  const layout = layOut(drive, working);
  if (us.rpm) figures.belt_speed = beltSpeed(drive, layout, working);
  return [figures, layout];
}

/** @param {Drive} drive @param {Figures} figures */
function warningsFor({ fields, marking, units }, figures) {
  const { section, line = "" } = marking;
  const found = [];
  if (figures.design_power && powerWays(fields)[0] === "pumping_unit")
    found.push(notice("torque_upper_bound", { unit: fields.pumping_unit }));
  if (figures.belt_speed > 6500) {
    found.push(
      notice("rim_speed", {
        speed: show(figures.belt_speed, "speed", units),
        limit: show(6500, "speed", units),
      }),
    );
  }
  if (marking.aramid) found.push(notice("aramid_sheaves"));
  else if (fields.aramid === undefined && /^[ABCD]P$/.test(line))
    found.push(notice("confirm_cord", { line }));
  if (figures.static_tension && section && figures.p_min > 2 * section.usual_force)
    found.push(notice("heavy_load", { section: section.name }));
  return found;
}

/** @param {Drive} drive @param {Figures} figures */
function adviceFor({ fields, marking, ribs, units }, figures) {
  const size = (/** @type {number} */ at) =>
    `${fixed(convert(GAUGES[at], "force", "us", units), 0)} ${unitName("force", units)}`;
  const passed = GAUGES.filter((gauge) => figures.gauge_max > gauge).length;
  const advice = [];
  if (passed === GAUGES.length) {
    advice.push(
      notice("gauge_none", {
        small: size(passed - 1),
        other: say(ribs > 1 && !marking.aramid ? "gauge_band" : "gauge_other"),
      }),
    );
  } else if (passed)
    advice.push(notice("gauge_size", { small: size(passed - 1), large: size(passed) }));
  if (figures.gauge_new > GAUGES[passed])
    advice.push(notice("gauge_size_new", { small: size(passed) }));
  if (fields.method === "maker" && ribs > 1 && figures.gauge_min)
    advice.push(notice("maker_band", { ribs }));
  if (figures.design_power && fields.power && fields.service === "beam_pump")
    advice.push(notice("beam_nameplate"));
  if (figures.static_tension && !fields.mass) advice.push(notice("mass_estimated"));
  return advice;
}

/** @param {Drive} drive @returns {Targets} */
export function targetsFor(drive) {
  const { units, marking, ribs } = drive;
  const working = new Working(units);
  const [figures, layout] = calculated(drive, working);
  if (layout)
    Object.assign(figures, {
      center: layout.center,
      span: layout.span,
      arc: layout.arc,
      belt_length: layout.belt_length,
    });
  if (figures.p_min)
    figures.deflection ??= working.add("deflection", figures.span / 64, "length", figures);
  const own = Object.entries(figures).map(([name, value]) => {
    const dimension = DIMENSIONS.find(([pattern]) => pattern.test(name))?.[1] ?? "number";
    return [name, value && convert(value, dimension, "us", units)];
  });
  const method = String(drive.fields.method ?? "api1b");
  return {
    ...Object.fromEntries(own),
    units,
    method,
    ribs,
    source: known.drive.method.choices?.[method],
    section: marking.section?.name,
    belts_in_words: inWords(drive),
    aramid: marking.aramid,
    strands: drive.belts * ribs,
    warnings: [...(layout?.warnings ?? []), ...warningsFor(drive, figures)],
    advice: adviceFor(drive, figures),
    working: working.steps,
  };
}

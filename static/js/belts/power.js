import { markings, services } from "../tables.js";
import { need } from "./drive.js";
import { plain, quoted } from "./quantities.js";
import { refusal } from "./wording.js";

/** @typedef {import("./wording.js").Working} Working */

/** @param {unknown} designation */
function gearboxRating(designation) {
  const found = plain(String(designation)).toUpperCase().match(markings.designation);
  const thousands = Number(found?.[1] ?? found?.[2]);
  if (thousands >= 6 && thousands <= 5000) return thousands * 1000;
  throw refusal("pumping_unit", "designation", { typed: quoted(designation) });
}

/** @param {Drive} drive @param {Working} working */
function fromMotor({ fields, us }, working) {
  const service = String(fields.service ?? "");
  if (service && us.service_factor) throw refusal("service_factor", "service_twice");
  if (!service && !us.service_factor) throw refusal("service", "power_alone");
  const listed = us.service_factor ?? services.oil_field[service]?.[1];
  let factor = listed;
  if (!listed) {
    if (!fields.prime_mover) throw refusal("prime_mover", "prime_mover");
    const hours = us.hours_per_day ?? 24;
    const column =
      (hours <= 5 ? 0 : hours < 16 ? 1 : 2) +
      (services.high_torque.includes(String(fields.prime_mover)) ? 3 : 0);
    factor =
      services.general_factors[services.general[service][1]][column] +
      services.idler_addition[String(fields.idler ?? "none")];
  }
  return working.add(listed ? "service_power" : "general_power", us.power * factor, "power", {
    power: us.power,
    factor,
  });
}

/** @param {Fields} fields */
export function powerWays(fields) {
  const nameplate = fields.pumping_unit && !(fields.service || fields.service_factor);
  const given = {
    design_power: fields.design_power,
    power: fields.power && !nameplate,
    peak_torque: fields.peak_torque,
    flow: fields.flow || fields.pressure,
  };
  const ways = Object.entries(given).flatMap(([way, value]) => (value ? way : []));
  return !ways.length && fields.pumping_unit ? ["pumping_unit"] : ways;
}

/** B.2, and the note to D.2.b. @param {Drive} drive @param {Working} working */
export function designPower(drive, working) {
  const { us, fields } = drive;
  const [way, other] = powerWays(fields);
  if (!way) throw refusal("power", "power_none");
  if (other) throw refusal(other, "power_twice", { other: way });
  if (us.service_factor && !us.power)
    throw refusal("power", "goes_with", { other: "service_factor" });
  let power;
  if (way === "design_power") power = working.add("given_power", us.design_power, "power");
  else if (way === "power") power = fromMotor(drive, working);
  else if (way === "flow") {
    const [flow, pressure] = need(drive, "flow", "pressure");
    power = working.add("flow_power", (flow * pressure) / (1714 * 0.85), "power", {
      flow,
      pressure,
    });
  } else {
    const torque = us.peak_torque ?? gearboxRating(fields.pumping_unit);
    const [spm] = need(drive, "spm");
    power = working.add("torque_power", (torque * spm) / 70000, "power", { torque, spm });
  }
  return us.peak_power > power ? working.add("peak_power", us.peak_power, "power") : power;
}

// Design power (API Spec 1B B.2), from exactly one of four ways.

import { markings } from "../../engineering-tables.js";
import { services } from "../../tables.js";
import { need } from "../drive.js";
import { plain, quoted } from "../parsing/quantities.js";
import { refusal, unlessRefused, Working } from "../wording.js";

/**
 * The torque rating in in·lb: a designation's first number, in thousands.
 * @param {unknown} designation
 */
function gearboxRating(designation) {
  const found = plain(String(designation)).toUpperCase().match(markings.designation);
  const thousands = Number(found?.[1] ?? found?.[2]);
  if (thousands >= 6 && thousands <= 5000) return thousands * 1000;
  throw refusal("pumping_unit", "designation", { typed: quoted(designation) });
}

/** @param {Fields} fields */
export const takesGeneralFactor = ({ service }) => String(service) in services.general;

/**
 * For machines that Table B-1 lacks (Bestorq).
 * @param {Drive} drive
 */
function generalServiceFactor({ fields, us }) {
  const hours = us.hours_per_day ?? 24;
  const duty = Number(hours > 5) + Number(hours >= 16);
  const column = duty + (services.high_torque.includes(String(fields.prime_mover)) ? 3 : 0);
  const [, row] = services.general[String(fields.service)];
  const forIdler = services.idler_addition[String(fields.idler ?? "none")];
  return services.general_factors[row][column] + forIdler;
}

/**
 * B.2: the average power times the service factor.
 * @param {Drive} drive
 * @param {number} power
 * @param {Working} working
 */
function withServiceFactor(drive, power, working) {
  const { service, service_factor } = drive.fields;
  if (service && service_factor) throw refusal("service_factor", "service_twice");
  if (!service && !service_factor) throw refusal("service", "power_alone");
  const general = takesGeneralFactor(drive.fields);
  const factor = general
    ? generalServiceFactor(drive)
    : Number(service_factor ?? services.oil_field[String(service)][1]);
  const step = general ? "general_power" : "service_power";
  return working.add(step, power * factor, "power", { power, factor });
}

/** @typedef {(drive: Drive, working: Working) => number} Way */

/** @type {Way} */
const asGiven = (drive, working) => working.add("given_power", drive.us.design_power, "power");

/** @type {Way} */
function fromMotor(drive, working) {
  const { fields, us } = drive;
  if (takesGeneralFactor(fields) && !fields.prime_mover && !fields.service_factor) {
    throw refusal("prime_mover", "prime_mover");
  }
  const { power, motor_load: share = 100 } = us;
  if (share === 100) return withServiceFactor(drive, power, working);
  const load = working.add("motor_load", (power * share) / 100, "power", { power, share });
  return withServiceFactor(drive, load, working);
}

/**
 * Flow and pressure give the average power (B.2.d). With no service, it is a slush pump's 1.0.
 * @type {Way}
 */
function fromFlow(drive, working) {
  const [flow, pressure] = need(drive, "flow", "pressure");
  const power = (flow * pressure) / (1714 * 0.85);
  if (!drive.fields.service && !drive.fields.service_factor) {
    return working.add("flow_power", power, "power", { flow, pressure });
  }
  working.add("average_power", power, "power", { flow, pressure });
  return withServiceFactor(drive, power, working);
}

/**
 * From peak crankshaft torque (B.2.c).
 * @type {Way}
 */
function fromTorque(drive, working) {
  const torque = drive.us.peak_torque ?? gearboxRating(drive.fields.pumping_unit);
  const [spm] = need(drive, "spm");
  return working.add("torque_power", (torque * spm) / 70000, "power", { torque, spm });
}

/** @type {Record<string, Way>} */
const WAYS = {
  design_power: asGiven,
  power: fromMotor,
  peak_torque: fromTorque,
  pumping_unit: fromTorque,
  flow: fromFlow,
};

/**
 * The ways to design power that the fields give. A designation counts only when nothing else does.
 * A pumping unit's motor is the last resort: it is just a nameplate beside a peak torque, or beside
 * a designation with its strokes.
 * @param {Fields} fields
 */
export function powerWays(fields) {
  const hasService = fields.service || fields.service_factor;
  const hasPlate = fields.spm && unlessRefused(() => gearboxRating(fields.pumping_unit ?? ""));
  const nameplate = fields.peak_torque || hasPlate || (fields.pumping_unit && !hasService);
  const given = {
    design_power: fields.design_power,
    power: fields.power && !nameplate,
    peak_torque: fields.peak_torque,
    flow: fields.flow || fields.pressure,
  };
  const ways = Object.entries(given).flatMap(([way, value]) => (value ? way : []));
  return !ways.length && fields.pumping_unit ? ["pumping_unit"] : ways;
}

/**
 * Pd of D.2.b: the design power, or the peak power where that is larger.
 * @type {Way}
 */
export function designPower(drive, working) {
  const { us, fields } = drive;
  const [way, other] = powerWays(fields);
  if (!way) throw refusal("power", "power_none");
  if (other) throw refusal(other, "power_twice", { other: way });
  if (us.service_factor && !us.power && way !== "flow") {
    throw refusal("power", "goes_with", { other: "service_factor" });
  }
  const power = WAYS[way](drive, working);
  return us.peak_power > power ? working.add("peak_power", us.peak_power, "power") : power;
}

/**
 * The design power if the drive gives all of one, whether or not its method uses it.
 * @param {Drive} drive
 */
export const knownPower = (drive) =>
  unlessRefused(() => designPower(drive, new Working(drive.units)));

// Classifies the driven machine by the kind of load that it puts on the belts.

import { services } from "../../tables.js";

/** @param {Fields} fields */
export function isBeamPump({ service, pumping_unit, peak_torque, spm, flow }) {
  const strokesAlone = spm && !service && !flow;
  return Boolean(service === "beam_pump" || pumping_unit || peak_torque || strokesAlone);
}

/**
 * Whether the machine is a slush pump. Flow with no machine named implies one (B.2.d).
 * @param {Fields} fields
 */
export const isSlushPump = ({ service, flow }) =>
  service === "slush_pump" || Boolean(flow && !service);

/** @param {Fields} fields */
export const pulsates = (fields) =>
  isBeamPump(fields) || isSlushPump(fields) || services.pulsating.includes(String(fields.service));

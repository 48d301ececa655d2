import { isBeamPump } from "../belts/rating/machines.js";
import { part } from "../page/dom.js";

/**
 * A beam pumping unit can still swing when its motor is dead, so its lock-out says more. A drive
 * that is not measured yet may be one.
 * @param {ParentNode} root
 * @param {Copy} drive
 */
export function showLockOut(root, { fields, needs }) {
  const mayBeOne = !isBeamPump(fields) && needs && !fields.service;
  if (mayBeOne) part(root, "beam").prepend("On a beam pumping unit: ");
  part(root, "beam").hidden = !isBeamPump(fields) && !mayBeOne;
}

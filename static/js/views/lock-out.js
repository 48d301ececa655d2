// Shows the lockout warning that suits a drive.

import { isBeamPump } from "../belts/rating/machines.js";
import { part } from "../page/dom.js";

/**
 * A beam pumping unit can still swing with its motor off, so it gets an extra warning. So does a
 * drive that is not measured yet, since it may be a beam pumping unit.
 * @param {ParentNode} root
 * @param {Copy} drive
 */
export function showLockOut(root, { fields, needs }) {
  const mayBeOne = !isBeamPump(fields) && needs && !fields.service;
  if (mayBeOne) part(root, "beam").prepend("On a beam pumping unit: ");
  part(root, "beam").hidden = !isBeamPump(fields) && !mayBeOne;
}

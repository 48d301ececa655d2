// Builds a drive's card: a small summary, so that lists of drives need not load each one's history.

import { limitsFor, measuresOf } from "../belts/tension/limits.js";

/**
 * @param {Fields} fields
 * @returns {Place | undefined}
 */
export const placeOf = ({ latitude, longitude }) =>
  latitude === undefined || longitude === undefined
    ? undefined
    : [Number(latitude), Number(longitude)];

/** @param {Targets} [targets] */
function toolFor(targets) {
  const [measure = ""] = targets ? measuresOf(targets) : [];
  const force = targets && measure === "force" && limitsFor(targets, measure, undefined, "us");
  return { measure, most_lbf: force ? force.new : undefined };
}

/**
 * @param {StoredCopy | Copy} drive
 * @returns {Card}
 */
export function cardOf({ id, name, site, tag, status, reminders, fields, targets, history }) {
  const [belt, asset] = [fields.belt, fields.asset].map((text) => String(text ?? ""));
  const check = history?.find(
    ({ found, left, voided, refused }) => (found ?? left) && !voided && !refused,
  );
  return {
    ...{ id, name, site: site ?? "", tag, status, reminders, belt, asset },
    marking: targets?.marking || belt.toUpperCase(),
    belts: Number(fields.belts ?? 0),
    ...toolFor(targets),
    place: placeOf(fields),
    checked_at: check?.at,
  };
}

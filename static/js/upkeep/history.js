// The files in this folder are twins of those in maintenance/upkeep, and a test holds them equal.

export const HOUR = 3600e3;
/** @type {Record<string, string>} */
export const STATUS_AFTER = {
  out_of_service: "out_of_service",
  in_service: "in_service",
  retire: "retired",
};
/** @type {Record<string, number>} */
const FIRST = { out_of_service: 0, install: 1 };

/** @param {RecordSummary} work */
const placeOf = (work) => [
  work.at,
  FIRST[work.kind] ?? 2,
  Number(work.outcome === "ok"),
  Number(!work.failed?.length),
];

/**
 * By the time of the work, never of arrival. In one instant, a cure follows its fault.
 * @param {RecordSummary[]} history
 */
export function inOrder(history) {
  return [...history].sort((a, b) => {
    const other = placeOf(b);
    const differences = placeOf(a).map((key, at) => key - other[at]);
    return differences.find(Boolean) ?? 0;
  });
}

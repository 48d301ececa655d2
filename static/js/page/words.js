// Formats counts, times and units for display.

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string | number} at */
export const when = (at) =>
  new Date(at).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @param {number} minutes */
function duration(minutes) {
  if (minutes < 90) return `${minutes} min`;
  if (minutes <= 2880) return `${Math.round(minutes / 60)} h`;
  return `${Math.round(minutes / 1440)} days`;
}

/** @param {string} at */
export function fromNow(at) {
  const minutes = Math.round((Date.parse(at) - Date.now()) / 60e3);
  if (Math.abs(minutes) < 2) return "just now";
  return minutes < 0 ? `${duration(-minutes)} ago` : `in ${duration(minutes)}`;
}

/**
 * Appends the unit to a bare number. Text that already has a unit is returned unchanged.
 * @param {string} typed
 * @param {string} [unit]
 */
export const withUnit = (typed, unit) =>
  unit && /[0-9¼-¾⅐-⅞]$/.test(typed) && !typed.includes("'") ? `${typed} ${unit}` : typed;

// Remembers the unit of the gauge or meter that is used with this phone: lbf, kg, N or Hz.

const KEY = "gauge unit";
let chosen = "";

/** Returns the chosen unit, or an empty string to use each drive's own units. */
export function gaugeUnit() {
  try {
    chosen = localStorage.getItem(KEY) ?? chosen;
  } catch {} // Without storage, the unit is remembered only until the page closes.
  return chosen;
}

/** @param {string} unit */
export function rememberGaugeUnit(unit) {
  chosen = unit;
  try {
    localStorage.setItem(KEY, unit);
  } catch {} // Without storage, `chosen` still holds the unit.
}

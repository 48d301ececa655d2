// The badge on the app's icon.

import { isDue } from "../upkeep/reminders.js";

/**
 * Sets the badge to the number of drives that have something due now.
 * @param {Card[]} all
 */
export function showBadge(all) {
  const due = all.filter(({ reminders }) => reminders?.some(isDue));
  navigator.setAppBadge?.(due.length).catch(() => {});
}

// The link from a finished drive to the next one in the round.

import { link } from "../page/dom.js";
import { focusReadingOnNextScreen } from "../page/focus.js";
import { cardOf } from "../store/card.js";
import { cards } from "../store/fleet.js";
import { isMeasured, nextAfter } from "../store/round.js";
import { DANGER } from "../upkeep/reminders.js";

/**
 * Links to the round's next drive once this one is measured, unless this one has an open danger.
 * @param {Visit} visit
 * @param {HTMLElement} container
 */
export async function offerNext({ drive, me }, container) {
  const isInDanger = drive.reminders?.some(({ urgency }) => urgency === DANGER);
  if (me.role === "viewer" || isInDanger || !isMeasured(cardOf(drive))) return;
  const next = nextAfter(await cards(), drive.id);
  if (!next) return;
  const offer = link("a.button.wide", `/d/${next.id}`, `Next: ${next.name} ›`);
  offer.addEventListener("click", focusReadingOnNextScreen);
  container.replaceChildren(offer);
}

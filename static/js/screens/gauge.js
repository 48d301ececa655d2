// The standalone frequency meter screen, with no sign-in, drive or verdict.

import { Gauge } from "../forms/record/gauge.js";
import { main, part } from "../page/dom.js";
import { show } from "../page/screen.js";

/** @returns {ScreenHooks} */
export function open() {
  show("gauge", "Frequency meter");
  part(main, "beam").prepend("On a beam pumping unit: ");
  const gauge = new Gauge(main);
  return { leave: () => gauge.stop() };
}

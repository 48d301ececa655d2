// The bare frequency meter, with no sign-in, no drive and no verdict.

import { Gauge } from "../forms/record/gauge.js";
import { main, part } from "../page/dom.js";
import { show } from "../page/screen.js";

/** @returns {Showing} */
export function open() {
  show("gauge", "Frequency meter");
  part(main, "beam").prepend("On a beam pumping unit: ");
  const gauge = new Gauge(main);
  return { leave: () => gauge.stop() };
}

// Formats the line of details under a drive's name.

import { element } from "../page/dom.js";

/**
 * Joins the site and other details. The site is isolated, so that a right-to-left name cannot
 * reorder the rest.
 * @param {{site?: string}} card
 * @param {Child[]} rest
 */
export function siteLine({ site }, ...rest) {
  const parts = [site && element("bdi", site), ...rest].filter(Boolean);
  return parts.flatMap((part, at) => (at ? [" · ", part] : [part]));
}

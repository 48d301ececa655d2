// A drive's targets: the two large figures, the sketch and the working.

import { fixed, inThirtySeconds, unitName } from "../belts/units.js";
import { limitsFor, rangeInWords, shown } from "../belts/verdict.js";
import { element, fill, part, template } from "./dom.js";

/** @param {string} title @param {string} value @param {string} unit @param {string} [under] */
const dial = (title, value, unit, under) =>
  element(
    "div.dial",
    element("span", title),
    element("strong", value, element("small", ` ${unit}`)),
    element("span", under),
  );

/** @param {Targets} targets @param {Limits} limits */
export function dials(targets, limits, newBelts = false) {
  const { units, ribs, deflection } = targets;
  const [least, most, unit] = shown(limits, newBelts);
  const range = `${least}–${most}`;
  const which = newBelts ? "new belts" : "";
  if (limits.measure === "length") {
    const slack = fixed(
      (Number(targets.slack_length) * limits.low) / Number(targets.length_min),
      2,
    );
    return [
      dial(
        "Pull until the tape reads",
        range,
        unit,
        `round the back of a band that is ${slack} ${unit} slack`,
      ),
    ];
  }
  const estimate = targets.advice.some(({ code }) => code === "mass_estimated")
    ? ", estimated"
    : "";
  if (limits.measure === "frequency")
    return [dial("Meter reads", range, unit, `pluck mid-span${estimate}`)];
  const hertz = targets.hz_min && rangeInWords(limitsFor(targets, "frequency"), newBelts);
  const fraction = units === "us" ? `${inThirtySeconds(Number(deflection))} in` : "";
  return [
    dial(
      "Deflect",
      fixed(Number(deflection), units === "us" ? 2 : 1),
      unitName("length", units),
      fraction,
    ),
    dial(
      "Gauge reads",
      range,
      unit,
      [which, ribs > 1 ? `whole band of ${ribs}, under a bar` : "each belt"]
        .filter(Boolean)
        .join(", "),
    ),
    hertz && element("div.hertz", `Or by meter ${hertz}${estimate}`),
  ];
}

/** @param {Notice[]} notices */
export const noticeLines = (notices) =>
  notices.map(({ code, message }) =>
    element(/aramid|rim_speed/.test(code) ? "p.notice.bad" : "p.notice", message),
  );

/** Warnings, and the advice that decides which gauge to fetch. @param {Targets} targets */
export const cautions = (targets, newBelts = false) =>
  noticeLines([
    ...targets.warnings,
    ...targets.advice.filter(
      ({ code }) =>
        /^gauge_(none|size)$|maker/.test(code) || (newBelts && code === "gauge_size_new"),
    ),
  ]);

/** To scale, with the driver on the left. @param {ParentNode} root @param {number[]} sizes */
function sketch(root, [driver, driven, center]) {
  const scale = Math.min(300 / (center + (driver + driven) / 2), 110 / Math.max(driver, driven));
  const [r1, r2, gap] = [driver / 2, driven / 2, center].map((size) => size * scale);
  const x1 = 160 - (gap + r2 - r1) / 2;
  const sin = (r2 - r1) / gap;
  const cos = Math.sqrt(1 - sin ** 2);
  const [ax, bx] = [x1 - r1 * sin, x1 + gap - r2 * sin];
  const side = (/** @type {number} */ up) =>
    `M${ax} ${95 - up * r1 * cos}L${bx} ${95 - up * r2 * cos}`;
  const circle = (/** @type {number} */ x, /** @type {number} */ r) =>
    `M${x - r} 95a${r} ${r} 0 1 0 0-.01zm${r - 4} 0h8m-4-4v8`;
  part(root, "sheaves").setAttribute("d", circle(x1, r1) + circle(x1 + gap, r2));
  part(root, "belt").setAttribute("d", side(1) + side(-1));
  const turn = (-Math.asin(sin) * 180) / Math.PI;
  part(root, "push").setAttribute(
    "transform",
    `translate(${(ax + bx) / 2} ${95 - ((r1 + r2) / 2) * cos})rotate(${turn})`,
  );
}

/** Everything behind the figures. @param {Targets} targets @param {Fields} fields @param {Step[]} steps */
export function explanation(targets, fields, steps) {
  const root = template("explanation");
  const sizes = [fields.driver, fields.driven, targets.center].map(Number);
  if (sizes.every(Boolean) && !targets.length_min) sketch(root, sizes);
  else part(root, "sketch").remove();
  const limits = limitsFor(targets);
  const hertz =
    targets.length_min && `By meter: ${rangeInWords(limitsFor(targets, "frequency"))}. `;
  fill(root, {
    others: [`New belts: ${rangeInWords(limits, true)}. `, hertz, `Method: ${targets.source}.`],
    advice: targets.advice.map(({ message }) => element("p", message)),
    steps: steps.map(({ clause, title, text }) =>
      element("li", element("b", title), element("small", ` ${clause}`), element("div", text)),
    ),
  });
  return root;
}

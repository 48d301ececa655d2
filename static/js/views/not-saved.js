// Lists the user's drafts, each with a way to finish it or discard it.

import { userAgrees } from "../page/dialog.js";
import { button, element, link } from "../page/dom.js";
import { redraw } from "../page/screen.js";
import { when, withUnit } from "../page/words.js";
import { draftsOf, dropDraft } from "../store/drafts.js";

/** @typedef {ReturnType<typeof draftsOf>[number]} Listed */

/** @type {Record<string, [string, string]>} Each form's title, and its path under the drive. */
const JOBS = {
  check: ["Reading", ""],
  belts: ["New belts", "/belts"],
  inspection: ["Inspection", "/inspect"],
  note: ["Note", "/note"],
  edit: ["Change", "/edit"],
  tag: ["New tag", "/manage"],
  photos: ["Photos", "/manage"],
};

/** @param {Listed} typed */
function registration({ id, values }) {
  const fresh = values.tag ? `/t/${values.tag}` : "/register";
  const path = id ? `/register?draft=${id}` : fresh;
  return { name: values.name || "No name yet", what: "New drive", path, more: "" };
}

/**
 * @param {Listed} typed
 * @param {Card[]} cards
 */
function driveDraft(typed, cards) {
  const [what, screen] = JOBS[typed.job];
  const card = cards.find((each) => each.id === typed.id);
  if (card) return { name: card.name, what, path: `/d/${typed.id}${screen}`, more: "" };
  return {
    name: typed.drive ?? "A drive",
    what,
    path: "/scan",
    more: describeOrphanedDraft(typed),
  };
}

/**
 * Describes a draft whose drive has left the phone. Its values can be read nowhere else.
 * @param {Listed} typed
 */
function describeOrphanedDraft({ values: { found, left, note, measure }, units }) {
  const unit = measure || (units === "si" ? "N" : "lbf");
  const lines = [
    found && `As found ${withUnit(found, unit)}`,
    left && `As left ${withUnit(left, unit)}`,
    note,
  ];
  const advice =
    "This drive is no longer on the phone. Enter this on the right drive, then discard it.";
  return [...lines.filter(Boolean), advice].join(". ");
}

/**
 * @param {Listed} typed
 * @param {Card[]} cards
 */
function item(typed, cards) {
  const { name, what, path, more } =
    typed.job === "register" ? registration(typed) : driveDraft(typed, cards);
  const discard = button("Discard", async () => {
    const text = `${what} for ${name}, typed ${when(typed.at)}.`;
    if (!(await userAgrees({ title: "Discard this?", text, action: "Discard it" }))) return;
    dropDraft(typed.key);
    redraw("Discarded.");
  });
  const state = element("span.reminder.warn", `${what} not saved`);
  const opening = link(
    "a",
    path,
    element("b", name),
    element("small", when(typed.at)),
    element("small", more),
    state,
  );
  return element("li", opening, discard);
}

/**
 * @param {Me} me
 * @param {Card[]} cards
 */
export function notSaved(me, cards) {
  const items = draftsOf(me).map((typed) => item(typed, cards));
  return items.length ? [element("h2", "Not saved"), element("ul.list.drafts", ...items)] : [];
}

// Scan or find, and what is due.

import { control, counted, element, fill, go, link, main, part, show } from "../parts/dom.js";
import { installHint } from "../parts/install.js";
import { reminderLine } from "../parts/timeline.js";
import { state } from "../store/database.js";
import { cards } from "../store/fleet.js";
import { byUrgency, isDue } from "../store/pending.js";
import { codeIn } from "../tags.js";

const WEEK = 7 * 86400e3;
const AT_FIRST = 30;

/** @param {string} text */
const folded = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\p{M}-]/gu, "")
    .toLowerCase();

/** What is due now or within a week, most urgent first. @param {Card} card */
export const pressing = ({ reminders = [] }) =>
  reminders.filter(({ due_at }) => Date.parse(due_at) < Date.now() + WEEK).sort(byUrgency);

/** The count on the app's icon: drives with something due now. @param {Card[]} all */
export const showBadge = (all) =>
  navigator
    .setAppBadge?.(all.filter(({ reminders }) => reminders?.some(isDue)).length)
    .catch(() => {});

/** A line that starts with the site, kept apart so that a right-to-left one cannot reorder the rest.
 * @param {Card} card @param {unknown[]} rest */
export const siteAnd = ({ site }, ...rest) => [
  site && element("bdi", site),
  site && " · ",
  rest.filter(Boolean).join(" · "),
];

/** @param {Card} card */
function row(card) {
  const status = card.status !== "in_service" && card.status.replaceAll("_", " ");
  const about = siteAnd(card, card.belt, status);
  return element(
    "li",
    link(
      "a",
      `/d/${card.id}`,
      element("b", card.name),
      element("small", ...about),
      ...pressing(card).map(reminderLine),
    ),
  );
}

/** @param {Me} me */
export async function home(me) {
  show("home", "Drives");
  const search = control(main, "search");
  /** @type {Card[]} */
  let all = [];
  let most = AT_FIRST;
  let whole = false;
  const list = () => {
    const words = folded(search.value).split(/\s+/).filter(Boolean);
    const code = codeIn(search.value);
    const due = words.length
      ? []
      : all.map((card) => ({ card, first: pressing(card)[0] })).filter(({ first }) => first);
    const matching = () =>
      all.filter(({ name, site = "", tag = "", belt }) =>
        words.every((word) => folded(`${name} ${site} ${tag} ${belt}`).includes(word)),
      );
    const found = due.length
      ? due.sort((a, b) => byUrgency(a.first, b.first)).map(({ card }) => card)
      : matching().sort(byName);
    const heading = words.length
      ? `${counted(found.length, "drive")} found`
      : due.length
        ? "Due"
        : all.length
          ? "Nothing is due this week"
          : "No drives yet";
    const tag =
      code &&
      !found.length &&
      element("li", link("a", `/t/${code}`, element("b", `Open tag ${code}`)));
    fill(main, {
      heading: whole || all.length ? heading : "Fetching the drives…",
      list: [tag, ...found.slice(0, most).map(row)],
    });
    part(main, "more").hidden = found.length <= most;
    return code ? `/t/${code}` : words.length && found.length === 1 && `/d/${found[0].id}`;
  };
  search.oninput = list;
  /** @type {HTMLFormElement} */ (search.form).onsubmit = (event) => {
    event.preventDefault();
    const only = list();
    if (only) go(only);
  };
  part(main, "more").onclick = () => {
    most += 100;
    list();
  };
  part(main, "register").hidden = me.role === "viewer";
  const refresh = async () => {
    all = await cards();
    whole = Boolean((await state()).synced_at);
    showBadge(all);
    if (!search.isConnected) return;
    list();
    fill(main, { install: installHint() });
  };
  await refresh();
  return { refresh };
}

const collator = new Intl.Collator(undefined, { numeric: true });
/** @param {Card} a @param {Card} b */
const byName = (a, b) => collator.compare(a.name, b.name);

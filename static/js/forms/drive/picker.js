// Choosing one of the phone's drives, with as little typing as will find it.

import { button, element, fill, part, template } from "../../page/dom.js";
import { cards } from "../../store/fleet.js";
import { matching } from "../../store/search.js";
import { siteAnd } from "../../views/site.js";

const MOST_SHOWN = 5;

/**
 * Fill a fold with a search. Until something is typed, it offers the drives of the site.
 * @param {HTMLElement} fold
 * @param {() => string} site
 * @param {(card: Card) => unknown} choose
 */
export function offerDrives(fold, site, choose) {
  fold.append(template("picker"));
  const search = /** @type {HTMLInputElement} */ (part(fold, "search"));
  /** @type {Card[]} */
  let all = [];

  /** @param {Card} card */
  function choice(card) {
    const made = button(card.name, () => choose(card), "button.wide.choice");
    made.append(element("small", ...siteAnd(card, card.belt, card.asset)));
    return made;
  }

  function list() {
    const [typed, atTheSite] = [search.value.trim(), matching(all, site())];
    const found = typed || !atTheSite.length ? matching(all, typed) : atTheSite;
    const hint = found.length ? "Type more to find another." : "No drive on this phone fits that.";
    const isAll = found.length && found.length <= MOST_SHOWN;
    fill(fold, {
      choices: [...found.slice(0, MOST_SHOWN).map(choice), !isAll && element("p.hint", hint)],
    });
  }

  search.oninput = list;
  fold.ontoggle = async () => {
    all = (await cards()).filter(({ status }) => status !== "retired");
    list();
  };
}
